// Notices the two situations in which the shift test of a numeric covariate misleads. It looks at
// sums over a few blocks and bins, so that a sound test costs hardly more than it did without.
import { type Field, nameOf } from "../field/field.ts";
import type { Raster } from "../field/raster.ts";
import { stepX, stepY } from "../geometry/grid.ts";
import { dot, mean, sum } from "../numeric/summaries.ts";
import type { Pattern } from "../pattern/pattern.ts";
import type { ResidualCells } from "../residual/residuals.ts";
import { codeOf } from "../value/error.ts";
import { type Warning, warning } from "../value/warning.ts";
import { fitNuisance, testShapes } from "./effect/any_shape.ts";
import { landscapeOf, sampleOf } from "./effect/sample.ts";

/** A shift test, as the checks see it. All three rasters have the same cells. */
export interface Shifted {
  readonly pattern: Pattern;
  readonly covariate: Field;
  readonly nuisance: readonly Field[];
  /** The covariate as it was given. */
  readonly raster: Raster;
  /** The covariate as it was shifted, which may have been adjusted. */
  readonly shifted: Raster;
  /** The raw residuals. */
  readonly residuals: ResidualCells;
}

/** Slow variation is judged across this share of the side of a square with the window's area. */
const REACH = 1 / 12;
/** The correlations at that distance above which a covariate is smooth, and clusters are wide. */
const SMOOTH = 0.6;
const WIDE = 0.44;
/** A bend is worth testing if its squared score is this many times the variance between blocks. */
const NOTABLE = 6;
const BINS = 32;

export function shiftWarnings(test: Shifted): (Warning | false)[] {
  const { shifted, pattern } = test;
  const name = nameOf(test.covariate);
  const reach = REACH * Math.sqrt(pattern.window.area);
  const [across, up] = [stepX(shifted), stepY(shifted)].map((step) =>
    Math.max(1, Math.round(reach / step + 1e-6))
  );
  const isSmooth = correlationAt(shifted, across, up) > SMOOTH;
  // A few hundred points are enough to see whether a closer look is needed.
  const stride = Math.max(1, Math.min(4, Math.floor(pattern.x.length / 300)));
  if (!isSmooth && bendScore(binSums(test, stride)) < NOTABLE) return [];
  const bins = binSums(test, 1);
  const blocks = blockResiduals(test, bins, across, up);
  const dispersion = mean(blocks.values.filter((_, k) => blocks.area[k] > 0).map((r) => r * r));
  return [
    isSmooth && dispersion > 2 && correlationAt(blocks, 1, 1) > WIDE && warning(
      "wide-clusters",
      `the points form wide clusters and ${name} varies as slowly, so the shifts hold few ` +
        "independent comparisons and the test rejects too often. Use covariateEffect",
    ),
    bendScore(bins) > NOTABLE * dispersion && hasBend(test) && warning(
      "not-monotone",
      `the density of the points rises and falls with ${name}, as in a niche, and the shift test ` +
        "sees only a steady rise or fall. Use covariateEffect",
    ),
  ];
}

/** Values on a grid, which count where their area is positive. */
type Image = Pick<Raster, "nx" | "ny" | "area" | "values" | "mean">;

/** The correlation of an image with itself so many cells away along the axes, from a sample of cells. */
function correlationAt({ nx, ny, area, values, mean }: Image, across: number, up: number): number {
  const stride = Math.ceil(Math.sqrt(nx * ny / 1000));
  let products = 0;
  let squares = 0;
  for (let row = 0; row < ny; row += stride) {
    for (let column = 0; column < nx; column += stride) {
      const cell = row * nx + column;
      for (let axis = 0; axis < 2 && area[cell] > 0; axis++) {
        const other = cell + (axis === 0 ? across : up * nx);
        if ((axis === 0 ? column + across >= nx : row + up >= ny) || area[other] === 0) continue;
        const here = values[cell] - mean;
        const there = values[other] - mean;
        products += 2 * here * there;
        squares += here * here + there * there;
      }
    }
  }
  return products / squares;
}

