// The effect of one contrast at one place in the curves, for any order of the units.
import {
  type Estimate,
  type UnitValues,
  weightedMean,
} from "../../statistic/cohort/weighted_mean.ts";
import type { Contrast } from "./contrasts.ts";

/** Writes the effect into an estimate, or returns false if too few subjects have a value for it. */
export type EffectOf = (values: UnitValues, order: Int32Array, into: Estimate) => boolean;

/** A group's mean, and what it was last computed for. Contrasts that have the group in common share it. */
export interface GroupMean extends Estimate {
  values?: UnitValues;
  order?: Int32Array;
  exists: boolean;
}

/** Two groups without covariates have a closed form, which is Welch's if the weights are equal. */
export function effectOf(contrast: Contrast, means: Map<string, GroupMean> = new Map()): EffectOf {
  const { parts, columns } = contrast;
  if (parts.length !== 2 || columns.length > 2) return byRegression(contrast);
  const [base, other] = parts.map((part) =>
    means.getOrInsert(part.join(), { estimate: 0, variance: 0, degrees: 0, exists: false })
  );
  return (values, order, into) => {
    if (!refresh(base, values, parts[0], order) || !refresh(other, values, parts[1], order)) {
      return false;
    }
    into.estimate = other.estimate - base.estimate;
    into.variance = base.variance + other.variance;
    const share = base.variance / into.variance;
    into.degrees = 1 / (share * share / base.degrees + (1 - share) * (1 - share) / other.degrees) ||
      1;
    return true;
  };
}

function refresh(
  mean: GroupMean,
  values: UnitValues,
  members: Int32Array,
  order: Int32Array,
): boolean {
  if (mean.values !== values || mean.order !== order) {
    mean.values = values;
    mean.order = order;
    mean.exists = weightedMean(values, members, order, mean);
  }
  return mean.exists;
}

/**
 * Weighted least squares, with a sandwich variance (HC2) for each part and Satterthwaite's degrees of
 * freedom. The columns are made orthonormal in turn, so that what is left of the last one carries the
 * effect. Everything is scaled by the root of the weights.
 */
export function byRegression({ parts, subtracted, columns }: Contrast): EffectOf {
  const places = Int32Array.from(parts.flatMap((part) => [...part]));
  const rows = places.length;
  const [root, residual, noise, leverage] = [0, 1, 2, 3].map(() => new Float64Array(rows));
  const basis = columns.map(() => new Float64Array(rows));
  const last = basis.at(-1)!;
  return (values, order, into) => {
    let present = 0;
    for (let i = 0; i < rows; i++) {
      const unit = order[places[i]];
      const other = subtracted ? order[subtracted[i]] : -1;
      const weight = other < 0
        ? values.weight[unit]
        : 1 / (1 / values.weight[unit] + 1 / values.weight[other]);
      root[i] = Math.sqrt(weight);
      residual[i] = root[i] * (values.value[unit] - (other < 0 ? 0 : values.value[other]));
      noise[i] = weight * (values.noise[unit] + (other < 0 ? 0 : values.noise[other]));
      if (weight > 0) present++;
    }
    const { rank, length } = orthonormalise(columns, root, basis, leverage);
    if (length === 0 || present <= rank) return false;
    let projection = 0;
    for (const direction of basis) projection = removeAlong(direction, residual);
    into.estimate = projection / length;
    into.variance = 0;
    let uncertainty = 0;
    for (let p = 0, i = 0; p < parts.length; p++) {
      let count = 0;
      let spread = 0;
      let least = 0;
      let squares = 0;
      let fourths = 0;
      for (const end = i + parts[p].length; i < end; i++) {
        const share = last[i] ** 2;
        if (root[i] > 0) count++;
        spread += share * residual[i] ** 2 / Math.max(1e-12, 1 - leverage[i]);
        least += share * noise[i];
        squares += share;
        fourths += share * share;
      }
      if (count < 2) return false;
      const variance = Math.max(spread, least) / length ** 2;
      into.variance += variance;
      uncertainty += variance ** 2 / Math.max(1, squares ** 2 / fourths - 1);
    }
    into.degrees = Math.min(present - rank, into.variance ** 2 / uncertainty || 1);
    return true;
  };
}

/**
 * Fills `basis` from the scaled columns, with zeros for one that adds nothing to those before it.
 * Gives their rank, and the length that was left of the last.
 */
export function orthonormalise(
  columns: readonly Float64Array[],
  root: Float64Array,
  basis: readonly Float64Array[],
  leverage: Float64Array,
): { rank: number; length: number } {
  let rank = 0;
  let length = 0;
  leverage.fill(0);
  for (let c = 0; c < columns.length; c++) {
    const direction = basis[c];
    let before = 0;
    for (let i = 0; i < root.length; i++) {
      direction[i] = root[i] * columns[c][i];
      before += direction[i] ** 2;
    }
    for (let earlier = 0; earlier < c; earlier++) removeAlong(basis[earlier], direction);
    let after = 0;
    for (let i = 0; i < root.length; i++) after += direction[i] ** 2;
    length = after > 1e-14 * before ? Math.sqrt(after) : 0;
    if (length > 0) rank++;
    for (let i = 0; i < root.length; i++) {
      direction[i] = length > 0 ? direction[i] / length : 0;
      leverage[i] += direction[i] ** 2;
    }
  }
  return { rank, length };
}

/** Takes a vector's part along a unit direction out of it, and returns the size of that part. */
export function removeAlong(direction: Float64Array, vector: Float64Array): number {
  let size = 0;
  for (let i = 0; i < vector.length; i++) size += direction[i] * vector[i];
  for (let i = 0; i < vector.length; i++) vector[i] -= size * direction[i];
  return size;
}
