import * as s from "../../mod.ts";
import { marks } from "../../lib/inference/null_models/marks.ts";
import { trendBasis, trendOf } from "../../lib/inference/marks/trend.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { deviation, dot, mean } from "../../lib/numeric/summaries.ts";
import { permuter } from "../../lib/pattern/strata.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertRejects,
  assertThrows,
} from "../assert.ts";
import { assertClose, assertRelative, assertWarns, lShape } from "../cases.ts";

const east = s.fieldFromFunction((x) => x, lShape, { name: "east", resolution: 32 });
const { x, y } = s.simulateBinomial(lShape, { count: 120, seed: 1 });
const random = createRandom(2);
const points = s.pattern({
  x,
  y,
  type: Array.from(y, (at) => at > 0.4 ? "oak" : "ash"),
  columns: { size: x.map((at) => 1 + 4 * at + random()), id: x.map((_, i) => i) },
}, lShape);
const near = { mark: "size", r: [0.05, 0.1, 0.15], bandwidth: 0.03 };
const few = { simulations: 19, workers: 0 };

function drawsOf(options) {
  const curve = s.markCorrelation(points, near);
  const draw = marks.prepare({ curves: [curve], inputs: curve.inputs, options });
  return [1, 2, 3].map((seed) => draw({ random: createRandom(seed) }).patterns[0]);
}

Deno.test("every order within the strata is equally likely", () => {
  const five = { x: Float64Array.of(3, 1, 4, 2, 5), y: new Float64Array(5) };
  const next = permuter(five, Int32Array.of(0, 1, 0, 1, 0), []);
  const counts = Map.groupBy(Array.from({ length: 12000 }, () => next(random).join("")), String);
  assertEquals(counts.size, 12);
  for (const [order, { length }] of counts) {
    assertMatch(order, /^[024][13][024][13][024]$/);
    assertAlmostEquals(length, 1000, 110);
  }
});

Deno.test("the pairs that shuffles share give the envelope of pairs found afresh", async () => {
  for (const options of [{}, { within: "type" }]) {
    const fast = await s.envelopeTest(s.markVariogram(points, near), { ...few, ...options });
    const statistic = (shuffled) => s.markVariogram(shuffled, near);
    const general = await s.envelopeTest(points, {
      ...few,
      ...options,
      statistic,
      against: "marks",
    });
    assertEquals(fast.pValue, general.pValue);
    for (const side of ["central", "lower", "upper"]) {
      assertClose(fast.bands[0][side], general.bands[0][side], 1e-12);
    }
  }
});

Deno.test("a point's marks move together, and stay within their stratum", () => {
  for (const within of ["type", s.combineFields([east], (at) => at < 0.5 ? "west" : "east")]) {
    for (const { type, columns: { size, id } } of drawsOf({ within })) {
      assert(id.filter((from, i) => from === i).length < 12);
      id.forEach((from, i) => {
        assertEquals([size[i], type[i]], [points.columns.size[from], points.type[from]]);
        assert(within === "type" ? type[i] === points.type[i] : x[i] < 0.5 === x[from] < 0.5);
      });
    }
  }
});

Deno.test("shuffles about a trend keep the trend, and a spread that grows with it", () => {
  const many = s.simulateBinomial(lShape, { count: 3000, seed: 3 });
  const trend = many.x.map((at) => Math.exp(2 * at));
  const size = trend.map((level) => level * (0.5 + random()));
  const basis = trendBasis("test", many, east, new Int32Array(3000));
  const { fitted, shuffled } = trendOf("test", "size", size, basis);
  assertRelative(fitted, trend, 0.1);
  const unmoved = Int32Array.from(size.keys());
  assertClose(shuffled(unmoved), size, 1e-9);
  const moved = shuffled(unmoved.toReversed());
  const [before, after] = [size, moved].map((values) =>
    values.map((value, i) => value / trend[i] - 1)
  );
  assert(Math.abs(dot(before, after)) < 0.06 * dot(before, before));
  for (const part of [(_, i) => many.x[i] < 0.3, (_, i) => many.x[i] > 0.7]) {
    assertAlmostEquals(mean(after.filter(part)), mean(before.filter(part)), 0.025);
    assertRelative(deviation(after.filter(part)), Math.sqrt(1 / 12), 0.1);
  }
});

Deno.test("the test depends neither on the order of the points nor on the workers", async () => {
  const reversed = s.pattern(s.toRows(points).reverse(), lShape);
  const options = { ...few, trend: { east }, within: "type" };
  const [first, second] = await Promise.all([
    s.envelopeTest(s.markMoran(points, near), options),
    s.envelopeTest(s.markMoran(reversed, near), { ...options, workers: 1 }),
  ]);
  assertClose(second.bands[0].central, first.bands[0].central, 1e-7);
  assertMatch(String(first), /against shuffled marks within each type about their trend in east/);
});

Deno.test("shuffles that cannot show anything are refused", async () => {
  const curve = s.markCorrelation(points, near);
  const rejects = (curve, options, text) =>
    assertRejects(() => s.envelopeTest(curve, { ...few, ...options }), Error, text);
  await rejects(s.kFunction(points), { against: "marks" }, "does not depend on the marks");
  await rejects(s.kDifference(points), { trend: east }, "labels have no trend");
  await rejects(curve, { within: east }, "east is numeric");
  await rejects(curve, { within: "id", trend: east }, "too much for 120 points");
  assertWarns(
    await s.envelopeTest(curve, { ...few, within: "id" }),
    /100% of the points are alone/,
  );
});

Deno.test("the shift test of marks ranks Kendall's τ of the marks with the covariate", () => {
  const { size } = points.columns;
  const at = x.map((_, i) => s.valueAt(east, x[i], y[i]));
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) total += Math.sign(size[i] - size[j]) * Math.sign(at[i] - at[j]);
  }
  const test = s.markCovariateTest(points, east, { mark: "size", shifts: 19 });
  assertAlmostEquals(test.statistic, total / (120 * 119 / 2), 1e-12);
  const classes = s.combineFields([east], (value) => value < 0.5 ? "west" : "east");
  assertThrows(() => s.markCovariateTest(points, classes), TypeError, "have no order");
});
