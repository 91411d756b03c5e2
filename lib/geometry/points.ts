/** Locations. */
export interface Points {
  /** The horizontal coordinates. */
  readonly x: Float64Array;
  /** The vertical coordinates. */
  readonly y: Float64Array;
}

/** Locations, in arrays of any type. */
export interface Locations {
  /** The horizontal coordinates. */
  readonly x: ArrayLike<number>;
  /** The vertical coordinates. */
  readonly y: ArrayLike<number>;
}

/** The points of all the sets, in order. */
export function joined(sets: readonly Points[]): Points {
  if (sets.length === 1) return { x: sets[0].x, y: sets[0].y };
  const x = new Float64Array(sets.reduce((total, set) => total + set.x.length, 0));
  const y = new Float64Array(x.length);
  let at = 0;
  for (const set of sets) {
    x.set(set.x, at);
    y.set(set.y, at);
    at += set.x.length;
  }
  return { x, y };
}

/** Whether two sets have the same points, in the same order. */
export function samePlaces(a: Points, b: Points): boolean {
  return a.x.length === b.x.length && a.x.every((x, i) => x === b.x[i] && a.y[i] === b.y[i]);
}
