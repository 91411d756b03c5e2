// The search for close pairs in space. Points are sorted into tubes along x and into cells along each
// tube, so that the candidates near a point are a few unbroken runs, as they are in the plane.
import { AXES, ballRadius, ballVolume, type Points3d } from "../../geometry/cuboid.ts";
import { extent, take } from "../../numeric/summaries.ts";
import { throwIfStopped } from "../../value/stopping.ts";
import { neighbourBuffer, type Neighbours } from "../pairs.ts";

/** Points in the order of the cells of a grid. */
export interface PairIndex3d extends Points3d {
  /** The original index of each. */
  readonly order: Int32Array;
  /** The largest distance of a pair. */
  readonly reach: number;
  /** On each axis: where the grid starts, its number of cells, and their side. */
  readonly corner: Float64Array;
  readonly cells: Int32Array;
  readonly steps: Float64Array;
  /** Where each cell's points start. */
  readonly starts: Int32Array;
  /** Room for the runs of candidates near any point. */
  readonly runs: Int32Array;
}

/** Sorts points for the search of all pairs that are at most `reach` apart. */
export function indexPairs3d(points: Points3d, reach: number): PairIndex3d {
  const { x, y, z } = points;
  const n = x.length;
  const ranges = AXES.map((axis) => n > 0 ? extent(points[axis]) : [0, 0]);
  const corner = Float64Array.from(ranges, ([low]) => low);
  const spans = ranges.map(([low, high]) => high - low);
  // Thin tubes follow the ball closely, but each costs a square root. This balances the two.
  const share = spans.reduce((share, span) => share * Math.min(1, 1.6 * reach / span || 1), 1);
  const tubes = Math.max(0.5, Math.min(6, Math.cbrt(n * share / 24)));
  const across = (span: number, perReach: number, most: number) =>
    Math.max(1, Math.min(Math.ceil(most), Math.ceil(span * perReach / reach) || 1));
  const ny = across(spans[1], tubes, Math.sqrt(n));
  const nz = across(spans[2], tubes, Math.sqrt(n));
  const nx = across(spans[0], 32, 2 * n / (ny * nz));
  const cells = Int32Array.of(nx, ny, nz);
  const steps = Float64Array.from(spans, (span, axis) => span / cells[axis] || 1);

  const along = (value: number, axis: number) =>
    Math.min(cells[axis] - 1, (value - corner[axis]) / steps[axis] | 0);
  const cellOf = new Int32Array(n);
  const starts = new Int32Array(nx * ny * nz + 2);
  for (let i = 0; i < n; i++) {
    cellOf[i] = (along(z[i], 2) * ny + along(y[i], 1)) * nx + along(x[i], 0);
    starts[cellOf[i] + 2]++;
  }
  for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[starts[cellOf[i] + 1]++] = i;
  const sorted = { x: take(x, order), y: take(y, order), z: take(z, order) };
  const runs = new Int32Array(2 * ny * nz + 2);
  return { ...sorted, order, reach, corner, cells, steps, starts, runs };
}

/** The cell at a position that is counted in cells, or the nearest one. */
function cellAt(position: number, cells: number): number {
  return position <= 0 ? 0 : position >= cells ? cells - 1 : position | 0;
}

