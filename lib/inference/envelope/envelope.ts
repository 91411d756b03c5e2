import { anIntensity } from "../../intensity/intensity.ts";
import { aPattern } from "../../pattern/pattern.ts";
import { aCurve, type Curve } from "../../statistic/curve.ts";
import { kFunction, lFunction } from "../../statistic/k_function.ts";
import { patternOf, varies, type Weighted } from "../../statistic/pairs/weighting.ts";
import { type ParallelOptions, parallelRules, runInParallel } from "../../parallel/parallel.ts";
import { ownModule } from "../../parallel/runners.ts";
import { type Outcome, packed, type Replicate } from "../../parallel/task.ts";
import {
  callable,
  check,
  checkOptions,
  count,
  either,
  fraction,
  listOf,
  oneOf,
} from "../../value/check.ts";
import { counted, formatNumber } from "../../value/format.ts";
import { defineKind, type Value } from "../../value/kind.ts";
import { warningsOf } from "../../value/warning.ts";
import { checkMemory } from "../../value/memory.ts";
import { type Band, bandRows, describeBand } from "./band.ts";
import { globalEnvelope, slicesOf } from "../ranking/global_envelope.ts";
import { type Measure, MEASURES } from "../ranking/measures.ts";
import {
  type NullModel,
  type Scene,
  simulatedCurves,
  SIMULATOR,
  type Simulator,
} from "./replicate.ts";

/** Options of {@linkcode envelopeTest}. */
export interface EnvelopeTestOptions extends ParallelOptions {
  /**
   * The null hypothesis: uniform independent points ("randomness"), independent points with the
   * curve's "intensity", two types dealt out at random ("labelling"), or a simulator of your own.
   * Default: "intensity" if that varies, and else "randomness".
   */
  readonly against?: NullModel | Simulator;
  /** Default: 999. */
  readonly simulations?: number;
  /** How curves are ordered. Default: "rankLength". */
  readonly measure?: Measure;
  /** The level of the envelope. Default: 0.05. */
  readonly alpha?: number;
}

/** The result of a global envelope test. */
export interface EnvelopeTest extends Value {
  /** Always "envelopeTest". */
  readonly kind: "envelopeTest";
  /** The share of the curves, the observed among them, that are at least as extreme as it. */
  readonly pValue: number;
  /** One for each curve that was tested. */
  readonly bands: readonly Band[];
  /** The null hypothesis. */
  readonly against: NullModel | "simulator";
  /** The number of simulations that gave a curve. */
  readonly simulations: number;
  /** How the curves were ordered. */
  readonly measure: Measure;
  /** The level of the envelope. */
  readonly alpha: number;
  /** The seed. */
  readonly seed: number;
}

export const NULL_NAMES = {
  randomness: "complete randomness",
  intensity: "independent points with this intensity",
  labelling: "random labelling",
  simulator: "the given model",
};

const make = defineKind<EnvelopeTest>("envelopeTest", {
  lines: ({ against, pValue, simulations, measure, seed, bands, alpha }) => [
    `Global envelope test against ${NULL_NAMES[against]}: p = ${formatNumber(pValue, 3)}`,
    ...bands.map((band) => describeBand(band, alpha)),
    `${counted(simulations, "simulation")} with seed ${seed}, ordered by ${measure}`,
  ],
  rows: ({ bands, pValue }) => bands.flatMap((band) => bandRows(band, pValue)),
});

const ACTION = "run the envelope test";

/**
 * Tests a whole curve at once against simulations of a null hypothesis, and shows at which distances
 * it departs (Myllymäki et al. 2017). Several curves of the same points are tested together. A
 * pattern or an intensity stands for its L function. An estimated intensity is estimated again in
 * every simulation, and the test is then approximate.
 *
 * @example
 * ```ts
 * import { envelopeTest, loadLansing, pairCorrelation, simulateThomas, subset } from "../../../mod.ts";
 * const oaks = subset((await loadLansing()).trees, "blackoak"), { window } = oaks;
 * await envelopeTest(oaks, { simulations: 199 });
 * const against = () => simulateThomas(window, { parentIntensity: 10, intensity: 135, sigma: 0.05 });
 * await envelopeTest(pairCorrelation(oaks), { against, uses: { window }, simulations: 199 });
 * ```
 */
