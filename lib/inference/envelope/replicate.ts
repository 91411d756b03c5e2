// One simulation of an envelope test: the null model draws data, and each statistic is computed
// from them again.
import type { Replicate } from "../../parallel/task.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { type CurveValues, valuesOf } from "../../statistic/custom.ts";
import type { Weighted } from "../../statistic/pairs/weighting.ts";
import { statisticOf, type SummaryCurve } from "../../statistic/statistic.ts";
import { coded } from "../../value/error.ts";
import { NULL_MODELS, type NullModel } from "../null_models/by_name.ts";
import type { Draw, NullModelDefinition, Simulation, Tested } from "../null_models/null_model.ts";
import { type Simulator, simulatorModel } from "../null_models/simulator.ts";
import { refit } from "./refit.ts";
import { isSolid } from "../../intensity/solid/intensity3d.ts";
import { inSpace, type Simulator3d } from "../null_models/solid.ts";

/** All that a simulation needs, but for the user's functions. */
export interface Design extends Tested {
  readonly against: NullModel | "simulator";
}

/** The user's functions, which travel to a worker apart from the data. */
export type UserFunctions = {
  readonly simulator?: Simulator;
  readonly statistic?: (
    ...inputs: Weighted[]
  ) => CurveValues | number | Promise<CurveValues | number>;
};

export type Simulate = (replicate: Replicate) => Simulation | Promise<Simulation>;

export function nullModelOf(
  against: Design["against"],
  simulator?: Simulator,
): NullModelDefinition {
  return against === "simulator"
    ? simulatorModel(simulator!)
    : NULL_MODELS[against] as NullModelDefinition;
}

/** The null model, or its sibling if the points are in a cuboid. */
export function nullModelFor(
  inputs: Design["inputs"],
  against: Design["against"],
  simulator?: Simulator,
): NullModelDefinition {
  const planar = nullModelOf(against, simulator);
  return isSolid(inputs[0])
    ? inSpace(against, planar, simulator as unknown as Simulator3d)
    : planar;
}

/** Does the work that all simulations share, and throws if the null model does not apply. */
export function prepareSimulation(design: Design, user: UserFunctions): Simulate {
  const { curves, against } = design;
  const draw = nullModelFor(design.inputs, against, user.simulator).prepare(design);
  const summarise = async ({ patterns, share = 1, position }: Draw): Promise<Simulation> => {
    const inputs = inputsFor(curves, patterns);
    const values = user.statistic
      ? [atSameDistances(await user.statistic(...inputs[0]), curves[0])]
      : curves.map((curve, c) => statisticOf(curve).estimate(inputs[c], curve));
    return { curves: values, share, ...position && { position } };
  };
  return async (replicate) => {
    const first = draw(replicate);
    const simulation = await summarise(first);
    if (!first.second) return simulation;
    try {
      return { ...simulation, second: await summarise(first.second()) };
    } catch (error) {
      // A refit may be too wild to give a curve. The first simulation is none the worse for that.
      if (error instanceof RangeError) return simulation;
      throw error;
    }
  };
}

/** Each curve's inputs for other patterns. An intensity that curves share is estimated again once. */
function inputsFor(curves: readonly SummaryCurve[], patterns: readonly Pattern[]): Weighted[][] {
  const refitted = new Map<Weighted, Weighted>();
  return curves.map(({ inputs }) =>
    inputs.map((input, k) =>
      input.kind === "pattern"
        ? patterns[k]
        : refitted.getOrInsertComputed(input, () => refit(input, patterns[k]))
    )
  );
}

function atSameDistances(returned: CurveValues | number, observed: SummaryCurve): Float64Array {
  const action = "compare a simulation with the data";
  const { r, value } = valuesOf(action, returned);
  const same = (distance: number, i: number) =>
    Math.abs(distance - observed.r[i]) <= 1e-9 * Math.abs(distance);
  if (r.length === observed.r.length && r.every(same)) return value;
  throw coded(
    "different-distances",
    new RangeError(
      `Cannot ${action}: the statistic chose other distances for it. Give the statistic a fixed r`,
    ),
  );
}
