import type { Job, Lane, Outcome, Runner, Task } from "./task.ts";

export interface Schedule {
  readonly signal?: AbortSignal;
  /** The seconds after which a job counts as hung. */
  readonly timeout?: number;
  /** Gets each outcome exactly once, in no particular order. Throwing ends the run. */
  receive(outcomes: readonly Outcome[]): void;
}

/** Batches grow until they take about this long, so that messages cost nothing and progress shows. */
const BATCH_MS = 60;
const REMOTE_MS = 500;

/** Runs jobs on all the lanes of a runner. When a lane dies, another takes its place. */
export async function schedule(
  runner: Runner,
  task: Task,
  jobs: readonly Job[],
  { signal, timeout, receive }: Schedule,
): Promise<void> {
  signal?.throwIfAborted();
  const open = new Set<Lane>();
  const stop = Promise.withResolvers<never>();
  const suspects: Job[] = [];
  let next = 0;
  let stopped = false;
  const abort = () => stop.reject(signal!.reason);
  signal?.addEventListener("abort", abort);
  runner.failure?.catch(stop.reject);

  async function drive(): Promise<void> {
    let lane: Lane | undefined;
    let size = 1;
    while (!stopped && (suspects.length > 0 || next < jobs.length)) {
      // The jobs of a batch that killed its lane run again one by one, which finds the culprit.
      const batch = suspects.length > 0 ? [suspects.pop()!] : jobs.slice(
        next,
        next += Math.min(size, Math.ceil((jobs.length - next) / (2 * runner.lanes))),
      );
      open.add(lane ??= await runner.open(task));
      if (stopped) return lane.close();
      const start = performance.now();
      const outcomes = await within(lane.run(batch), timeout, stop.promise).catch(
        (error: Error) => {
          open.delete(lane!);
          lane = void lane!.close();
          if (batch.length > 1) suspects.push(...batch);
          return batch.length > 1
            ? []
            : [{ ...batch[0], error: `its worker died: ${error.message}` }];
        },
      );
      if (stopped) return;
      const wanted = lane?.milliseconds
        ? REMOTE_MS / lane.milliseconds
        : BATCH_MS / (performance.now() - start);
      size = Math.max(1, Math.min(4 * size, Math.floor(batch.length * wanted)));
      receive(outcomes);
    }
  }

  try {
    await Promise.race([stop.promise, Promise.all(Array.from({ length: runner.lanes }, drive))]);
  } finally {
    stopped = true;
    stop.reject(new Error("the run has ended"));
    signal?.removeEventListener("abort", abort);
    for (const lane of open) lane.close();
  }
}

/** The work's result, or an error once it has run too long. `stop` ends the wait early. */
export async function within<T>(
  work: Promise<T>,
  seconds: number | undefined,
  ...stop: Promise<never>[]
): Promise<T> {
  if (seconds === undefined) return await work;
  const late = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => late.reject(new Error(`it ran for more than ${seconds} s`)),
    1000 * seconds,
  );
  try {
    return await Promise.race([work, late.promise, ...stop]);
  } finally {
    clearTimeout(timer);
  }
}
