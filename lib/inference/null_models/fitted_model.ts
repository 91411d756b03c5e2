// The points come from some member of a fit's family: Poisson, cluster or Strauss.
import {
  isHomogeneous,
  type Member,
  parametersOf,
  refitMember,
  simulateMember,
} from "../../fit/family.ts";
import { aFit, type LogLinearFit } from "../../fit/fit.ts";
import { defaultReach } from "../../geometry/distances.ts";
import { samePlaces } from "../../geometry/points.ts";
import { linspace } from "../../numeric/summaries.ts";
import { lFunction } from "../../statistic/k_function.ts";
import { gFunction } from "../../statistic/neighbours/g_function.ts";
import { patternOf } from "../../statistic/pairs/weighting.ts";
import type { SummaryCurve } from "../../statistic/statistic.ts";
import { coded } from "../../value/error.ts";
import { slicesOf } from "../ranking/global_envelope.ts";
import type { Draw, NullModelDefinition, Simulation, Tested } from "./null_model.ts";
import { refitAdjustment } from "./refitted.ts";

/** The option of `envelopeTest` against "model". */
export interface FittedModelOptions {
  /** The fit that is tested, where the first argument is neither that fit nor a curve of it. */
  readonly fit?: LogLinearFit;
}

export const fittedModel: NullModelDefinition<FittedModelOptions> = {
  describe: ({ fit }) => `the ${fit!.description}`,
  rules: { fit: aFit },
  defaultCurves: (data) => aFit.accepts(data) ? summariesOf(data as LogLinearFit) : undefined,
  defaultOptions: (given) => ({ fit: given.find(aFit.accepts) as LogLinearFit | undefined }),
  prepare(tested) {
    const fit = checkedFit(tested);
    // The data are fitted by the very method that the simulations are.
    const fitted = refitMember(fit, fit.pattern);
    const drawFrom = (member: Member, seed: number): Draw & { readonly refit: Member } => {
      const points = simulateMember(fit, member, seed);
      const refit = refitMember(fit, points);
      const position = { truth: parametersOf(fit, member), estimate: parametersOf(fit, refit) };
      return { patterns: [points], position, refit };
    };
    // Given their number, uniform points have nothing left to estimate, and the test is exact.
    const isExact = parametersOf(fit, fitted).length === 0;
    return ({ nextSeed }) => {
      const { refit, ...first } = drawFrom(fitted, nextSeed());
      return isExact ? first : { ...first, second: () => drawFrom(refit, nextSeed()) };
    };
  },
  comparable({ curves, options }, simulations) {
    const fit = options.fit!;
    const all: Simulation[] = [
      ...simulations,
      ...simulations.flatMap(({ second }) => second ?? []),
    ];
    const adjust = refitAdjustment(
      parametersOf(fit, refitMember(fit, fit.pattern)),
      all.map(({ position }) => position!),
      simulations.length,
    );
    return curves.flatMap(({ value }, c) =>
      slicesOf(all.map(({ curves }) => curves[c])).map((slice, k) => adjust(value[k], slice))
    );
  },
  warnings: ({ options }) => options.fit,
};

/**
 * L alone says little against a cluster model, which was fitted to it. The distances to nearest
 * neighbours, out to where 95% of independent points have one, also see the shape of the clusters.
 */
function summariesOf(fit: LogLinearFit): SummaryCurve[] {
  const { pattern } = fit;
  const { window, x: { length: count } } = pattern;
  const reach = defaultReach(window, count);
  const spacing = Math.sqrt(window.area / count);
  return [
    lFunction(isHomogeneous(fit) ? pattern : fit, { r: linspace(0, reach, 129) }),
    gFunction(pattern, { r: linspace(0, Math.min(reach, spacing), 65) }),
  ];
}

function checkedFit({ inputs, options: { fit } }: Tested<FittedModelOptions>): LogLinearFit {
  const refusal = (cause: string) =>
    coded("not-applicable", new TypeError(`Cannot test against the model: ${cause}`));
  if (!fit) {
    throw refusal(
      "there is no fit. Pass one from logLinearIntensity, fitCluster or fitStrauss, as the first " +
        "argument or as the option fit",
    );
  }
  if (inputs.length === 1 && samePlaces(patternOf(inputs[0]), fit.pattern)) return fit;
  throw refusal(
    "it was fitted to other points than these. Test a statistic of the fit's own points",
  );
}
