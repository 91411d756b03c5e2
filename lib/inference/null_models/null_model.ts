// A null model turns the data and a seed into other data, as the null hypothesis could have made them.
import type { Replicate } from "../../parallel/task.ts";
import { type Pattern, select } from "../../pattern/pattern.ts";
import { canonicalOrder as orderByPlace } from "../../pattern/strata.ts";
import type { Weighted } from "../../statistic/pairs/weighting.ts";
import type { SummaryCurve } from "../../statistic/statistic.ts";
import type { Rule } from "../../value/check.ts";
import type { WarningSource } from "../../value/warning.ts";
import type { Slice } from "../ranking/measures.ts";

/** What is being tested. It travels to the workers, so it is plain data. */
export interface Tested<Options = object> {
  /** The observed curves. */
  readonly curves: readonly SummaryCurve[];
  /** Their pattern or intensity, or the two of a cross statistic. */
  readonly inputs: readonly Weighted[];
  /** The null model's own options, as the user gave them. */
  readonly options: Options;
}

/** One data set under the null hypothesis. */
export interface Draw {
  /** A pattern in place of each input. */
  readonly patterns: readonly Pattern[];
  /** The share of the window that they cover, if not all. Their curve is the noisier for it. */
  readonly share?: number;
  /** For a model with fitted parameters, where the data set stands among them. */
  readonly position?: Position;
  /** Draws a further data set from the model that was fitted to this one. */
  second?(): Draw;
}

/** The parameters that a data set was simulated with, and those that were fitted to it. */
export interface Position {
  readonly truth: readonly number[];
  readonly estimate: readonly number[];
}

/** The curves of one draw, with what else the null model said of it. */
export interface Simulation {
  readonly curves: readonly Float64Array[];
  readonly share: number;
  readonly position?: Position;
  readonly second?: Simulation;
}

/** What the envelope test needs to know of a null model. */
export interface NullModelDefinition<Options = object> {
  /** The null hypothesis, in words that follow "against". */
  describe(options: Options): string;
  /** The options of `envelopeTest` that only this null model takes. */
  readonly rules?: Readonly<Record<string, Rule>>;
  /** The curves that stand for a pattern or an intensity, if not its L function. */
  defaultCurves?(data: unknown): SummaryCurve[] | undefined;
  /** Those of its options that follow from the first argument and from the curves' inputs. */
  defaultOptions?(given: readonly unknown[]): object;
  /** Does the work that all draws share, and throws if the null model does not apply. */
  prepare(tested: Tested<Options>): (replicate: Replicate) => Draw;
  /** The values at each distance, the observed first, if simulations must be adjusted to be like the data. */
  comparable?(tested: Tested<Options>, simulations: readonly Simulation[]): Slice[];
  /** Doubts whether it suits these data. */
  warnings?(tested: Tested<Options>): WarningSource;
}

/**
 * The indices of the points by place, and those in one place by what else is known of them. A null
 * model that starts from this order gives the same draws however the rows of the data were sorted.
 */
export function canonicalOrder(
  { x, y, type, columns = {} }: Pick<Pattern, "x" | "y" | "type" | "columns">,
): number[] {
  const others = [type ?? [], ...Object.keys(columns).sort().map((name) => columns[name])];
  return [...orderByPlace({ x, y }, others)];
}

/** The pattern with its points in that order. */
export function inCanonicalOrder(points: Pattern): Pattern {
  return select(points, canonicalOrder(points));
}
