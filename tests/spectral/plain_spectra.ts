// The spectral matrix and its inversion, as plain sums.
import { integral } from "../../lib/numeric/quadrature.ts";
import { cellsOf } from "../../lib/geometry/cells.ts";
import { cellCentres } from "../../lib/geometry/grid.ts";

const sides = ({ x, y }) => [x[1] - x[0], y[1] - y[0]];

/** The value of each taper at a place. */
export function taperValues({ window, tapers: { waves, count, mixing } }, x, y) {
  const [across, up] = sides(window);
  const values = new Array(count).fill(0);
  for (let wave = 0; wave < waves.length / 2; wave++) {
    const sine = 2 / Math.sqrt(across * up) *
      Math.sin(Math.PI * waves[2 * wave] * (x - window.x[0]) / across) *
      Math.sin(Math.PI * waves[2 * wave + 1] * (y - window.y[0]) / up);
    if (mixing) { for (let m = 0; m < count; m++) values[m] += mixing[wave * count + m] * sine; }
    else values[wave] = sine;
  }
  return values;
}

/** Small cells of the window, as places with areas. */
export function windowCells(window, n = 160) {
  const cells = cellsOf(window, { x: window.x, y: window.y, nx: n, ny: n });
  const { x, y } = cellCentres(cells);
  return [...cells.area].map((mass, k) => [x[k], y[k], mass]).filter(([, , mass]) => mass > 0);
}

/** J for each taper, as [re, im], from places with masses. */
export function tapered(spectra, masses, i, j) {
  const { window } = spectra;
  const [across, up] = sides(window);
  const out = Array.from({ length: spectra.tapers.count }, () => [0, 0]);
  for (const [x, y, mass] of masses) {
    const phase = -2 * Math.PI * (i * (x - window.x[0]) / across + j * (y - window.y[0]) / up);
    taperValues(spectra, x, y).forEach((value, m) => {
      out[m][0] += mass * value * Math.cos(phase);
      out[m][1] += mass * value * Math.sin(phase);
    });
  }
  return out;
}

/** Σ a · conj(b). */
export function inner(a, b) {
  return a.reduce(
    ([re, im], [p, q], m) => [re + p * b[m][0] + q * b[m][1], im + q * b[m][0] - p * b[m][1]],
    [0, 0],
  );
}

/** What is left of a vector after Gram and Schmidt take others out of it. */
export function residualOf(vector, [first, ...rest]) {
  if (!first) return vector;
  const without = (v) => {
    const [re, im] = inner(v, first).map((part) => part / inner(first, first)[0]);
    return v.map((
      [p, q],
      m,
    ) => [p - re * first[m][0] + im * first[m][1], q - re * first[m][1] - im * first[m][0]]);
  };
  return residualOf(without(vector), rest.map(without));
}

/** ∫ density(s) · 2πs ds over a disc. */
export function overDisc(density, r) {
  return integral((s) => 2 * Math.PI * s * density(s), 0, r, 12);
}
