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
  const [x, y] = (["x", "y"] as const).map((axis) =>
    sets.length === 1 ? sets[0][axis] : Float64Array.from(sets.flatMap((set) => [...set[axis]]))
  );
  return { x, y };
}
