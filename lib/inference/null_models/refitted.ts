// Data lie closer to the model that was fitted to them than to the one that made them, so a plain
// envelope of the fit rejects far too seldom. The cure is to compare each simulation with its own
// refit, as the data are compared with theirs (Dao and Genton 2014; Baddeley et al. 2017). That asks
// what each refit would give, for which those tests simulate it many times. Here each refit is
// simulated once, and a regression over all of them tells what any one would give.
import {
  combination,
  gram,
  independentColumns,
  innerProducts,
  invertPositive,
} from "../../numeric/linear.ts";
import { deviation, dot, extent, mean } from "../../numeric/summaries.ts";
import { presentIn, type Slice } from "../ranking/measures.ts";
import type { Position } from "./null_model.ts";

/**
 * Takes a statistic's value at one distance for the data, and then for each pattern. Gives that of
 * the data, and those of the first `count` patterns as if they had had the data's estimate.
 */
export type Adjustment = (observed: number, simulated: Float64Array) => Slice;

/** A regression gets squares and products only if it has so many patterns for each coefficient. */
const PATTERNS_PER_TERM = 10;

/** Where so many patterns share an extreme value, such as 0, the statistic is a count with no trend to take out. */
const TIED_SHARE = 0.1;

/**
 * `estimate` is the fit of the data. The first `count` positions are those of simulations from that
 * fit, and the rest are those of simulations from their refits.
 */
export function refitAdjustment(
  estimate: readonly number[],
  positions: readonly Position[],
  count: number,
): Adjustment {
  const { offsets, errors } = scaledParameters(estimate, positions, count);
  const products = offsets.flatMap((a, i) =>
    offsets.slice(0, i + 1).map((b) => a.map((value, k) => value * b[k]))
  );
  const supports = (terms: number, each: number) => positions.length >= each * (1 + terms);
  const unchanged: Adjustment = (observed, simulated) =>
    Float64Array.of(observed, ...simulated.subarray(0, count));
  if (offsets.length === 0 || !supports(2 * offsets.length, 4)) return unchanged;
  const rich = supports(2 * offsets.length + products.length, PATTERNS_PER_TERM);
  // The errors of estimation are regressors too, so that the trend is that of a pattern whose
  // estimate is right. Their own part stays in the residual, as it does for the data.
  const trend = [...offsets, ...rich ? products : []];
  const location = leastSquares([...trend, ...errors]);
  const spread = supports(offsets.length, PATTERNS_PER_TERM) ? leastSquares(offsets) : undefined;
  return (observed, simulated) => {
    if (isMostlyTied(simulated.subarray(0, count))) return unchanged(observed, simulated);
    const usual = mean(presentIn(simulated));
    const values = simulated.map((value) => Number.isFinite(value) ? value : usual);
    const { intercept, slopes, leftOut } = location(values);
    const own = combination(errors, slopes.slice(trend.length));
    const residuals = leftOut.map((value, k) => value + own[k]);
    const logScales = spread && combination(offsets, scaleSlopes(residuals, spread));
    const moved = new Float64Array(count + 1).fill(observed);
    for (let k = 0; k < count; k++) {
      const residual = residuals[k] * Math.exp(-(logScales?.[k] ?? 0));
      moved[k + 1] = Number.isFinite(simulated[k]) ? intercept + residual : simulated[k];
    }
    return moved;
  };
}

/** For each parameter that varies: how far each refit lies from the data's, and from its own truth. */
function scaledParameters(
  estimate: readonly number[],
  positions: readonly Position[],
  count: number,
): { offsets: Float64Array[]; errors: Float64Array[] } {
  const offsets = [];
  const errors = [];
  for (const [j, centre] of estimate.entries()) {
    const own = Float64Array.from(positions, (position) => position.estimate[j]);
    const unit = deviation(own.subarray(0, count));
    if (!(unit > 1e-9)) continue;
    offsets.push(own.map((value) => (value - centre) / unit));
    errors.push(own.map((value, k) => (positions[k].truth[j] - value) / unit));
  }
  return { offsets, errors };
}

function isMostlyTied(values: Float64Array): boolean {
  const present = presentIn(values);
  const most = Math.max(1, TIED_SHARE * present.length);
  return present.length < values.length / 2 ||
    extent(present).some((end) => present.filter((value) => value === end).length > most);
}

type Regression = (values: Float64Array) => {
  intercept: number;
  slopes: number[];
  /** Each value less its prediction from the other values. */
  leftOut: Float64Array;
};

/** Plans least squares on an intercept and some columns. One that repeats the others gets the slope 0. */
function leastSquares(given: readonly Float64Array[]): Regression {
  const ones = new Float64Array(given[0].length).fill(1);
  const all = [ones, ...given];
  const kept = independentColumns(gram(all, ones), 1e-6);
  const columns = kept.map((j) => all[j]);
  const inverse = invertPositive(gram(columns, ones))!;
  const leverage = ones.map((_, k) => {
    const row = columns.map((column) => column[k]);
    return Math.min(0.95, dot(row, inverse.map((line) => dot(line, row))));
  });
  return (values) => {
    const sums = innerProducts(columns, values);
    const coefficients = inverse.map((line) => dot(line, sums));
    const fitted = combination(columns, coefficients);
    return {
      intercept: coefficients[0],
      slopes: given.map((_, j) => coefficients[kept.indexOf(j + 1)] ?? 0),
      leftOut: values.map((value, k) => (value - fitted[k]) / (1 - leverage[k])),
    };
  };
}

/** Added to a residual's size, in units of their mean, so that one near 0 has a modest logarithm. */
const FLOOR = 0.3;

/** How the logarithm of the residuals' scale changes with each parameter. */
function scaleSlopes(residuals: Float64Array, regress: Regression): number[] {
  const unit = mean(residuals.map(Math.abs)) || 1;
  const sizes = residuals.map((value) => Math.abs(value) / unit);
  // The floor damps the response of the logarithm to the scale, by this factor.
  const damping = mean(sizes.map((size) => size / (size + FLOOR))) || 1;
  return regress(sizes.map((size) => Math.log(size + FLOOR))).slopes.map((slope) =>
    slope / damping
  );
}
