// Scans a map for places where the share of cases among nearby points departs from their share
// overall, for the true labels and for shuffled ones. Points are gathered in cells that are small
// beside the bandwidth. That does not involve the labels, so the test stays exact.
import { cellsOf } from "../../geometry/cells.ts";
import { cellFinder, type Grid } from "../../geometry/grid.ts";
import type { Points } from "../../geometry/points.ts";
import { height, type Interval, width, type Window } from "../../geometry/window.ts";
import { planBlur } from "../../numeric/gauss/blur.ts";
import { createRandom } from "../../numeric/random.ts";
import { kernels } from "../../numeric/wasm.ts";
import type { Alternative } from "../ranking/p_value.ts";

/** Cases and controls together, in an order that does not depend on how they were listed. */
export interface Labelled extends Points {
  readonly window: Window;
  /** 1 for a case, and 0 for a control. */
  readonly isCase: Float64Array;
  readonly cases: number;
}

/** The points as one bandwidth sees them. */
export interface Scale {
  readonly bandwidth: number;
  readonly grid: Grid;
  readonly taps: Float64Array;
  /** The cell of each point. */
  readonly pointCells: Int32Array;
  /** The cells that are tested: those in the window with points nearby. */
  readonly tested: Int32Array;
  /** For every cell, the kernel sum of all the points. */
  readonly sums: Float64Array;
  /** For every cell, the number of equally weighted points whose share of cases would vary as much. */
  readonly sizes: Float64Array;
}

const FEWEST_CELLS_ACROSS = 40;
const MOST_CELLS_ACROSS = 256;
/** The kernel ends this many bandwidths from its centre along each axis. */
const REACH = 3;
/** A cell is tested if its points add up to this share of one point at its centre. */
const LEAST_SUM = 0.5;

export function scaleOf(points: Labelled, bandwidth: number): Scale {
  const { x, y, window } = points;
  const step = Math.min(
    bandwidth / 2,
    Math.max(width(window), height(window)) / FEWEST_CELLS_ACROSS,
  );
  const grid = squareCells(window, step);
  const reach = Math.min(Math.round(REACH * bandwidth / step), Math.max(grid.nx, grid.ny));
  const taps = new Float64Array(2 * reach + 1).map((_, k) =>
    Math.exp(-0.5 * ((k - reach) * step / bandwidth) ** 2)
  );
  const cellOf = cellFinder(grid);
  const pointCells = new Int32Array(x.length).map((_, i) => cellOf(x[i], y[i]));
  const sums = smoother(grid, taps)(pointCells).slice(0, grid.nx * grid.ny);
  const squares = smoother(grid, taps.map((tap) => tap * tap))(pointCells);
  const n = x.length;
  // Over all shuffles, Σ w · label has the variance pq · (Σ w² − (Σ w)²/n) · n/(n − 1).
  const sizes = sums.map((sum, cell) => {
    const spread = squares[cell] - sum * sum / n;
    return spread > 1e-9 * squares[cell] ? sum * sum / spread * (n - 1) / n : 0;
  });
  const { area } = cellsOf(window, grid);
  const tested = new Int32Array(sums.length).map((_, cell) => cell)
    .filter((cell) => area[cell] > 0 && sums[cell] >= LEAST_SUM);
  return { bandwidth, grid, taps, pointCells, tested, sums, sizes };
}

function squareCells(window: Window, step: number): Grid {
  const [nx, ny] = [width(window), height(window)].map((side) =>
    Math.ceil(side / step - 1e-6) || 1
  );
  const about = ([low, high]: Interval, cells: number): Interval => [
    (low + high - cells * step) / 2,
    (low + high + cells * step) / 2,
  ];
  return { x: about(window.x, nx), y: about(window.y, ny), nx, ny };
}

