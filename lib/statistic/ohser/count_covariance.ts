// The covariance of the counts of cross pairs in two rings, for independent species with fixed
// numbers (Rajala, Olhede and Murrell 2019, supplement A.3). A count splits into what each species'
// nearness to the edge adds, and what their meetings add. Own clustering adds a term to each part.
import { integral } from "../../numeric/quadrature.ts";
import { dot } from "../../numeric/summaries.ts";
import type { Cells } from "../../geometry/cells.ts";
import { stepX, stepY } from "../../geometry/grid.ts";
import { createCache } from "../../value/cache.ts";
import type { Window } from "../../geometry/window.ts";
import {
  cellOverlaps,
  circleMean,
  correlateCells,
  interpolated,
  lagsTo,
  overlapShare,
} from "../../geometry/overlap.ts";
import type { Species } from "./clumping.ts";
import { coverageOf } from "./coverage.ts";
import { type Ring, ringArea, ringChances, ringOverlap } from "./rings.ts";

/** The moments of the share of all cross pairs that falls in each ring. */
export interface CountMoments {
  readonly means: Float64Array;
  covariance(k: number, l: number, first: Species, second: Species): number;
}

/** What a pair of one species in each band adds at the edge, with a single point, and with such a pair. */
interface BandTerms {
  readonly edge: Float64Array;
  readonly single: Float64Array;
  readonly paired: readonly Float64Array[];
}

const plans = createCache<Window, CountMoments>();

/** Plans the geometry once, so that any number of pairs of species cost almost nothing. */
export function momentsOf(
  window: Window,
  rings: readonly Ring[],
  bands: readonly Ring[] = [],
): CountMoments {
  return plans(window, JSON.stringify([rings, bands]), () => countMoments(window, rings, bands));
}

function countMoments(
  window: Window,
  rings: readonly Ring[],
  bands: readonly Ring[],
): CountMoments {
  const means = ringChances(window, rings);
  const { cells, shares } = coverageOf(window, rings);
  const { area } = window;
  const bandChances = bands.length > 0 ? ringChances(window, bands) : undefined;
  // a₂ − a₁ is a small difference of large terms, so it is taken as a covariance on one grid.
  const centred = shares.map((share) => {
    const mean = dot(share, cells.area) / area;
    return share.map((value) => value - mean);
  });
  const masses = centred.map((values) => values.map((value, cell) => value * cells.area[cell]));

  const poissonTerms = (k: number, l: number) => {
    const inner = Math.max(rings[k][0], rings[l][0]);
    const outer = Math.min(rings[k][1], rings[l][1]);
    return {
      edge: dot(masses[k], centred[l]) / area,
      meeting: (inner < outer ? ringChances(window, [[inner, outer]])[0] : 0) - means[k] * means[l],
    };
  };

  const plain = new Map<number, ReturnType<typeof poissonTerms>>();
  const clumped = new Map<number, BandTerms>();
  return {
    means,
    covariance(k, l, first, second) {
      const key = Math.min(k, l) * rings.length + Math.max(k, l);
      const { edge, meeting } = plain.getOrInsertComputed(key, () => poissonTerms(k, l));
      const [n1, n2] = [first.count, second.count];
      const poisson = ((n1 + n2 - 2) * edge + meeting) / (n1 * n2);
      if (!bandChances || (!first.excess && !second.excess)) return poisson;
      // The number of a point's neighbours of its own species in each band, beyond chance.
      const terms = clumped.getOrInsertComputed(
        key,
        () =>
          bandTerms(
            window,
            cells,
            bands,
            [rings[k], rings[l]],
            [masses[k], masses[l]],
            means[k] * means[l],
          ),
      );
      const [u, v] = [first, second].map(({ count, excess }) =>
        bandChances.map((chance, b) => (count - 1) * chance * (excess?.[b] ?? 0))
      );
      const atEdge = (n2 - 1) * dot(u, terms.edge) + (n1 - 1) * dot(v, terms.edge);
      const met = dot(u, terms.single) + dot(v, terms.single) +
        dot(u, terms.paired.map((row) => dot(row, v)));
      const total = poisson + (atEdge + met) / (n1 * n2);
      // Noise in the pair correlation of a few points must not make a variance vanish.
      return k === l ? Math.max(total, poisson / 4) : total;
    },
  };
}

/** `masses` are the two rings' centred shares times the cells' areas, and `both` the product of their means. */
function bandTerms(
  window: Window,
  cells: Cells,
  bands: readonly Ring[],
  [ring, other]: readonly Ring[],
  masses: readonly Float64Array[],
  both: number,
): BandTerms {
  const { area } = window;
  const reach = bands.at(-1)![1];
  const span = ring[1] + other[1];
  const lags = lagsTo(cells, reach);
  const middles = bands.map(([inner, outer]) => Math.sqrt((inner ** 2 + outer ** 2) / 2));
  const [products, overlaps] = [
    correlateCells(cells, masses[0], masses[1], lags),
    cellOverlaps(cells, lags),
  ]
    .map((table) => interpolated(table, lags, stepX(cells), stepY(cells)));
  // Three or four points leave the window about as often as two that are their joint spread apart.
  const inside = overlapShare(window, Math.hypot(span, reach, reach));
  const typical = Math.min(ring[1], other[1]) * 2 / 3;
  const own = middles.map(inside);
  const shared = (d: number) => 2 * Math.PI * d * ringOverlap(ring, other, d);
  return {
    edge: Float64Array.from(
      middles,
      (d) => circleMean(products, d) / circleMean(overlaps, d) || 0,
    ),
    single: Float64Array.from(bands, (band, b) => {
      const mean = band[0] < span
        ? integral(shared, band[0], Math.min(span, band[1]), 2) / ringArea(band)
        : 0;
      return mean / area * inside(Math.hypot(typical, middles[b])) / own[b] - both;
    }),
    paired: bands.map((first, b) =>
      Float64Array.from(bands, (second, c) => {
        const from = Math.max(0, first[0] - second[1], second[0] - first[1]);
        const to = Math.min(span, first[1] + second[1]);
        const mean = from < to
          ? integral((d) => shared(d) * ringOverlap(first, second, d), from, to, 4) /
            (ringArea(first) * ringArea(second))
          : 0;
        return (mean &&
          mean / area * inside(Math.hypot(typical, middles[b], middles[c])) / (own[b] * own[c])) -
          both;
      })
    ),
  };
}
