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
 * @param input What the analysis gets. Its large arrays are shared by the workers, and not copied to each.
 * @param analyse The analysis. Give every random step in it a seed.
 * @param options The workers, what the function uses, and when to give up.
 * @returns What `analyse` returns.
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
    timeout,
    team,
  };
  const runner = workers > 0
    ? workerRunner(ACTION, workers)
    : localRunner((given) => analyse(given));
  const lanes: Lane[] = [];
  const bar = onProgress ? undefined : progressBar();
  const stop = Promise.withResolvers<never>();
  const report = () => {
    const progress = teamProgress(team);
    if (progress.total > 0) (onProgress ?? bar!.update)(progress);
  };
  const timer = setInterval(report, 100);
  const abort = () => stop.reject(signal!.reason);
  signal?.addEventListener("abort", abort);
  let ended = false;
  const runMember = async () => {
    const lane = await runner.open(task);
    if (ended) {
      lane.close();
      return [];
    }
    lanes.push(lane);
    return await lane.run([{ scenario: 0, replicate: 0 }]);
  };
  try {
    // All members reach the same answer, so the first will do.
    const [outcome] = await within(
      Promise.race([
        stop.promise,
        ...Array.from({ length: runner.lanes }, runMember),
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
