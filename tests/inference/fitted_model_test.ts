import { refitAdjustment } from "../../lib/inference/null_models/refitted.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { deviation } from "../../lib/numeric/summaries.ts";
import { normal } from "../../lib/numeric/variates.ts";
import * as stipple from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { assertClose, assertRelative, unitSquare } from "../cases.ts";

const { envelopeTest, fitCluster, fitStrauss, logLinearIntensity } = stipple;

/** Estimates of one parameter: `count` from the value 5, and then one from each of those. */
function twoStages(random, count) {
  const first = Array.from(
    { length: count },
    () => ({ truth: [5], estimate: [5 + normal(random)] }),
  );
  const second = first.map(({ estimate: [own] }) => ({
    truth: [own],
    estimate: [own + normal(random)],
  }));
  return [...first, ...second];
}

Deno.test("a simulation loses what its own refit would give, and keeps the error of that refit", () => {
  const positions = twoStages(createRandom(1), 8);
  const error = ({ truth, estimate }) => estimate[0] - truth[0];
  // A model with the parameter θ gives 3θ on average, so the data's fit gives 15.
  const values = Float64Array.from(positions, (at) => 3 * at.truth[0] + 7 * error(at));
  assertClose(
    [...refitAdjustment([5], positions, 8)(14, values)],
    [14, ...positions.slice(0, 8).map((at) => 15 + (7 - 3) * error(at))],
    1e-10,
  );
});

Deno.test("a curved trend and a changing spread are taken out too", () => {
  const random = createRandom(2);
  const positions = twoStages(random, 2000);
  const noise = positions.map(() => normal(random));
  const values = Float64Array.from(
    positions,
    ({ estimate: [own] }, k) => 4 * (own - 5) ** 2 + Math.exp(0.3 * (own - 5)) * noise[k],
  );
  const moved = refitAdjustment([5], positions, 2000)(0, values).subarray(1);
  assert(deviation(moved.map((value, k) => value - noise[k])) < 0.08);
});

Deno.test("ties and missing values stay as they are", () => {
  const positions = twoStages(createRandom(3), 20);
  const adjust = refitAdjustment([5], positions, 20);
  const counts = Float64Array.from(positions, ({ estimate: [own] }) => +(own > 5));
  assertEquals([...adjust(0, counts)], [0, ...counts.slice(0, 20)]);
  const gap = Float64Array.from(positions, ({ estimate: [own] }, k) => k === 3 ? NaN : own);
  assertEquals([...adjust(5, gap).keys()].filter((k) => Number.isNaN(adjust(5, gap)[k])), [4]);
});

const east = stipple.fieldFromFunction((x) => x, unitSquare, { name: "east", resolution: 16 });
const points = stipple.simulateThomas(unitSquare, {
  intensity: (x) => 100 * Math.exp(x),
  parentIntensity: 30,
  sigma: 0.02,
  seed: 1,
});
const few = { against: "model", simulations: 19, workers: 0 };
const fit = fitCluster(points);

Deno.test("a fit is tested by its L and G functions, in a narrower envelope than without refitting", async () => {
  const test = await envelopeTest(fit, { ...few, simulations: 39 });
  assertMatch(
    String(test),
    /against the log-linear Thomas model: p = [^]*L function[^]*G function/,
  );
  const [{ curve, lower, upper }] = test.bands;
  const against = () => stipple.simulateFit(fit);
  const [plain] = (await envelopeTest(curve, { ...few, simulations: 39, against })).bands;
  assert(upper[40] - lower[40] < 0.5 * (plain.upper[40] - plain.lower[40]));
  assertEquals(test.warnings, []);
});

Deno.test("the result depends neither on the workers, nor on the order of the points, nor on the unit", async () => {
  const lowerOf = async (fit, options = {}) =>
    (await envelopeTest(fit, { ...few, ...options })).bands[0].lower;
  const lower = await lowerOf(fit);
  assertEquals(await lowerOf(fit, { workers: 1 }), lower);
  const moved = stipple.pattern(
    {
      x: points.x.toReversed().map((x) => 500 + 100 * x),
      y: points.y.toReversed().map((y) => 100 * y),
    },
    stipple.rectangle({ x: [500, 600], y: [0, 100] }),
  );
  assertClose((await lowerOf(fitCluster(moved))).map((value) => value / 100), lower, 1e-4);
});

Deno.test("Poisson models of clusters, and a Strauss model of too short a range, are rejected", async () => {
  for (
    const wrong of [
      logLinearIntensity(points),
      logLinearIntensity(points, east),
      logLinearIntensity(points, [], { offset: east }),
    ]
  ) assertRelative((await envelopeTest(wrong, few)).pValue, 0.05, 1e-9);
  const spaced = stipple.simulateMaternII(unitSquare, { intensity: 150, radius: 0.045, seed: 1 });
  const tooShort = fitStrauss(spaced, [], { radius: 0.02 });
  assertRelative((await envelopeTest(tooShort, few)).pValue, 0.05, 1e-9);
});

Deno.test("any curve of the fit's points can be tested, and nothing else", async () => {
  const g = stipple.pairCorrelation(points, { r: [0.02, 0.04] });
  assertEquals((await envelopeTest(g, { ...few, fit })).bands[0].curve, g);
  const statistic = (p) => stipple.gFunction(p, { r: [0.02] });
  assertEquals((await envelopeTest(points, { ...few, fit, statistic })).simulations, 19);
  await assertRejects(() => envelopeTest(points, few), TypeError, "there is no fit");
  const others = stipple.simulateFit(fit, { seed: 1 });
  await assertRejects(() => envelopeTest(others, { ...few, fit }), TypeError, "other points");
  await assertRejects(() => envelopeTest(points, { fit }), TypeError, 'unknown option "fit"');
});

Deno.test("the default test of a cluster fit says that it ignores the clustering", async () => {
  const options = { simulations: 1, workers: 0 };
  const codes = async (fit) => (await envelopeTest(fit, options)).warningCodes;
  assertMatch(
    (await envelopeTest(fit, options)).warnings.join(),
    /not the Thomas model.*against: "model"/,
  );
  assert(!(await codes(logLinearIntensity(points, east))).includes("interaction-ignored"));
});
