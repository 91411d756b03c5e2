import { createRandom } from "../../numeric/random.ts";
import { mean } from "../../numeric/summaries.ts";
import { containment } from "../../geometry/contains.ts";
import { cellFinder } from "../../geometry/grid.ts";
import { findNeighbours, indexPairs, neighbourBuffer } from "../../pattern/pairs.ts";
import { height, width } from "../../geometry/window.ts";
import { coverageOf } from "../../statistic/ohser/coverage.ts";
import { type PairDesign, ringBins } from "../../statistic/ohser/ohser_estimate.ts";
import { ringChances } from "../../statistic/ohser/rings.ts";
import { accumulate, binOf, binsOf } from "../../statistic/pairs/bins.ts";
import { slicesOf } from "../ranking/global_envelope.ts";
import type { Slice } from "../ranking/measures.ts";
import { defaultRadius } from "../shift/shifts.ts";

/** At each distance, the pair statistic and the nearest-neighbour distribution under each shift. No shift comes first. */
export interface ShiftedCurves {
  readonly pairs: Slice[];
  readonly nearest: Slice[];
}

/**
 * Moves the first pattern against the second. A rectangle is a torus. In a polygon the points that
 * leave it are dropped, and each curve's deviation shrinks by the root of the share that stayed.
 */
export function shiftedCurves(design: PairDesign, shifts: number, seed: number): ShiftedCurves {
  const { weighting: { patterns: [a, b] }, rings, theoretical } = design;
  const { window } = a;
  const wrap = window.shape === "rectangle";
  const { limits, ringTotals } = ringBins(design);
  const bins = binsOf(limits);
  const index = indexPairs(b, limits.at(-1)!);
  const found = neighbourBuffer(index);
  const random = createRandom(seed);
  const contains = containment(window);
  const radius = defaultRadius(window);
  const [left] = window.x;
  const [bottom] = window.y;
  const across = width(window);
  const up = height(window);
  // What is left of a polygon changes with the shift, so each point brings its own share of the window.
  const chances = ringChances(window, rings);
  const coverage = wrap ? undefined : coverageOf(window, rings);
  const find = coverage && cellFinder(coverage.cells);

  const pairs: Float64Array[] = [];
  const nearest: Float64Array[] = [];
  const shares: number[] = [];
  for (let shift = 0; shift <= shifts; shift++) {
    const [u, v] = shift === 0 ? [0, 0] : [random(), random()];
    const [dx, dy] = wrap
      ? [u * across, v * up]
      : [Math.cos, Math.sin].map((wave) => radius * Math.sqrt(u) * wave(2 * Math.PI * v));
    const counts = new Float64Array(limits.length);
    const firsts = new Float64Array(limits.length);
    const expected = new Float64Array(rings.length);
    let kept = 0;
    for (let i = 0; i < a.x.length; i++) {
      let x = a.x[i] + dx;
      let y = a.y[i] + dy;
      if (wrap && shift > 0) {
        if (x >= left + across) x -= across;
        if (y >= bottom + up) y -= up;
      } else if (!contains(x, y)) continue;
      kept++;
      coverage?.shares.forEach((share, k) => expected[k] += share[find!(x, y)]);
      findNeighbours(index, x, y, 0, found);
      let least = Infinity;
      for (let k = 0; k < found.count; k++) {
        counts[binOf(bins, found.square[k])]++;
        least = Math.min(least, found.square[k]);
      }
      if (found.count > 0) firsts[binOf(bins, least)]++;
    }
    if (kept === 0) continue;
    pairs.push(
      ringTotals(counts).map((count, k) =>
        theoretical[k] * count / (b.x.length * (wrap ? kept * chances[k] : expected[k]))
      ),
    );
    nearest.push(accumulate(firsts).map((count) => count / kept));
    shares.push(kept / a.x.length);
  }
  const evened = (curves: Float64Array[]) =>
    slicesOf(curves).map((slice) => {
      const centre = mean(slice);
      return wrap
        ? slice
        : slice.map((value, shift) => centre + (value - centre) * Math.sqrt(shares[shift]));
    });
  return { pairs: evened(pairs), nearest: evened(nearest) };
}
