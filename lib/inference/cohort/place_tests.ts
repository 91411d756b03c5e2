// The test of each contrast at each place in the curves, before any adjustment for their number.
import type { CohortCurves } from "../../statistic/cohort/curves.ts";
import { precisionAt, type Unit } from "../../statistic/cohort/units.ts";
import type { Estimate, UnitValues } from "../../statistic/cohort/weighted_mean.ts";
import type { Contrast, Design } from "./contrasts.ts";
import { effectOf, type GroupMean, orthonormalise, removeAlong } from "./effect.ts";

export interface PlaceTest {
  readonly place: number;
  readonly contrast: Contrast;
  /** The observed effect, unless too few subjects have a value here. */
  readonly effect?: Estimate;
  /** The score of each order, which is the lower the larger its effect. */
  readonly scores: Float64Array;
}

/**
 * In the search over all pairs, subjects are taken to differ in co-location by at least this much.
 * The ratio of two abundant types is very precise, and moves by a percent or so with the mere
 * abundance of a third. It must not outweigh large effects among rarer types.
 */
const LEAST_SPREAD = 0.05;

export function placeTests(
  curves: CohortCurves,
  units: readonly Unit[],
  design: Design,
  orders: readonly Int32Array[],
): PlaceTest[] {
  const means = new Map<string, GroupMean>();
  const estimators = design.contrasts.map((contrast) => effectOf(contrast, means));
  const permuted = { estimate: 0, variance: 0, degrees: 0 };
  return [...units[0].value.keys()].flatMap((place) => {
    const { shrinkage, ...values } = residualValues(
      units,
      place,
      design,
      curves.pairs !== undefined,
    );
    const least = curves.pairs ? LEAST_SPREAD ** 2 : 0;
    const searched = { ...values, noise: values.noise.map((noise) => noise + least) };
    // A fit leaves residuals that are smaller than the errors, and a floor under the variance would
    // pass that on to the permuted statistics.
    const restored = { ...searched, value: values.value.map((value) => value / shrinkage) };
    // Where all subjects agree but for rounding, as K does at r = 0, there is nothing to find.
    const size = Math.max(...units.map(({ value }) => Math.abs(value[place])));
    const rounding = (1e-10 * size) ** 2 + Number.MIN_VALUE;
    const scores = estimators.map(() => new Float64Array(orders.length));
    for (let s = 0; s < orders.length; s++) {
      for (let c = 0; c < estimators.length; c++) {
        if (estimators[c](s === 0 ? searched : restored, orders[s], permuted)) {
          scores[c][s] = scoreOf(permuted, rounding);
        }
      }
    }
    return design.contrasts.map((contrast, c) => {
      const effect = { estimate: 0, variance: 0, degrees: 0 };
      return {
        place,
        contrast,
        scores: scores[c],
        ...estimators[c](values, orders[0], effect) && { effect },
      };
    });
  });
}

/**
 * Minus the square of the normal deviate that has the p-value of Student's t, nearly (Wallace 1959).
 * A t from few subjects has long tails, and would else win every search over many tests. Rounding to
 * single precision lets orders tie that differ only in how their terms were summed.
 */
function scoreOf({ estimate, variance, degrees }: Estimate, rounding: number): number {
  const square = estimate * estimate / (variance + rounding);
  return square < 1e-8 ? 0 : -Math.fround((degrees - 0.5) * Math.log(1 + square / degrees));
}

/**
 * Each unit's departure from its own null hypothesis, less what the covariates explain of that. These
 * residuals of the smaller model are what is permuted (Freedman and Lane 1983).
 */
function residualValues(
  units: readonly Unit[],
  place: number,
  { covariates, blocks }: Design,
  isRatioOfCounts: boolean,
): UnitValues & { readonly shrinkage: number } {
  const { noise, variance } = precisionAt(units, place, isRatioOfCounts);
  const weight = variance.map((of) => 1 / of);
  const value = Float64Array.from(units, (unit) => unit.value[place] - unit.theoretical[place]);
  if (covariates.length === 0) return { value, weight, noise, shrinkage: 1 };
  const root = weight.map(Math.sqrt);
  const intercepts = blocks.map((block) => root.map((_, u) => Number(block.includes(u))));
  const columns = [...intercepts, ...covariates];
  const basis = columns.map(() => new Float64Array(units.length));
  const { rank } = orthonormalise(columns, root, basis, new Float64Array(units.length));
  const scaled = value.map((own, u) => own * root[u]);
  for (const direction of basis) removeAlong(direction, scaled);
  const present = root.filter((own) => own > 0).length;
  const centres = blocks.filter((block) => block.some((u) => root[u] > 0)).length;
  return {
    value: scaled.map((own, u) => root[u] > 0 ? own / root[u] : 0),
    weight,
    noise,
    shrinkage: Math.sqrt((present - rank) / (present - centres)) || 1,
  };
}
