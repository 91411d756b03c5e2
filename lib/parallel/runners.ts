import { memoryLimit } from "../value/memory.ts";
import { IS_PACKED } from "../value/packed.ts";
import { type Lane, type Outcome, runJobs, type Runner, type Work } from "./task.ts";
import type { Reply } from "./worker.ts";

/** The URL of one of Stipple's modules. */
export function ownModule(path: `${string}.ts`): string {
  return new URL(`../../${IS_PACKED ? path.replace(/ts$/, "js") : path}`, import.meta.url).href;
}

/** Runs on Web Workers. */
export function workerRunner(lanes: number): Runner {
  return {
    lanes,
    async open(task) {
      const worker = new Worker(ownModule("lib/parallel/worker.ts"), { type: "module" });
      const death = Promise.withResolvers<never>();
      let answer: (value: unknown) => void;
      worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        "fatal" in data ? death.reject(new Error(data.fatal)) : answer(data.answer);
      worker.onerror = (event) => {
        event.preventDefault();
        death.reject(new Error(event.message));
      };
      const ask = (message: unknown) =>
        Promise.race([
          death.promise,
          new Promise((resolve) => {
            answer = resolve;
            worker.postMessage(message);
          }),
        ]);
      try {
        await ask({
          task,
          library: ownModule("mod.ts"),
          limit: memoryLimit(),
        });
      } catch (error) {
        worker.terminate();
        throw error;
      }
      return { run: (jobs) => ask(jobs) as Promise<Outcome[]>, close: () => worker.terminate() };
    },
  };
}

/** Runs in this thread, and pauses between batches so that a signal or a progress bar gets its turn. */
export function localRunner(work: Work): Runner {
  return {
    lanes: 1,
    open: (task) =>
      Promise.resolve<Lane>({
        async run(jobs) {
          await new Promise((resolve) => setTimeout(resolve));
          return await runJobs(work, task, jobs);
        },
        close() {},
      }),
  };
}

/** Whether a worker may load Stipple: Deno asks again for what the main program got for free. */
export function workersAllowed(): boolean {
  const root = new URL("../../", import.meta.url);
  const permission = root.protocol === "file:"
    ? { name: "read", path: root } as const
    : { name: "import", host: root.host } as const;
  return Deno.permissions.querySync(permission).state === "granted";
}
