import { chiSquaredTail, normalCdf } from "../../numeric/distributions.ts";
import { eachNeighbourhood, indexPairs } from "../../pattern/pairs.ts";
import { checkPoints, type Pattern } from "../../pattern/pattern.ts";
import { splitByType } from "../../pattern/edit/split_by_type.ts";
import { tolerance } from "../../geometry/window.ts";
import { bandsOf, speciesOf } from "../../statistic/ohser/clumping.ts";
import { momentsOf } from "../../statistic/ohser/count_covariance.ts";
import { ringChances, ringsAt } from "../../statistic/ohser/rings.ts";
import { checkOptions, flag, fraction, oneOf, positive } from "../../value/check.ts";
import { counted, formatNumber, percent, tabulated, withUnit } from "../../value/format.ts";
import { defineKind, type Value } from "../../value/kind.ts";
import { warningsOf } from "../../value/warning.ts";
import { FEW_PAIRS } from "./independence.ts";
import { detectableShift } from "./power_model.ts";
import { adjustedPValues } from "../ranking/adjust.ts";

/** Options of {@linkcode screenPairs}. */
export interface ScreenOptions {
  /** The distance within which neighbours count. Default: where a point has 30 of any type. */
  readonly r?: number;
  /** The level, for the adjusted p-values and for the detectable effect of one test. Default: 0.05. */
  readonly alpha?: number;
  /** The power at which an effect counts as detectable. Default: 0.8. */
  readonly power?: number;
  /** The smallest effect of interest. A pair that could not show it is "cannot tell". Default: 0.25. */
  readonly relevant?: number;
  /** Holm's control of any false discovery (the default), or Benjamini and Hochberg's of their share. */
  readonly multiplicity?: "holm" | "fdr";
  /** Whether variances allow for each species' own clustering. Default: true. */
  readonly clustering?: boolean;
}

/** One pair of types in a screen. */
export type ScreenRow = {
  /** The two types. */
  from: string;
  to: string;
  /** The pairs within r that were counted, and that independence expects. */
  pairs: number;
  expected: number;
  /** Their ratio, less 1: 0.2 is a fifth more neighbours than by chance. */
  effect: number;
  pValue: number;
  adjustedPValue: number;
  /** The smallest effect that these counts could have shown. */
  detectable: number;
  /** Whether there are too few pairs for the p-value to be more than a guide. */
  fewPairs: boolean;
  verdict: "together" | "apart" | "independent" | "cannot tell";
};

/** Tests of independence for all pairs of types. */
export interface Screen extends Value {
  /** Always "screen". */
  readonly kind: "screen";
  /** The types. */
  readonly types: readonly string[];
  /** One row for each pair. */
  readonly rows: readonly ScreenRow[];
  /** The choices that were made. */
  readonly options: Required<ScreenOptions>;
  /** The unit of r. */
  readonly unit?: string;
}

const MOST_TYPES = 2000;

const make = defineKind<Screen>("screen", {
  lines: ({ types, rows, options: { r, relevant }, unit }) => [
    `Screen of ${counted(rows.length, "pair")} of ${counted(types.length, "type")}, within ` +
    `${withUnit(r, unit)}`,
    `${
      [...Map.groupBy(rows, ({ verdict }) => verdict)].map(([verdict, some]) =>
        `${formatNumber(some.length, 15)} ${verdict}`
      ).join(", ")
    }; an effect of ${percent(relevant)} counts as relevant`,
    ...tabulated(
      rows.toSorted((a, b) => a.pValue - b.pValue).map((
        { from, to, effect, detectable, adjustedPValue, verdict },
      ) => ({
        from,
        to,
        effect: formatNumber(effect, 2),
        detectable: formatNumber(detectable, 2),
        adjustedPValue: formatNumber(adjustedPValue, 2),
        verdict,
      })),
      15,
    ),
  ],
  rows: ({ rows }) => rows.map((row) => ({ ...row })),
});

/**
 * Tests every pair of types for independence by the cross K at one distance, and tells
 * "independent" from "cannot tell". One pass over the close pairs counts all of them.
 *
 * @example
 * ```ts
 * import { loadLansing, screenPairs } from "../../../mod.ts";
 * screenPairs((await loadLansing()).trees, { r: 0.05 }).rows;
 * ```
 */
