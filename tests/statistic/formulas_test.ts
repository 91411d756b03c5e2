// Exact checks of defaults and options that the comparisons with plain sums take as given.
import {
  constantIntensity,
  crossK,
  crossPairCorrelation,
  field,
  kFunction,
  knownIntensity,
  ohserEstimate,
  pairCorrelation,
  rectangle,
  residuals,
  simulateBinomial,
  weightedResidual,
} from "../../mod.ts";
import { assertRelative } from "../cases.ts";

const sides = { x: [0, 8], y: [0, 2] };
const a = simulateBinomial(rectangle(sides), { count: 100, seed: 1 });
const b = simulateBinomial(rectangle(sides), { count: 1600, seed: 2 });
const halves = (values) => field({ ...sides, nx: 2, ny: 1, values });
const onLeft = (points) => points.x.filter((x) => x < 4).length;

Deno.test("the pair correlation's default bandwidth is Stoyan's 0.15 / √λ", () => {
  assertRelative(pairCorrelation(a).options.bandwidth, 0.15 / Math.sqrt(100 / 16), 1e-12);
  // Two patterns have the geometric mean of their intensities, which is 25 here.
  assertRelative(crossPairCorrelation(a, b).options.bandwidth, 0.03, 1e-12);
  assertRelative(ohserEstimate(a, b, { statistic: "g", r: 0.2 }).bandwidth, 0.03, 1e-12);
});

Deno.test("renormalise multiplies a local estimate by |W| / Σ 1/λ, or by the geometric mean for two patterns", () => {
  const factor = (points) => 16 / (onLeft(points) / 3 + (points.x.length - onLeft(points)) / 5);
  const [first, second] = [a, b].map((points) => knownIntensity(points, halves([3, 5])));
  const options = { r: [0.3], weighting: "local" };
  const ratio = (estimate) =>
    estimate({ ...options, renormalise: true }).value[0] / estimate(options).value[0];
  assertRelative(ratio((given) => kFunction(first, given)), factor(a), 1e-12);
  assertRelative(
    ratio((given) => crossK(first, second, given)),
    Math.sqrt(factor(a) * factor(b)),
    1e-12,
  );
});

Deno.test("the weighted residual centres the covariate, which matters when the residuals do not sum to 0", () => {
  const covariate = halves([10, 14]);
  const excess = -2 * onLeft(a) + 2 * (100 - onLeft(a));
  assertRelative(weightedResidual(residuals(constantIntensity(a)), covariate).value, excess, 1e-9);
  const tooFew = residuals(knownIntensity(a, halves([3, 5])));
  assertRelative(weightedResidual(tooFew, covariate).value, excess - 8 * (-2 * 3 + 2 * 5), 1e-9);
});
