import { extent, linspace } from "../numeric/summaries.ts";
import { aDistanceGrid, defaultReach, farDistanceWarning } from "../geometry/distances.ts";
import { height, width } from "../geometry/window.ts";
import { describeQuestion } from "../spectral/question.ts";
import type { Route } from "../spectral/rings.ts";
import { ofKind, type Rule } from "../value/check.ts";
import { counted, formatNumber, withUnit } from "../value/format.ts";
import { defineKind, type Fields, givenWarnings, type Value } from "../value/kind.ts";
import { warningsOf } from "../value/warning.ts";
import {
  patternOf,
  varies,
  type Weighted,
  type Weighting,
  type WeightingOptions,
  weightingRules,
} from "./pairs/weighting.ts";
import { supportedDistance } from "../geometry/shape.ts";

/** What every curve takes. */
export interface CurveOptions extends WeightingOptions {
  /**
   * Increasing distances. Default: 513 from 0 to a quarter of the window's shorter side, or to where
   * a point has about 1,000 neighbours.
   */
  readonly r?: ArrayLike<number>;
}

/** A second-order summary, as a function of distance. */
export interface Curve extends Value {
  /** Always "curve". */
  readonly kind: "curve";
  /** Ripley's K, its root L, or the pair correlation g. */
  readonly statistic: "K" | "L" | "g";
  /** The distances. */
  readonly r: Float64Array;
  /** The estimate at each. */
  readonly value: Float64Array;
  /** What independent points would give. */
  readonly theoretical: Float64Array;
  /** The pattern or intensity that it was computed from, or the two of a cross statistic. */
  readonly inputs: readonly Weighted[];
  /** Every choice that was made. Passed as options, they give this estimator again. */
  readonly options: Required<WeightingOptions> & {
    readonly correction?: "translation" | "border" | "ripley";
    readonly bandwidth?: number;
    readonly divisor?: "r" | "d";
  };
}

/** A curve of two types, once others are accounted for. */
export interface PartialCurve extends Omit<Curve, "statistic" | "options"> {
  /** As for any curve, or the covariance C over a disc. */
  readonly statistic: Curve["statistic"] | "C";
  /** Every choice that was made. */
  readonly options: {
    readonly between: readonly [string, string];
    readonly given: readonly string[];
    readonly route: Route;
    readonly debias: boolean;
    readonly tapers: number;
    readonly maxWavenumber: number;
  };
}

/** An ordinary or a partial curve. */
export type AnyCurve = Curve | PartialCurve;

export const aCurve: Rule = ofKind("curve", "a curve (see kFunction and pairCorrelation)");
export const curveRules: Record<keyof CurveOptions, Rule> = { r: aDistanceGrid, ...weightingRules };

export function curveName({ statistic, inputs, options }: AnyCurve): string {
  const name = statistic === "g" ? "pair correlation" : `${statistic} function`;
  const prefix = "given" in options && options.given.length > 0
    ? "Partial"
    : inputs.length === 2 && "Cross";
  return prefix ? `${prefix} ${name}` : name[0].toUpperCase() + name.slice(1);
}

/** The name, and whose curve it is. */
export function curveTitle(curve: AnyCurve): string {
  const { options, inputs } = curve;
  return `${curveName(curve)} of ${
    "given" in options
      ? describeQuestion(options.between, options.given)
      : `${inputs.map((input) => formatNumber(patternOf(input).x.length, 15)).join(" and ")} points`
  }`;
}

export function describeEstimator({ inputs, options }: AnyCurve): string {
  if ("given" in options) {
    return `${options.route} route${
      options.debias ? "" : ", not debiased"
    }, ${options.tapers} tapers, ` +
      `wavenumbers up to ${formatNumber(options.maxWavenumber, 3)}`;
  }
  const { weighting, isotropic, leaveOut, renormalise, correction = "translation", bandwidth } =
    options;
  const isKernel = inputs.some((input) => varies(input) && input.method === "kernel");
  return [
    inputs.some(varies) ? `${weighting} weights` : "homogeneous",
    correction !== "translation"
      ? `${correction === "ripley" ? "Ripley's" : correction} correction`
      : isotropic
      ? "isotropic"
      : "translation correction",
    isKernel && leaveOut && "leave-out",
    renormalise && "renormalised",
    bandwidth && `half-width ${withUnit(bandwidth, unitOf({ inputs }))}`,
  ].filter(Boolean).join(", ");
}

export function unitOf({ inputs }: Pick<Curve, "inputs">): string | undefined {
  return patternOf(inputs[0]).window.unit;
}

export const makeCurve = defineKind<AnyCurve>("curve", {
  lines(curve) {
    const { r, value, theoretical, inputs, statistic } = curve;
    const shown = [...new Set([0.1, 0.4, 1].map((share) => Math.round(share * (r.length - 1))))];
    return [
      `${curveTitle(curve)}, at ${counted(r.length, "distance")}: ${describeEstimator(curve)}`,
      ...new Set(inputs.filter(varies).map(({ description }) => `intensity: ${description}`)),
      ...shown.map((i) =>
        `${statistic}(${withUnit(r[i], unitOf(curve))}) = ${formatNumber(value[i])}, against ` +
        `${formatNumber(theoretical[i])} for independent points`
      ),
    ];
  },
  rows: ({ r, value, theoretical }) =>
    Array.from(r, (_, i) => ({ r: r[i], value: value[i], theoretical: theoretical[i] })),
});

/** The distances that were asked for, or the default ones. */
export function distancesOf(
  action: string,
  { patterns }: Weighting,
  given: ArrayLike<number> | undefined,
): Float64Array {
  const { window } = patterns[0];
  const diagonal = Math.hypot(width(window), height(window));
  if (!given) {
    return linspace(
      0,
      defaultReach(window, Math.max(...patterns.map(({ x }) => x.length))),
      513,
    );
  }
  if (extent(given)[1] < diagonal) return Float64Array.from(given);
  throw new RangeError(
    `Cannot ${action}: r reaches ${formatNumber(extent(given)[1])}, but no two places in the ` +
      `window are more than ${formatNumber(diagonal)} apart. Keep r below ` +
      `${formatNumber(supportedDistance(window))}, in the window's unit`,
  );
}

/**
 * Ends a curve before its first value that is not finite. That is an error if the user chose the
 * distances, and a warning if we did.
 */
export function finishCurve(action: string, curve: Fields<Curve>, chosen: boolean): Curve {
  const { r, value, theoretical, options } = curve;
  const { window } = patternOf(curve.inputs[0]);
  const end = value.findIndex((estimate) => !Number.isFinite(estimate));
  if (end < 0) {
    const far = farDistanceWarning(window, r.at(-1)!);
    return makeCurve({ ...curve, warnings: warningsOf(givenWarnings(curve), far) }) as Curve;
  }
  const why = `nothing can be estimated at r = ${formatNumber(r[end])}, where ${
    options.correction === "border"
      ? "no point lies that far inside the window"
      : curve.inputs.some(varies)
      ? "the window or the intensity leaves no room for a pair"
      : "the window leaves no room for a pair"
  }`;
  if (chosen || end < 2) {
    throw new RangeError(
      `Cannot ${action}: ${why}. Use smaller ` +
        `distances${curve.inputs.some(varies) ? ", or a smoother intensity" : ""}`,
    );
  }
  return makeCurve({
    ...curve,
    r: r.slice(0, end),
    value: value.slice(0, end),
    theoretical: theoretical.slice(0, end),
    warnings: warningsOf(givenWarnings(curve), `the curve ends early: ${why}`),
  }) as Curve;
}
