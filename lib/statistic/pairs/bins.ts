/** Sorts squared distances among increasing limits without a search. */
export interface Bins {
  /** The squares of the limits, and then infinity. Bin k holds the distances in (limit k − 1, limit k]. */
  readonly squares: Float64Array;
  /** The first bin that each slot of squared distance touches. */
  readonly firstBin: Int32Array;
  /** The slots for each unit of squared distance. */
  readonly perSlot: number;
}

/** How pairs are told apart, beside their distance. */
export interface Binning {
  /** Each bin then has three totals: the weights times 1, t and t², t being the distance less the bin's limit. */
  readonly moments?: boolean;
  /**
   * The number of each point's type, among `count`. There is then a set of bins for each ordered
   * pair of types, and a pair of points falls in either of its two.
   */
  readonly types?: { readonly codes: Int32Array; readonly count: number };
}

export function binsOf(limits: Float64Array): Bins {
  const squares = new Float64Array(limits.length + 1).fill(Infinity);
  const slots = Math.min(8192, 8 * limits.length + 64);
  const firstBin = new Int32Array(slots + 1);
  for (let k = 0; k < limits.length; k++) squares[k] = limits[k] < 0 ? -1 : limits[k] * limits[k];
  const perSlot = slots / squares[limits.length - 1];
  for (let slot = 0, bin = 0; slot <= slots; slot++) {
    while (squares[bin] * perSlot < slot) bin++;
    firstBin[slot] = bin;
  }
  return { squares, firstBin, perSlot };
}

/** The bin of a squared distance that is no larger than the last limit's. */
export function binOf({ squares, firstBin, perSlot }: Bins, square: number): number {
  let bin = firstBin[(square * perSlot) | 0];
  // One step is the usual case, and it needs no branch.
  bin += +(square > squares[bin]);
  while (square > squares[bin]) bin++;
  return bin;
}

/** Turns the totals of bins into running totals, in place. */
export function accumulate(totals: Float64Array): Float64Array {
  for (let bin = 1; bin < totals.length; bin++) totals[bin] += totals[bin - 1];
  return totals;
}
