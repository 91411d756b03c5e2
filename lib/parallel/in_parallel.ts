import { createTeam, teamProgress } from "./parts.ts";
import { callable, check, checkOptions } from "../value/check.ts";
import { memoryLimit } from "../value/memory.ts";
import { type ParallelOptions, parallelRules } from "./parallel.ts";
import { progressBar } from "./progress.ts";
import { localRunner, workerRunner, workersAllowed } from "./runners.ts";
import { within } from "./schedule.ts";
import { type Lane, packed, revivedError, type Task } from "./task.ts";
import { toOrdinary, toShared } from "./travel.ts";

const ACTION = "run the analysis";
/** Every worker holds its own index of the points, so more of them cost more memory than they save time. */
const MOST_BY_DEFAULT = 8;

/**
 * Runs one large analysis on all cores, with a progress bar, and gives exactly what `analyse(input)`
 * would. K functions, pair correlations, bandwidths, spectra, partial curves and graphs share out
 * their work. As in `runStudy`, the function travels as text: see the option `uses`.
 *
 * @example
 * ```ts
 * import { inParallel, loadLansing, partialMatrix, spectra } from "../../mod.ts";
 * const { trees } = await loadLansing();
 * await inParallel(trees, (points) => partialMatrix(spectra(points)), { signal: AbortSignal.timeout(60_000) });
 * ```
 */
export async function inParallel<I, R>(
  input: I,
  analyse: (input: I) => R,
  options: ParallelOptions = {},
): Promise<Awaited<R>> {
  check(ACTION, "the second argument", analyse, callable);
  checkOptions(ACTION, options, parallelRules);
  const {
    workers = workersAllowed() ? Math.min(MOST_BY_DEFAULT, navigator.hardwareConcurrency) : 0,
    seed = 1,
    signal,
    timeout,
    onProgress,
  } = options;
  signal?.throwIfAborted();
  const team = createTeam(workers > 1 ? 1e6 * Math.ceil(Math.min(16_000, memoryLimit())) : 0);
  const task: Task = {
    code: { work: analyse },
    ...packed(options.uses ?? {}),
    scenarios: [workers > 0 ? toShared(input) : input],
    seed,
    team,
  };
  const runner = workers > 0
    ? workerRunner(ACTION, workers)
    : localRunner((given) => analyse(given));
  const lanes: Lane[] = [];
  const bar = onProgress ? undefined : progressBar();
  const stop = Promise.withResolvers<never>();
  const report = () =>
    teamProgress(team).total > 0 && (onProgress ?? bar!.update)(teamProgress(team));
  const timer = setInterval(report, 100);
  const abort = () => stop.reject(signal!.reason);
  signal?.addEventListener("abort", abort);
  let ended = false;
  try {
    // All members reach the same answer, so the first will do.
    const [outcome] = await within(
      Promise.race([
        stop.promise,
        ...Array.from({ length: runner.lanes }, async () => {
          const lane = await runner.open(task);
          if (ended) lane.close();
          lanes.push(lane);
          return ended ? [] : await lane.run([{ scenario: 0, replicate: 0 }]);
        }),
      ]),
      timeout,
      stop.promise,
    );
    if (outcome.thrown) throw revivedError(outcome.thrown);
    report();
    return (workers > 0 ? toOrdinary(outcome.value) : outcome.value) as Awaited<R>;
  } finally {
    ended = true;
    clearInterval(timer);
    signal?.removeEventListener("abort", abort);
    for (const lane of lanes) lane.close();
    await bar?.finish();
  }
}
