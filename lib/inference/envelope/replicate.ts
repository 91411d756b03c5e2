// One simulation of an envelope test. Workers load this module by its URL.
import { refit } from "./refit.ts";
import { shuffle } from "../../numeric/random.ts";
import { take } from "../../numeric/summaries.ts";
import { aPattern, assemble, type Pattern } from "../../pattern/pattern.ts";
import { joined } from "../../geometry/points.ts";
import { splitByType } from "../../pattern/edit/split_by_type.ts";
import { sameWindow } from "../../geometry/window.ts";
import { simulateBinomial } from "../../simulate/poisson.ts";
import type { Curve } from "../../statistic/curve.ts";
import { estimateCurve } from "../../statistic/curve_matrix.ts";
import { patternOf, varies, type Weighted } from "../../statistic/pairs/weighting.ts";
import type { Replicate } from "../../parallel/task.ts";
import { shown } from "../../value/format.ts";

/** Simulates under the null hypothesis. For a cross statistic it gives two patterns, or one of two types. */
export type Simulator = (replicate: Replicate) => Pattern | readonly [Pattern, Pattern];

/** The null hypotheses that need no simulator of your own. */
export type NullModel = "randomness" | "intensity" | "labelling";

export interface Scene {
  readonly curves: readonly Curve[];
  /** Left out when the user has a simulator. */
  readonly against?: NullModel;
}

/** The name under which a user's simulator is a global on a worker. */
export const SIMULATOR = "simulateUnderTheNull";

export default function onWorker(scene: Scene, replicate: Replicate): Float64Array {
  return simulatedCurves(scene, replicate, Reflect.get(globalThis, SIMULATOR));
}

/** The curves of one simulation, joined. */
export function simulatedCurves(
  { curves, against }: Scene,
  replicate: Replicate,
  simulator?: Simulator,
): Float64Array {
  const { inputs } = curves[0];
  const patterns = against
    ? simulated(inputs, against, replicate)
    : checked(simulator!(replicate), inputs);
  const refitted = new Map<Weighted, Weighted>();
  const values = new Float64Array(curves.reduce((total, { r }) => total + r.length, 0));
  let at = 0;
  for (const { statistic, inputs, options, r } of curves) {
    const fresh = inputs.map((input, k) =>
      refitted.getOrInsertComputed(
        input,
        () => input.kind === "pattern" ? patterns[k] : refit(input, patterns[k]),
      )
    );
    values.set(estimateCurve(statistic, fresh, { ...options, r }).value, at);
    at += r.length;
  }
  return values;
}

/** Each keeps the observed counts, so that a constant or known intensity gives an exact test. */
function simulated(
  inputs: readonly Weighted[],
  against: NullModel,
  { nextSeed, random }: Replicate,
): Pattern[] {
  const observed = inputs.map(patternOf);
  const { window } = observed[0];
  if (against !== "labelling") {
    return inputs.map((input, k) =>
      simulateBinomial(window, {
        count: observed[k].x.length,
        intensity: against === "intensity" && varies(input) ? input.field : 1,
        seed: nextSeed(),
      })
    );
  }
  const { x, y } = joined(observed);
  const order = [...x.keys()];
  const first = observed[0].x.length;
  shuffle(random, order);
  return [order.slice(0, first), order.slice(first)].map((part) =>
    assemble({ x: take(x, part), y: take(y, part), window })
  );
}

function checked(given: Pattern | readonly Pattern[], inputs: readonly Weighted[]): Pattern[] {
  const patterns = inputs.length === 2 && aPattern.accepts(given)
    ? Object.values(splitByType(given as Pattern))
    : [given].flat();
  if (patterns.length !== inputs.length || !patterns.every(aPattern.accepts)) {
    throw new TypeError(
      `the simulator returned ${shown(given)}, in place of ${
        inputs.length === 2 ? "two patterns, or one with two types" : "a pattern"
      }`,
    );
  }
  if (!patterns.every(({ window }) => sameWindow(window, patternOf(inputs[0]).window))) {
    throw new RangeError("the simulator's window is not that of the data");
  }
  return patterns;
}
