import { callable, checkOptions, fraction } from "../value/check.ts";
import type { Row } from "../value/kind.ts";
import { runStudy, type StudyOptions } from "./run_study.ts";
import { rejectionRate, type StudySummary } from "./summaries.ts";
import { type Replicate, sourceOf } from "../parallel/task.ts";

/** Options of {@linkcode simulatePower}: those of `runStudy`, and these. */
export interface SimulatePowerOptions<S, D> extends StudyOptions<S> {
  /** Makes one data set. */
  readonly simulate: (scenario: S, replicate: Replicate) => D;
  /** Tests it. */
  readonly test: (
    data: D,
    scenario: S,
    replicate: Replicate,
  ) => { readonly pValue: number } | Promise<{ readonly pValue: number }>;
  /** The level. Default: 0.05. */
  readonly alpha?: number;
}

/**
 * The power of any test against any simulator, with its Monte Carlo error. Both functions run on
 * workers, as in `runStudy`.
 *
 * @example
 * ```ts
 * import { independenceTest, rectangle, simulatePower, simulateProductShotNoise, splitByType } from "../../mod.ts";
 * const window = rectangle({ x: [0, 100], y: [0, 100] });
 * await simulatePower({
 *   simulate: ({ n }) => splitByType(simulateProductShotNoise(window, { counts: [n, n], strength: -0.5, scale: 5 })),
 *   test: (types) => independenceTest(types[1], types[2], { r: 8, shifts: 99 }),
 *   scenarios: { n: [30, 80] },
 *   replicates: 50,
 *   uses: { window },
 * });
 * ```
 */
export async function simulatePower<S extends Row = Row, D = unknown>(
  options: SimulatePowerOptions<S, D>,
): Promise<StudySummary> {
  const action = "simulate the power";
  const { simulate, test, alpha, ...study } = options ?? {};
  checkOptions(action, { simulate, test, alpha }, {
    simulate: callable,
    test: callable,
    alpha: fraction,
  }, ["simulate", "test"]);
  const work = async (scenario: S, replicate: Replicate) => ({
    pValue: (await test(simulate(scenario, replicate), scenario, replicate)).pValue,
  });
  // A worker gets the function as text, which must then hold the user's two.
  work.toString = () =>
    "async (scenario, replicate) => ({ pValue: (await " +
    `${sourceOf(test)}(${sourceOf(simulate)}(scenario, replicate), scenario, ` +
    "replicate)).pValue })";
  return rejectionRate(await runStudy(work, study as StudyOptions<S>), { alpha });
}
