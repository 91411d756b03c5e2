// The "exponential of a semicircle" with which points are spread (Barnett, Magland and af
// Klinteberg 2019).
import { createCache } from "../../value/cache.ts";

/** A bump that is `cells` wide, as one polynomial for each cell. */
export interface Bump {
  readonly cells: number;
  /** The cells, padded with empty ones to a multiple of four. */
  readonly padded: number;
  /** How fast it falls. */
  readonly beta: number;
  readonly degree: number;
  /** A row of `padded` coefficients for each power, the highest first. */
  readonly coefficients: Float64Array;
}

const bumps = createCache<typeof bumpFor, Bump>(16);

/**
 * The bump for an accuracy, on a grid that has `oversampling` nodes for each mode. For a point at t,
 * node floor(t) + c of the grid gets polynomial c at u = 1 − 2(t − floor(t)). So node i stands at the
 * position i + 1 − cells / 2.
 */
export function bumpFor(accuracy: number, oversampling: number): Bump {
  const cells = Math.ceil((3.4 - Math.log(accuracy)) / (Math.PI * Math.sqrt(1 - 1 / oversampling)));
  return bumps(bumpFor, `${cells} ${oversampling}`, () => {
    const beta = 0.976 * Math.PI * (1 - 0.5 / oversampling) * cells;
    const padded = 4 * Math.ceil(cells / 4);
    const degree = cells + 1;
    const coefficients = new Float64Array((degree + 1) * padded);
    for (let c = 0; c < cells; c++) {
      const bump = (u: number) =>
        Math.exp(beta * (Math.sqrt(1 - ((2 * c + u + 1) / cells - 1) ** 2) - 1));
      interpolant(bump, degree).forEach((value, power) =>
        coefficients[(degree - power) * padded + c] = value
      );
    }
    return { cells, padded, beta, degree, coefficients };
  });
}

/** The powers' coefficients of the polynomial through Chebyshev's nodes on [−1, 1]. */
function interpolant(f: (u: number) => number, degree: number): Float64Array {
  const n = degree + 1;
  const powers = new Float64Array(n);
  let before = new Float64Array(n);
  let chebyshev = new Float64Array(n);
  chebyshev[0] = 1;
  for (let k = 0; k < n; k++) {
    let weight = 0;
    for (let node = 0; node < n; node++) {
      const angle = Math.PI * (node + 0.5) / n;
      weight += f(Math.cos(angle)) * Math.cos(k * angle) * (k === 0 ? 1 : 2) / n;
    }
    for (let power = 0; power < n; power++) powers[power] += weight * chebyshev[power];
    const next = before.map((old, power) => (k === 0 ? 1 : 2) * (chebyshev[power - 1] ?? 0) - old);
    [before, chebyshev] = [chebyshev, next];
  }
  return powers;
}

const factorTables = createCache<typeof unspreadFactors, Float64Array>(16);

/** What undoes the bump on a grid of `size` nodes, for the modes 0 to `most`, as complex numbers. */
export function unspreadFactors({ cells, beta }: Bump, size: number, most: number): Float64Array {
  return factorTables(unspreadFactors, `${beta} ${size} ${most}`, () => {
    // In terms of the angle on the semicircle the bump is smooth, and the midpoint rule converges fast.
    const nodes = 2 * cells + 4;
    const step = Math.PI / 2 / nodes;
    const integrals = new Float64Array(most + 1);
    for (let node = 0; node < nodes; node++) {
      const angle = (node + 0.5) * step;
      const rate = Math.PI * cells * Math.sin(angle) / size;
      const weight = cells * step * Math.cos(angle) *
        Math.exp(beta * (Math.cos(angle) - 1));
      for (let mode = 0; mode <= most; mode++) integrals[mode] += weight * Math.cos(rate * mode);
    }
    const factors = new Float64Array(2 * most + 2);
    integrals.forEach((integral, mode) => {
      const phase = Math.PI * mode * (cells - 2) / size;
      factors[2 * mode] = Math.cos(phase) / integral;
      factors[2 * mode + 1] = Math.sin(phase) / integral;
    });
    return factors;
  });
}