/** The residuals and the expected points, in bins of the covariate. */
interface Bins {
  readonly residuals: Float64Array;
  readonly expected: Float64Array;
}

/** From one row of cells in every `stride`. */
function binSums({ raster, residuals: { masses, counts } }: Shifted, stride: number): Bins {
  const { values, area, low, high, nx, ny } = raster;
  const residuals = new Float64Array(BINS);
  const expected = new Float64Array(BINS);
  const perBin = (BINS - 0.5) / (high - low);
  for (let row = Math.min(ny - 1, stride >> 1); row < ny; row += stride) {
    for (let cell = row * nx; cell < (row + 1) * nx; cell++) {
      if (area[cell] === 0) continue;
      const bin = (values[cell] - low) * perBin | 0;
      residuals[bin] += masses[cell];
      expected[bin] += counts[cell] - masses[cell];
    }
  }
  return { residuals, expected };
}

/** The squared score of a hump or a wave for independent points, or 0 if that of a slope is larger. */
function bendScore({ residuals, expected }: Bins): number {
  const total = sum(expected);
  let below = 0;
  const ranks = expected.map((mass) => (2 * (below += mass) - mass) / total - 1);
  const polynomials = [
    ranks,
    ranks.map((u) => 3 * u * u - 1),
    ranks.map((u) => u * (5 * u * u - 3)),
  ];
  const [slope, hump, wave] = polynomials.map((values) => {
    const centre = dot(values, expected) / total;
    const centred = values.map((value) => value - centre);
    return dot(centred, residuals) ** 2 / dot(centred.map((value) => value * value), expected) || 0;
  });
  return Math.max(hump, wave) > slope ? Math.max(hump, wave) : 0;
}

/**
 * Pearson residuals in blocks of cells. The covariate's own effect is taken out first, since that
 * of a smooth covariate would pass for wide clusters.
 */
function blockResiduals(
  { raster, residuals: { masses, counts } }: Shifted,
  bins: Bins,
  across: number,
  up: number,
): Image {
  const { values, area, low, high } = raster;
  const nx = Math.ceil(raster.nx / across);
  const ny = Math.ceil(raster.ny / up);
  const observed = new Float64Array(nx * ny);
  const expected = new Float64Array(nx * ny);
  const rates = bins.residuals.map((residual, bin) => 1 + residual / bins.expected[bin] || 0);
  const perBin = (BINS - 0.5) / (high - low);
  for (let row = 0, cell = 0; row < raster.ny; row++) {
    const first = Math.floor(row / up) * nx;
    for (let column = 0; column < nx; column++) {
      const end = row * raster.nx + Math.min(raster.nx, (column + 1) * across);
      let count = 0;
      let mass = 0;
      for (; cell < end; cell++) {
        if (area[cell] === 0) continue;
        count += counts[cell];
        mass += (counts[cell] - masses[cell]) * rates[(values[cell] - low) * perBin | 0];
      }
      observed[first + column] += count;
      expected[first + column] += mass;
    }
  }
  // A block in which next to nothing is expected has no residual worth the name.
  const room = expected.map((mass) => mass > 0.01 ? mass : 0);
  const pearson = room.map((mass, k) => mass > 0 ? (observed[k] - mass) / Math.sqrt(mass) : 0);
  return { nx, ny, area: room, values: pearson, mean: 0 };
}

/** Whether the test of `covariateEffect` finds a hump or a wave, with clustering allowed for. */
function hasBend({ pattern, covariate, nuisance }: Shifted): boolean {
  const action = "check the shape of the effect";
  try {
    const fields = [{ ...covariate, name: nameOf(covariate) }, ...nuisance];
    const landscape = landscapeOf(action, pattern.window, fields, undefined);
    const sample = sampleOf(action, pattern, landscape, undefined);
    const [term, ...others] = sample.terms;
    const [, ...bends] = testShapes(action, fitNuisance(action, sample, others), term).scores;
    return bends.slice(0, 2).some((score) => score && score.pValue <= 0.005);
  } catch (error) {
    // The shift test takes some input that this test refuses, and must still give its answer.
    if (codeOf(error) === undefined) throw error;
    return false;
  }
}
