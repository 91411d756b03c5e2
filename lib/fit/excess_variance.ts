// What clustering adds to the variance of a Poisson score (Waagepetersen 2007).
import { stepX, stepY } from "../geometry/grid.ts";
import { overlapShare } from "../geometry/overlap.ts";
import { shorterSide } from "../geometry/shape.ts";
import type { Window } from "../geometry/window.ts";
import type { Design } from "../intensity/design.ts";
import { convolver } from "../numeric/convolve.ts";
import { integral } from "../numeric/quadrature.ts";
import { dot, take } from "../numeric/summaries.ts";
import type { PairFormula } from "../simulate/pair_correlations.ts";

/** The distance beyond which g − 1 is negligible, or the diagonal of the cells. */
function rangeOf({ cells }: Design, { g, scale }: PairFormula): number {
  const farthest = Math.hypot(cells.nx * stepX(cells), cells.ny * stepY(cells));
  let reach = scale;
  while (reach < farthest && g(reach) - 1 > 1e-5 * (g(0) - 1)) reach *= 1.25;
  return reach;
}

/** ΣΣ m(u) m(v)ᵀ (g(u − v) − 1) over the cells, by one convolution for each column of masses. */
export function excessVariance(
  design: Design,
  masses: readonly Float64Array[],
  formula: PairFormula,
): number[][] {
  const { cells, inside } = design;
  const { g, scale } = formula;
  const dx = stepX(cells);
  const dy = stepY(cells);
  const reach = rangeOf(design, formula);
  // Between two cells that are near beside their size, g must be averaged over the pairs of places in them.
  const triangle = (f: (t: number) => number, step: number) =>
    integral((t) => (1 - t) * (f(t) + f(-t)), 0, 1, Math.min(8, Math.ceil(step / scale)));
  const between = (i: number, j: number) =>
    i <= 2 && j <= 2
      ? triangle((s) => triangle((t) => g(Math.hypot((i + s) * dx, (j + t) * dy)) - 1, dy), dx)
      : g(Math.hypot(i * dx, j * dy)) - 1;
  const convolve = convolver(cells, Math.ceil(reach / dx), Math.ceil(reach / dy), between);
  const image = new Float64Array(cells.nx * cells.ny);
  return masses.map((column) => {
    inside.forEach((cell, row) => image[cell] = column[row]);
    const spread = take(convolve(image), inside);
    return masses.map((other) => dot(other, spread));
  });
}

/**
 * Cells that are wider than the window's corridors or pieces spread its area too thinly, and so hide
 * close pairs. This is the factor by which they understate the excess variance of the plain count.
 */
export function hiddenByCells(window: Window, design: Design, formula: PairFormula): number {
  const side = shorterSide(window);
  const step = Math.max(stepX(design.cells), stepY(design.cells));
  if (window.shape === "rectangle" || step < Math.max(side / 4, formula.scale)) return 1;
  const reach = rangeOf(design, formula);
  const share = overlapShare(window, reach);
  const exact = window.area *
    integral((d) => 2 * Math.PI * d * (formula.g(d) - 1) * share(d), 0, reach, 64);
  return exact / excessVariance(design, [design.area], formula)[0][0];
}
