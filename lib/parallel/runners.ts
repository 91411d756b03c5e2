import { coded } from "../value/error.ts";
import { memoryLimit } from "../value/memory.ts";
import { IS_PACKED } from "../value/packed.ts";
import { sendable, type SentFunction } from "./send.ts";
import { createStopFlag, raiseStopFlag } from "./stopping.ts";
import {
  type Job,
  type Lane,
  type Outcome,
  revivedError,
  runJobs,
  type Runner,
  type Task,
  type Work,
} from "./task.ts";
import type { Reply, Start } from "./worker.ts";

/** The URL of one of Stipple's modules. */
export function ownModule(path: `${string}.ts`): string {
  return new URL(`../../${IS_PACKED ? path.replace(/ts$/, "js") : path}`, import.meta.url).href;
}

/** Runs on Web Workers. `action` completes "Cannot …" if a function lacks a variable. */
export function workerRunner(action: string, lanes: number): Runner {
  const library = ownModule("mod.ts");
  const sent = new WeakMap<Task, Promise<Task<SentFunction>>>();
  return {
    lanes,
    async open(given) {
      const task = await sent.getOrInsertComputed(given, () => sendable(given, library));
      return await openWorker(action, task, library);
    },
  };
}

async function openWorker(
  action: string,
  task: Task<SentFunction>,
  library: string,
): Promise<Lane> {
  const worker = new Worker(ownModule("lib/parallel/worker.ts"), { type: "module" });
  const stopFlag = createStopFlag();
  const death = Promise.withResolvers<never>();
  let answer: (outcomes: Outcome[]) => void;
  worker.onmessage = ({ data }: MessageEvent<Reply>) => {
    if ("outcomes" in data) answer(data.outcomes);
    else if ("fatal" in data) death.reject(revivedError(data.fatal));
    else death.reject(unsentVariable(action, data.unsent));
  };
  worker.onerror = (event) => {
    event.preventDefault();
    death.reject(coded("worker-died", new Error(event.message)));
  };
  const ask = (message: Start | readonly Job[]) =>
    Promise.race([
      death.promise,
      new Promise<Outcome[]>((resolve) => {
        answer = resolve;
        worker.postMessage(message);
      }),
    ]);
  const close = () => {
    raiseStopFlag(stopFlag);
    worker.terminate();
  };
  try {
    await ask({ task, library, memoryLimit: memoryLimit(), stopFlag });
  } catch (error) {
    close();
    throw error;
  }
  return { run: ask, close };
}

function unsentVariable(action: string, name: string): Error {
  return coded(
    "unsent-variable",
    new ReferenceError(
      `Cannot ${action}: the function uses ${name}, which its worker does not have. Add the option uses: { ${name} }`,
    ),
  );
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
