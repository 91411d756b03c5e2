// Exact checks of formulas that a test of level or of coverage would let pass when they are wrong.
import {
  combinePatterns,
  constantIntensity,
  covariateTest,
  crossPower,
  field,
  fieldFromFunction,
  independenceTest,
  meanCovariate,
  ohserEstimate,
  pattern,
  residuals,
  screenPairs,
  shiftTest,
  simulateBinomial,
  weightedResidual,
} from "../../mod.ts";
import { evenedOut, shiftSampler } from "../../lib/inference/null_models/shifts.ts";
import { defaultRadius } from "../../lib/inference/shift/shifts.ts";
import { chiSquaredTail, normalCdf } from "../../lib/numeric/distributions.ts";
import { mean } from "../../lib/numeric/summaries.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";
import { assertClose, assertRelative, lShape, unitSquare } from "../cases.ts";

const Z_975 = 1.959963984540054;
const a = simulateBinomial(unitSquare, { count: 90, seed: 1 });
const b = simulateBinomial(unitSquare, { count: 160, seed: 2 });
const waves = fieldFromFunction((x, y) => Math.sin(9 * x) + y * y, unitSquare, { resolution: 16 });

Deno.test("the variance correction scales a sum down, and a mean up, by the root of the overlap's count", () => {
  const cases = [
    [weightedResidual(residuals(constantIntensity(a)), waves), -0.5],
    [meanCovariate(a, waves), 0.5],
  ];
  const isInside = (place) => place >= 0 && place < 1;
  for (const [statistic, power] of cases) {
    const { x, y, value, score } = shiftTest(statistic).distribution;
    const count = (k) =>
      a.x.filter((_, i) => isInside(a.x[i] - x[k]) && isInside(a.y[i] - y[k])).length;
    const centre = mean(value);
    assertClose(score, value.map((shifted, k) => (shifted - centre) * count(k) ** power), 1e-9);
  }
});

Deno.test("the regression divides each score by the root of a kernel mean of their squares", () => {
  const statistic = meanCovariate(a, waves);
  const { x, y, score } = shiftTest(statistic, { standardise: "count" }).distribution;
  const { distribution, radius } = shiftTest(statistic, { standardise: "regression" });
  const expected = score.map((own, k) => {
    const weights = x.map((_, l) =>
      Math.exp(-0.5 * (Math.hypot(x[k] - x[l], y[k] - y[l]) / (radius / 2)) ** 2)
    );
    return own /
      Math.sqrt(mean(weights.map((weight, l) => weight * score[l] ** 2)) / mean(weights));
  });
  assertClose(distribution.score, expected, 1e-3);
});

Deno.test("a direction is the one towards which the points gather", () => {
  const values = Array.from({ length: 144 }, (_, cell) => 30 * (cell % 12));
  const aspect = field({ x: [0, 1], y: [0, 1], nx: 12, ny: 12, values, period: 360 });
  const third = pattern({ x: a.x.map((x) => (2 + x) / 12), y: a.y }, unitSquare);
  assertAlmostEquals(covariateTest(third, aspect).direction, 60, 1e-6);
});

Deno.test("the Gaussian band is 1.96 standard errors wide on each side, and χ² has a degree for each distance", () => {
  const options = { r: [0.05, 0.1], clustering: false };
  const { value, theoretical, covariance: [[first, both], [, second]] } = ohserEstimate(
    a,
    b,
    options,
  );
  const { curves: [{ lower, upper }], pValue } = independenceTest(a, b, {
    method: "gaussian",
    ...options,
  });
  const halfWidths = [first, second].map((variance) => Z_975 * Math.sqrt(variance));
  assertRelative(upper, theoretical.map((centre, k) => centre + halfWidths[k]), 1e-9);
  assertRelative(lower, theoretical.map((centre, k) => centre - halfWidths[k]), 1e-9);
  const [u, v] = value.map((at, k) => at - theoretical[k]);
  const chiSquared = (second * u * u - 2 * both * u * v + first * v * v) /
    (first * second - both ** 2);
  assertRelative(pValue, Math.exp(-chiSquared / 2), 1e-9);
});

Deno.test("against an effect of nothing, the power is the level", () => {
  const survey = { window: unitSquare, counts: [50, 50], scale: 0.05, r: 0.05, alpha: 0.1 };
  assertRelative(crossPower({ ...survey, strength: 1e-6 }).power, 0.1, 1e-6);
});

Deno.test("a screen's p-value is two-sided and corrected for continuity, and its detectable effect has 80% power", () => {
  const close = pattern({
    x: b.x.map((x, i) => i < 20 ? 0.999 * a.x[i] : x),
    y: b.y.map((y, i) => a.y[i < 20 ? i : -1] ?? y),
  }, unitSquare);
  const [row] = screenPairs(combinePatterns({ a, close }), { r: 0.03, clustering: false }).rows;
  const { theoretical, variance } = ohserEstimate(a, close, { r: 0.03, clustering: false });
  const spread = Math.sqrt(variance[0]) / theoretical[0];
  // An excess is referred to the gamma distribution with the count's mean and variance.
  const degrees = 2 / spread ** 2;
  assertRelative(
    row.pValue,
    2 * chiSquaredTail(degrees * (row.pairs - 0.5) / row.expected, degrees),
    1e-9,
  );
  assertRelative(normalCdf(row.detectable / spread - Z_975), 0.8, 1e-4);
});

Deno.test("in a polygon, shifts fill a disc evenly, and a curve's noise is scaled by the root of its overlap", () => {
  const lengthAt = (share) => {
    const draws = [share, 0.3];
    return Math.hypot(...shiftSampler(lShape)(() => draws.shift()));
  };
  assertRelative(
    [1, 0.25].map(lengthAt),
    [1, 0.5].map((part) => part * defaultRadius(lShape)),
    1e-12,
  );
  assertEquals(evenedOut([Float64Array.of(1, 9)], [1, 0.25]), [Float64Array.of(1, 7)]);
});