export function screenPairs(points: Pattern, options: ScreenOptions = {}): Screen {
  const action = "screen the pairs of types";
  checkPoints(action, points, 2);
  checkOptions(action, options, {
    r: positive,
    alpha: fraction,
    power: fraction,
    relevant: positive,
    multiplicity: oneOf("holm", "fdr"),
    clustering: flag,
  });
  const { window } = points;
  const parts = Object.entries(splitByType(points));
  const types = parts.map(([name]) => name);
  const bands = bandsOf(window);
  if (types.length < 2 || types.length > MOST_TYPES) {
    throw new RangeError(
      `Cannot ${action}: there are ${counted(types.length, "type")}, and it takes from 2 ` +
        `to ${MOST_TYPES}. Check the types, or pool them with relabel`,
    );
  }
  const {
    r = Math.min(bands.at(-1)![1] / 2, Math.sqrt(30 * window.area / (Math.PI * points.x.length))),
    alpha = 0.05,
    power = 0.8,
    relevant = 0.25,
    multiplicity = "holm",
    clustering = true,
  } = options;
  const { means: [chance], covariance } = momentsOf(window, ringsAt(action, window, [r]), bands);
  const chances = ringChances(window, bands);
  const shift = detectableShift(action, alpha, power);
  const species = parts.map(([, part]) =>
    clustering ? speciesOf(part, bands, chances) : { count: part.x.length }
  );
  const counts = crossCounts(points, types, r + tolerance(window));

  const tests = types.flatMap((to, j) =>
    types.slice(0, j).map((from, i) => {
      const pairs = counts[i * types.length + j] + counts[j * types.length + i];
      const expected = chance * species[i].count * species[j].count;
      const worth = chance ** 2 / covariance(0, 0, species[i], species[j]);
      return {
        from,
        to,
        pairs,
        expected,
        effect: pairs / expected - 1,
        pValue: countPValue(pairs, expected, worth),
        detectable: shift / Math.sqrt(worth),
        fewPairs: worth < FEW_PAIRS,
      };
    })
  );
  const adjusted = adjustedPValues(Float64Array.from(tests, ({ pValue }) => pValue), multiplicity);
  const rows = tests.map((test, k): ScreenRow => {
    // A pair that only the adjustment keeps from being significant has not been shown to be independent.
    const verdict = adjusted[k] <= alpha
      ? (test.effect > 0 ? "together" : "apart")
      : test.detectable <= relevant && test.pValue > alpha
      ? "independent"
      : "cannot tell";
    return { ...test, adjustedPValue: adjusted[k], verdict };
  });
  const few = rows.filter(({ fewPairs }) => fewPairs).length;
  return make({
    types,
    rows,
    options: { r, alpha, power, relevant, multiplicity, clustering },
    ...window.unit && { unit: window.unit },
    warnings: warningsOf(
      points,
      few > 0 &&
        `${counted(few, "pair has", "pairs have")} too few neighbours for a good ` +
          "approximation (see fewPairs). Confirm any of those with independenceTest",
    ),
  });
}

/** The close pairs between each two types, split in no set way between the two cells of the matrix. */
function crossCounts(points: Pattern, types: readonly string[], reach: number): Float64Array {
  const grid = indexPairs(points, reach);
  const numbers = new Map(types.map((name, k) => [name, k]));
  const codes = grid.order.map((i) => numbers.get(points.type![i])!);
  const counts = new Float64Array(types.length ** 2);
  eachNeighbourhood(grid, grid, (i, { count, index }) => {
    for (let k = 0, row = codes[i] * types.length; k < count; k++) counts[row + codes[index[k]]]++;
  });
  return counts;
}

/**
 * From the count's mean and variance, by whichever is the heavier in each tail: a gamma distribution
 * above, and a Gaussian below. Adjusting for many tests leans on the far tails.
 */
function countPValue(pairs: number, expected: number, shape: number): number {
  const above = pairs === 0 ? 1 : chiSquaredTail(2 * shape * (pairs - 0.5) / expected, 2 * shape);
  const below = normalCdf(((pairs + 0.5) / expected - 1) * Math.sqrt(shape));
  return Math.min(1, 2 * Math.max(Number.MIN_VALUE, Math.min(above, below)));
}
