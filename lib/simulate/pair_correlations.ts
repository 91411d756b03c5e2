import { correlationOf, type Covariance } from "../numeric/covariance.ts";
import { integral } from "../numeric/quadrature.ts";
import type { Model } from "./process.ts";

/** A pair correlation g(r), and the distance over which it changes. Any jump or kink lies at a multiple. */
export interface PairFormula {
  g(r: number): number;
  readonly scale: number;
}

/** The share of a disc that a copy of it covers when moved by `t` radii. */
function discOverlap(t: number): number {
  return t >= 2 ? 0 : 2 / Math.PI * (Math.acos(t / 2) - t / 2 * Math.sqrt(1 - t * t / 4));
}

function covarianceOf(field: Covariance | undefined): (r: number) => number {
  const correlation = field && correlationOf(field);
  return (r) => correlation ? (field.variance ?? 1) * correlation(r) : 0;
}

/** The pair correlation between the types numbered `a` and `b`, if the process has a formula for it. */
export function pairFormula(process: Model, a = 0, b = 0): PairFormula | undefined {
  switch (process.model) {
    case "poisson":
      return { g: () => 1, scale: Infinity };
    case "binomial":
      return { g: () => 1 - 1 / Math.max(1, process.count), scale: Infinity };
    case "thomas": {
      const { parentIntensity, sigma } = process;
      return {
        g: (r) =>
          1 + Math.exp(-((r / sigma) ** 2) / 4) / (4 * Math.PI * sigma ** 2 * parentIntensity),
        scale: sigma,
      };
    }
    case "maternCluster": {
      const { parentIntensity, radius } = process;
      return {
        g: (r) => 1 + discOverlap(r / radius) / (Math.PI * radius ** 2 * parentIntensity),
        scale: radius,
      };
    }
    case "maternII": {
      // Stoyan and Stoyan (1985), in units of one disc's area.
      const { radius } = process;
      const mean = process.proposalIntensity * Math.PI * radius ** 2;
      const single = -Math.expm1(-mean);
      const both = (union: number) =>
        2 * (union * single + Math.expm1(-mean * union)) / (union * (union - 1) * single ** 2);
      return {
        g: (r) => r <= radius ? 0 : mean === 0 ? 1 : both(2 - discOverlap(r / radius)),
        scale: radius,
      };
    }
    case "determinantal":
      return { g: (r) => -Math.expm1(-2 * (r / process.scale) ** 2), scale: process.scale };
    case "lgcp": {
      const covariance = covarianceOf(process);
      return { g: (r) => Math.exp(covariance(r)), scale: process.scale };
    }
    case "bivariateLgcp": {
      const { shared, loadings, own } = process;
      const common = covarianceOf(shared);
      const apart = covarianceOf(a === b ? own[a] : undefined);
      return {
        g: (r) => Math.exp(loadings[a] * loadings[b] * common(r) + apart(r)),
        scale: Math.min(...[shared, ...own].map(({ scale }) => scale)),
      };
    }
    case "productShotNoise": {
      const { firstIntensity, strength, scale } = process;
      const bump = (r: number) => Math.exp(-((r / scale) ** 2) / 2);
      const ofSecond = (r: number) =>
        Math.exp(firstIntensity * strength ** 2 * Math.PI * scale ** 2 * Math.sqrt(bump(r)));
      return { g: a !== b ? (r) => 1 + strength * bump(r) : a === 0 ? () => 1 : ofSecond, scale };
    }
    default:
      return undefined;
  }
}

/** K(r) = ∫ 2πs·g(s) ds at increasing distances, on panels of an eighth of the scale. */
export function kOfFormula({ g, scale }: PairFormula, r: Float64Array): Float64Array {
  const step = Math.min(scale / 8, Number.MAX_VALUE);
  const ring = (s: number) => 2 * Math.PI * s * g(s);
  const MOST_PANELS = 800;
  let panels = 0;
  let total = 0;
  return r.map((distance) => {
    for (; (panels + 1) * step <= distance && panels < MOST_PANELS; panels++) {
      total += integral(ring, panels * step, (panels + 1) * step);
    }
    return total + integral(ring, panels * step, distance);
  });
}
