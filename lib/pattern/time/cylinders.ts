// The search for pairs of events that are close in both space and time. Events are sorted into square
// cells, and by time within each, so that an event's candidates are five short runs.
import type { Points } from "../../geometry/points.ts";
import { extent } from "../../numeric/summaries.ts";
import type { Neighbours } from "../pairs.ts";
import { throwIfStopped } from "../../value/stopping.ts";

/** The cells of some places, which stay the same however their times are shuffled, and room to sort them in. */
export interface CylinderIndex extends Points {
  readonly t: Float64Array;
  /** The original index of each sorted event. */
  readonly order: Int32Array;
  readonly places: Points;
  readonly cellOf: Int32Array;
  /** Where each cell's events start. A border of empty cells saves testing for the edges. */
  readonly starts: Int32Array;
  readonly columns: number;
  readonly reach: number;
}

export function cylinderIndex(places: Points, reach: number): CylinderIndex {
  const n = places.x.length;
  const [[left, right], [bottom, top]] = [places.x, places.y].map(extent);
  const side = Math.max(
    reach * (1 + 1e-9),
    Math.max(right - left, top - bottom) / Math.sqrt(4 * n),
  );
  const columns = Math.floor((right - left) / side) + 3;
  const rows = Math.floor((top - bottom) / side) + 2;
  const cellOf = new Int32Array(n);
  const starts = new Int32Array(columns * rows + 1);
  for (let i = 0; i < n; i++) {
    cellOf[i] = Math.floor((places.y[i] - bottom) / side) * columns +
      Math.floor((places.x[i] - left) / side) + 1;
    starts[cellOf[i] + 1]++;
  }
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const [x, y, t] = [0, 1, 2].map(() => new Float64Array(n));
  return { x, y, t, order: new Int32Array(n), places, cellOf, starts, columns, reach };
}

/** Gives the increasing `times` to the events, the k-th of them to the event `events[k]`. */
export function assignTimes(index: CylinderIndex, times: Float64Array, events: Int32Array): void {
  const { x, y, t, order, places, cellOf } = index;
  const next = index.starts.slice();
  for (let k = 0; k < times.length; k++) {
    const event = events[k];
    const at = next[cellOf[event]]++;
    x[at] = places.x[event];
    y[at] = places.y[event];
    t[at] = times[k];
    order[at] = event;
  }
}

/** Visits each event, by its place in the index, with others that are within the reach and the lag. Each pair is seen once. */
export function eachCylinder(
  index: CylinderIndex,
  lag: number,
  found: Neighbours,
  visit: (i: number, neighbours: Neighbours) => void,
): void {
  const { x, y, t, starts, columns, reach } = index;
  const { index: near, square } = found;
  const most = reach * reach;
  // The cell itself, the one to its right, and the three above it.
  const offsets = Int32Array.of(0, 1, columns - 1, columns, columns + 1);
  const firsts = new Int32Array(offsets.length);
  const ends = new Int32Array(offsets.length);
  for (let cell = 0; cell + columns + 2 < starts.length; cell++) {
    if (starts[cell] === starts[cell + 1]) continue;
    throwIfStopped();
    for (let side = 0; side < offsets.length; side++) {
      firsts[side] = starts[cell + offsets[side]];
      ends[side] = starts[cell + offsets[side] + 1];
    }
    for (let i = starts[cell]; i < ends[0]; i++) {
      const px = x[i];
      const py = y[i];
      const earliest = t[i] - lag;
      const latest = t[i] + lag;
      let count = 0;
      firsts[0] = i + 1;
      for (let side = 0; side < offsets.length; side++) {
        const end = ends[side];
        let j = firsts[side];
        while (j < end && t[j] < earliest) j++;
        firsts[side] = j;
        for (; j < end && t[j] <= latest; j++) {
          const dx = x[j] - px;
          const dy = y[j] - py;
          const distance = dx * dx + dy * dy;
          near[count] = j;
          square[count] = distance;
          // Every candidate is written, and only a neighbour is kept, so that no branch is mispredicted.
          count += +(distance <= most);
        }
      }
      found.count = count;
      visit(i, found);
    }
  }
}