/** Gives the kernel sums of points in the listed cells. The array is reused by the next call. */
function smoother({ nx, ny }: Grid, taps: Float64Array): (cells: Int32Array) => Float64Array {
  const { lattice, blur } = planBlur([nx, ny], taps, kernels());
  return (cells) => {
    lattice.fill(0);
    for (let k = 0; k < cells.length; k++) lattice[cells[k]]++;
    blur();
    return lattice;
  };
}

/**
 * Bandwidths that halve from a quarter of the window's size, for as long as the kernel about a
 * typical point holds enough points to expect one of the rarer kind.
 */
export function scalesOf(points: Labelled): Scale[] {
  const { window, cases, x: { length } } = points;
  const rarer = Math.min(cases, length - cases) / length;
  const finest = 2 * Math.max(width(window), height(window)) / MOST_CELLS_ACROSS;
  const scales = [scaleOf(points, Math.max(finest, Math.sqrt(window.area) / 4))];
  while (scales.at(-1)!.bandwidth / 2 >= finest * (1 - 1e-9)) {
    const scale = scaleOf(points, scales.at(-1)!.bandwidth / 2);
    const ample = scale.pointCells.filter((cell) => scale.sizes[cell] * rarer >= 1);
    if (ample.length < length / 2) break;
    scales.push(scale);
  }
  return scales;
}

/**
 * The binomial deviance of a share against the one expected. Unlike a squared z-score, it does not
 * take one rare case in a thinly settled place for strong evidence.
 */
function deviance(share: number, expected: number, size: number): number {
  const part = (seen: number, due: number) => seen > 0 ? seen * Math.log(seen / due) : 0;
  return Math.max(0, 2 * size * (part(share, expected) + part(1 - share, 1 - expected)));
}

/** For every cell, the deviance of the true labels: negative where cases are too few, and 0 if untested. */
export function signedDeviances(points: Labelled, scale: Scale): Float64Array {
  const { grid, taps, pointCells, tested, sums, sizes } = scale;
  const ofCases = smoother(grid, taps)(pointCells.filter((_, i) => points.isCase[i]));
  const expected = points.cases / pointCells.length;
  const signed = new Float64Array(sums.length);
  for (const cell of tested) {
    const share = ofCases[cell] / sums[cell];
    signed[cell] = Math.sign(share - expected) * deviance(share, expected, sizes[cell]);
  }
  return signed;
}

/** The largest deviance on the map for each shuffle. With one seed, all scales see the same shuffles. */
export function shuffledMaxima(
  { cases }: Labelled,
  { grid, taps, pointCells, tested, sums, sizes }: Scale,
  { simulations, alternative, seed }: {
    simulations: number;
    alternative: Alternative;
    seed: number;
  },
): Float64Array {
  // Only the rarer label is drawn. The deviance is the same for either, with the other sign.
  const n = pointCells.length;
  const drawn = Math.min(cases, n - cases);
  const sign = { "two-sided": 0, greater: 1, less: -1 }[alternative] * (drawn === cases ? 1 : -1);
  const expected = drawn / n;
  const boundFactor = 2 / (expected * (1 - expected));
  const random = createRandom(seed);
  const cells = pointCells.slice();
  const smooth = smoother(grid, taps);
  return new Float64Array(simulations).map(() => {
    for (let k = 0; k < drawn; k++) {
      const other = k + Math.floor(random() * (n - k));
      const cell = cells[other];
      cells[other] = cells[k];
      cells[k] = cell;
    }
    const ofDrawn = smooth(cells.subarray(0, drawn));
    let largest = 0;
    for (let k = 0; k < tested.length; k++) {
      const cell = tested[k];
      const share = ofDrawn[cell] / sums[cell];
      const excess = share - expected;
      // The deviance is at most twice the squared z-score, which spares most cells the logarithms.
      if (boundFactor * sizes[cell] * excess * excess <= largest || sign * excess < 0) continue;
      largest = Math.max(largest, deviance(share, expected, sizes[cell]));
    }
    return largest;
  });
}