/** Writes the start and the end of each run of candidates near a point, and returns their number. */
export function findRuns3d(
  grid: PairIndex3d,
  centres: Points3d,
  i: number,
  from: number,
  runs: Int32Array,
): number {
  const { reach, corner, cells, steps, starts } = grid;
  const px = centres.x[i];
  const py = centres.y[i];
  const pz = centres.z[i];
  const nx = cells[0];
  const ny = cells[1];
  const perCell = 1 / steps[0];
  const u = (px - corner[0]) * perCell;
  const v = py - corner[1];
  const w = pz - corner[2];
  const safe = reach * (1 + 1e-9) + 1e-9 * (steps[1] + steps[2]);
  const firstRow = cellAt((v - safe) / steps[1], ny);
  const lastRow = cellAt((v + safe) / steps[1], ny);
  const lastLayer = cellAt((w + safe) / steps[2], cells[2]);
  let count = 0;
  for (let layer = cellAt((w - safe) / steps[2], cells[2]); layer <= lastLayer; layer++) {
    if (starts[(layer + 1) * ny * nx] <= from) continue;
    const rise = Math.max(0, Math.abs(w - (layer + 0.5) * steps[2]) - 0.5 * steps[2]);
    for (let row = firstRow; row <= lastRow; row++) {
      const gap = Math.max(0, Math.abs(v - (row + 0.5) * steps[1]) - 0.5 * steps[1]);
      const room = safe * safe - rise * rise - gap * gap;
      if (room < 0) continue;
      const half = Math.sqrt(room) * perCell + 1e-6;
      const tube = (layer * ny + row) * nx;
      const end = starts[tube + cellAt(u + half, nx) + 1];
      const start = Math.max(from, starts[tube + cellAt(u - half, nx)]);
      runs[2 * count] = start;
      runs[2 * count + 1] = end;
      count += +(start < end);
    }
  }
  return count;
}

/** Lists the points within reach of the point `i` of `centres`, among those from the place `from` on. */
export function findNeighbours3d(
  grid: PairIndex3d,
  centres: Points3d,
  i: number,
  from: number,
  found: Neighbours,
): void {
  const { x, y, z, reach, runs } = grid;
  const { index, square } = found;
  const px = centres.x[i];
  const py = centres.y[i];
  const pz = centres.z[i];
  const most = reach * reach;
  let count = 0;
  for (let run = 0, last = 2 * findRuns3d(grid, centres, i, from, runs); run < last; run += 2) {
    for (let j = runs[run], end = runs[run + 1]; j < end; j++) {
      const dx = x[j] - px;
      const dy = y[j] - py;
      const dz = z[j] - pz;
      const distance = dx * dx + dy * dy + dz * dz;
      index[count] = j;
      square[count] = distance;
      // Every candidate is written, and only a neighbour is kept, so that no branch is mispredicted.
      count = count + +(distance <= most) | 0;
    }
  }
  found.count = count;
}

/** Visits each point of `a` with its neighbours in `b`. Within one index, each pair is seen once. */
export function eachNeighbourhood3d(
  a: PairIndex3d,
  b: PairIndex3d,
  visit: (place: number, neighbours: Neighbours) => void,
): void {
  const found = neighbourBuffer(b);
  for (let i = 0; i < a.x.length; i++) {
    if (i % 256 === 0) throwIfStopped();
    findNeighbours3d(b, a, i, a === b ? i + 1 : 0, found);
    if (found.count > 0) visit(i, found);
  }
}

/** As in the plane, a cell has about so many neighbours by default. */
const NEIGHBOURS = 15;

/** The distance within which a point has about 15 others on average. It is 0 if all lie at one place. */
export function typicalReach3d(points: Points3d): number {
  const { length } = points.x;
  const longest = Math.max(...AXES.map((axis) => extent(points[axis])).map(([a, b]) => b - a));
  if (!(longest > 0)) return 0;
  // The first guess is too short, so that dense clumps are never searched far.
  let reach = longest * ballRadius(NEIGHBOURS / length) / 8;
  for (let attempt = 0; attempt < 12; attempt++) {
    const grid = indexPairs3d(points, reach);
    let pairs = 0;
    eachNeighbourhood3d(grid, grid, (_, { count }) => pairs += count);
    const growth = Math.min(4, ballRadius(ballVolume(1) * NEIGHBOURS * length / (2 * pairs)));
    reach = Math.min(longest / 4, reach * growth);
    if (Math.abs(growth - 1) < 0.05 || reach === longest / 4) break;
  }
  return reach;
}
