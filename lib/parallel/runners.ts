import { createCache } from "../value/cache.ts";
import { coded } from "../value/error.ts";
import { memoryLimit } from "../value/memory.ts";
import { IS_PACKED } from "../value/packed.ts";
import { sendable, type SentFunction } from "./send.ts";
import { createStopFlag, hasStopped, raiseStopFlag, type StopFlag } from "../value/stopping.ts";
import {
  type Lane,
  type Outcome,
  revivedError,
  runJobs,
  type Runner,
  type Task,
  type Work,
} from "./task.ts";
import type { Order, Reply } from "./worker.ts";

/** The URL of one of Stipple's modules. */
export function ownModule(path: `${string}.ts`): string {
  return new URL(`../../${IS_PACKED ? path.replace(/ts$/, "js") : path}`, import.meta.url).href;
}

/** Runs on Web Workers. `action` completes "Cannot …" if a function lacks a variable. */
export function workerRunner(action: string, lanes: number): Runner {
  const library = ownModule("mod.ts");
  const sent = createCache<Task, Promise<Task<SentFunction>>>();
  return {
    lanes,
    async open(given) {
      const task = await sent(given, "", () => sendable(given, library));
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
  let answer: ((outcomes: Outcome[]) => void) | undefined;
  worker.onmessage = ({ data }: MessageEvent<Reply>) => {
    if ("outcomes" in data) {
      answer?.(data.outcomes);
      answer = undefined;
    } else if ("fatal" in data) death.reject(revivedError(data.fatal));
    else death.reject(unsentVariable(action, data.unsent));
  };
  worker.onerror = (event) => {
    event.preventDefault();
    // An uncaught error has ended the worker already.
    answer = undefined;
    death.reject(coded("worker-died", new Error(event.message)));
  };
  const ask = (order: Order) =>
    Promise.race([
      death.promise,
      new Promise<Outcome[]>((resolve) => {
        worker.postMessage(order);
        answer = resolve;
      }),
    ]);
  const close = () => {
    if (answer) stopBusy(worker, stopFlag);
    else worker.terminate();
    answer = undefined;
  };
  try {
    await ask({ task, library, memoryLimit: memoryLimit(), stopFlag });
  } catch (error) {
    close();
    throw error;
  }
  return { run: ask, close };
}

/** Stipple's own loops need far less than this to notice that they were stopped. */
const STOPPING_MS = 5000;

function stopBusy(worker: Worker, stopFlag: StopFlag): void {
  raiseStopFlag(stopFlag);
  worker.postMessage("stop" satisfies Order);
  const timer = setTimeout(() => {
    worker.terminate();
    if (hasStopped(stopFlag)) return;
    console.warn(
      "A worker was told to stop, but its function is still running, and Deno cannot end it. It " +
        "keeps one core busy until it returns. Call Deno.exit() to end the program without waiting",
    );
  }, STOPPING_MS);
  Deno.unrefTimer(timer);
}

function unsentVariable(action: string, name: string): Error {
  return coded(
    "unsent-variable",
    new ReferenceError(
      `Cannot ${action}: the function uses ${name}, which its worker does not have. Add the option uses: { ${name} }`,
    ),
  );
}

/** Work in this thread pauses this often, so that a signal or a progress bar gets its turn. */
const PAUSE_EVERY_MS = 30;

/** Runs in this thread. */
export function localRunner(work: Work): Runner {
  let pausedAt = -Infinity;
  return {
    lanes: 1,
    open: (task) =>
      Promise.resolve<Lane>({
        async run(jobs) {
          if (performance.now() - pausedAt > PAUSE_EVERY_MS) {
            await new Promise((resolve) => setTimeout(resolve));
            pausedAt = performance.now();
          }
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