export async function envelopeTest(
  observed: Curve | readonly Curve[] | Weighted,
  options: EnvelopeTestOptions = {},
): Promise<EnvelopeTest> {
  check(
    ACTION,
    "the first argument",
    observed,
    either(aCurve, listOf(aCurve), aPattern, anIntensity),
  );
  checkOptions(ACTION, options, {
    ...parallelRules,
    against: either(oneOf("randomness", "intensity", "labelling"), callable),
    simulations: count,
    measure: oneOf(...Object.keys(MEASURES)),
    alpha: fraction,
  });
  const curves = [observed].flat().map((given) =>
    given.kind === "curve" ? given : lFunction(kFunction(given))
  );
  const inputs = sharedInputs(curves);
  const {
    against = inputs.some(varies) ? "intensity" : "randomness",
    simulations = 999,
    measure = "rankLength",
    alpha = 0.05,
    seed = 1,
  } = options;
  if (against === "labelling" && inputs.length !== 2) {
    throw new RangeError(
      `Cannot ${ACTION}: random labelling needs two types. Pass a crossK or a crossPairCorrelation`,
    );
  }
  const values = Float64Array.from(curves.flatMap(({ value }) => [...value]));
  checkMemory(
    ACTION,
    28 * simulations * values.length,
    () => "Use fewer simulations, or fewer distances in r",
  );

  const simulator = typeof against === "function" ? against : undefined;
  const scene: Scene = { curves, against: typeof against === "string" ? against : undefined };
  const outcomes = new Array<Outcome>(simulations);
  await runInParallel({
    action: ACTION,
    task: {
      code: { module: ownModule("lib/inference/envelope/replicate.ts") },
      ...packed({ ...options.uses, ...simulator && { [SIMULATOR]: simulator } }),
      scenarios: [scene],
      seed,
    },
    local: () => (_, replicate: Replicate) => simulatedCurves(scene, replicate, simulator),
    jobs: Array.from({ length: simulations }, (_, replicate) => ({ scenario: 0, replicate })),
    total: simulations,
    receive: (batch) => batch.forEach((outcome) => outcomes[outcome.replicate] = outcome),
  }, options);

  // The data gave a curve, so comparing them only with simulations that did is a fair condition.
  const simulated = outcomes.flatMap(({ value }) => value ? [value as Float64Array] : []);
  const failure = outcomes.find(({ error }) => error !== undefined);
  const lost = failure &&
    `${formatNumber(simulations - simulated.length, 15)} of ` +
      `${counted(simulations, "simulation")} gave no curve and were left out. The first ` +
      `said: ${failure.error}`;
  if (simulated.length < simulations / 2) throw new Error(`Cannot ${ACTION}: ${lost}`);
  const { pValue, ...envelope } = globalEnvelope(slicesOf([values, ...simulated]), measure, alpha);
  let start = 0;
  const bands = curves.map((curve) => {
    const part = (all: Float64Array) => all.slice(start, start + curve.r.length);
    const band = {
      curve,
      central: part(envelope.central),
      lower: part(envelope.lower),
      upper: part(envelope.upper),
    };
    start += curve.r.length;
    return band;
  });
  const estimated = against === "intensity" &&
    inputs.some((input) => varies(input) && input.method !== "known" && input.method !== "profile");
  return make({
    pValue,
    bands,
    against: scene.against ?? "simulator",
    simulations: simulated.length,
    measure,
    alpha,
    seed,
    warnings: warningsOf(
      ...curves,
      lost,
      estimated && "the intensity was estimated from these points, so the test is approximate",
      alpha * (simulated.length + 1) < 1 &&
        `with ${counted(simulated.length, "simulation")} no p-value can reach ${alpha}. ` +
          `Use at least ${Math.ceil(1 / alpha) - 1}`,
    ),
  });
}

function sharedInputs(curves: readonly Curve[]): readonly Weighted[] {
  if (curves.length === 0) {
    throw new RangeError(`Cannot ${ACTION}: there are no curves. Give at least one`);
  }
  if (curves.some(({ options }) => "given" in options)) {
    throw new TypeError(
      `Cannot ${ACTION}: no simulation keeps what a partial curve is given. Use partialTest`,
    );
  }
  const [{ inputs }] = curves;
  const same = (a: Weighted, b: Weighted) =>
    patternOf(a).x.length === patternOf(b).x.length &&
    patternOf(a).x.every((x, i) => x === patternOf(b).x[i]);
  if (
    curves.every((curve) =>
      curve.inputs.length === inputs.length &&
      curve.inputs.every((input, k) => same(input, inputs[k]))
    )
  ) return inputs;
  throw new RangeError(
    `Cannot ${ACTION}: curves that are tested together must come from the same points. Test them one by one`,
  );
}
