// The mean of some subjects' values, and how well it is known.

/** An estimate, with its variance and the degrees of freedom of that. */
export interface Estimate {
  estimate: number;
  variance: number;
  degrees: number;
}

/** The values of the units at one place, with their precision. A missing one has the weight 0. */
export interface UnitValues {
  readonly value: Float64Array;
  readonly weight: Float64Array;
  /** The least variance that each can have. */
  readonly noise: Float64Array;
}

/**
 * The weighted mean of the units at `order[members]`. Its variance comes from their own spread, with
 * each residual made up for its pull on the mean, and is never below what their noise gives. With
 * equal weights that is s²/n on n − 1 degrees of freedom. Returns false if fewer than two have values.
 */
export function weightedMean(
  { value, weight, noise }: UnitValues,
  members: Int32Array,
  order: Int32Array,
  into: Estimate,
): boolean {
  let present = 0;
  let total = 0;
  let sum = 0;
  for (let k = 0; k < members.length; k++) {
    const unit = order[members[k]];
    if (weight[unit] > 0) present++;
    total += weight[unit];
    sum += weight[unit] * value[unit];
  }
  if (present < 2) return false;
  const mean = sum / total;
  let spread = 0;
  let least = 0;
  let squares = 0;
  for (let k = 0; k < members.length; k++) {
    const unit = order[members[k]];
    const own = weight[unit];
    const pull = own * (value[unit] - mean);
    spread += pull * pull / (total - own);
    least += own * own * noise[unit];
    squares += own * own;
  }
  into.estimate = mean;
  into.variance = Math.max(spread, least / total) / total;
  into.degrees = Math.max(1, total * total / squares - 1);
  return true;
}
