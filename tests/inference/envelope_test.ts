import * as stipple from "../../mod.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import {
  assertClose,
  assertWarns,
  forSeeds,
  lShape,
  randomPattern,
  randomRectangle,
  unitSquare,
} from "../cases.ts";
import { seeds } from "../monte_carlo.ts";
import { evenedOut, shiftedInside, shiftSampler } from "../../lib/inference/null_models/shifts.ts";
import { curvesAgainstFixed } from "../../lib/statistic/ohser/against_fixed.ts";
import { pairDesign } from "../../lib/statistic/ohser/ohser_estimate.ts";

const { envelopeTest, kFunction, simulatePoisson } = stipple;
Deno.test("simulations with too few points are counted, and never give NaN", async () => {
  const points = stipple.simulateBinomial(unitSquare, { count: 4, seed: 1 });
  const sparse = (intensity) => ({
    against: () => simulatePoisson(unitSquare, { intensity }),
    simulations: 99,
    workers: 0,
  });
  const test = await envelopeTest(points, sparse(3));
  assertWarns(test, /of 99 simulations gave no curve/);
  assert(
    stipple.toRows(test).every(({ lower, upper, pValue }) =>
      Number.isFinite(lower + upper + pValue)
    ),
  );
  await assertRejects(() => envelopeTest(points, sparse(0.1)), Error, "needs at least 2");
  await assertRejects(
    () => envelopeTest(points, { against: "labelling" }),
    RangeError,
    "two types",
  );
});

const here = { simulations: 19, workers: 0, onProgress() {} };
const r = [0.05, 0.1, 0.2];
const marked = (count, seed) => {
  const { x, y } = stipple.simulateBinomial(lShape, { count, seed });
  const type = seeds(count).map((i) => i % 3 ? "oak" : "ash");
  return stipple.pattern(
    { x, y, type, columns: { size: seeds(count).map((i) => seed + i / 7) } },
    lShape,
  );
};
const reversed = ({ x, y, type, columns: { size }, window }) =>
  stipple.pattern({
    x: x.toReversed(),
    y: y.toReversed(),
    type: type.toReversed(),
    columns: { size: size.toReversed() },
  }, window);

/** The inputs that a statistic is given in each simulation. */
async function drawsOf(data, options) {
  const seen = [];
  await envelopeTest(data, { ...here, ...options, statistic: (...inputs) => seen.push(inputs) });
  return seen.slice(1);
}

Deno.test("a user's statistic gives what the same built-in one does, on any number of workers", async () => {
  const points = marked(60, 1);
  const built = await envelopeTest(kFunction(points, { r }), here);
  for (const workers of [0, 2]) {
    const statistic = (points) => stipple.kFunction(points, { r });
    const own = await envelopeTest(points, { ...here, statistic, workers, uses: { r } });
    assertEquals([own.pValue, own.bands[0].upper], [built.pValue, built.bands[0].upper]);
  }
});

Deno.test("null models keep types and columns", async () => {
  const points = marked(30, 1);
  const traits = ({ type, columns }) => type.map((name, i) => `${name} ${columns.size[i]}`).sort();
  for (const [drawn] of await drawsOf(points, {})) {
    assertEquals(traits(drawn), traits(points));
    assert(!drawn.x.some((x) => points.x.includes(x)));
  }
  const sizes = (...parts) =>
    parts.flatMap(({ x, columns }) => Array.from(x, (at, i) => `${at} ${columns.size[i]}`)).sort();
  for (const [drawn] of await drawsOf(points, { against: "labelling" })) {
    assertEquals([sizes(drawn), drawn.type.toSorted()], [sizes(points), points.type.toSorted()]);
  }
  const { ash, oak } = stipple.splitByType(points);
  for (const [a, b] of await drawsOf([ash, oak], { against: "labelling" })) {
    assertEquals([sizes(a, b), a.type, b.type], [sizes(points), ash.type, oak.type]);
  }
  for (const [a, b] of await drawsOf([ash, oak], { against: "shifts", simulations: 3 })) {
    assert(
      a.window === b.window && a.window.area < lShape.area && a.columns.size.length === a.x.length,
    );
  }
});

Deno.test("no result depends on the order of the points", async () => {
  const [a, b] = [marked(30, 1), marked(40, 2)];
  const moment = ({ x, columns: { size } }) => x.reduce((sum, at, i) => sum + at * size[i], 0);
  const run = (a, b) =>
    Promise.all([
      envelopeTest(stipple.crossK(a, b, { r }), { ...here, against: "labelling" }),
      envelopeTest(a, { ...here, statistic: moment }),
    ]);
  const before = await run(a, b);
  (await run(reversed(a), reversed(b))).forEach((test, k) => {
    assertEquals(test.pValue, before[k].pValue);
    assertClose(test.bands[0].central, before[k].bands[0].central, 1e-12);
  });
});

Deno.test("an envelope test never simulates a study's own data, whichever seeds they are given", async () => {
  for (const options of [{}, { seed: 1 }]) {
    const data = new Set();
    const nulls = new Set();
    await stipple.runStudy(async () => {
      const points = stipple.simulateBinomial(unitSquare, { count: 5 });
      data.add(points.x[0]);
      for (const [drawn] of await drawsOf(points, options)) nulls.add(drawn.x[0]);
      return 0;
    }, { replicates: 10, workers: 0, onProgress() {} });
    // Without a seed, each replicate has simulations of its own.
    assertEquals([data.size, data.intersection(nulls).size, nulls.size], [
      10,
      0,
      options.seed ? 19 : 190,
    ]);
  }
});

Deno.test("a kernel intensity is estimated again in each simulation, and so is its bandwidth", async () => {
  const points = simulatePoisson(unitSquare, { intensity: (x) => 20 + 100 * x, seed: 1 });
  const other = stipple.simulateThomas(unitSquare, {
    parentIntensity: 9,
    clusterSize: 9,
    sigma: 0.05,
    seed: 2,
  });
  for (const bandwidth of ["cvl", 0.2]) {
    const curveOf = (points) => kFunction(stipple.kernelIntensity(points, { bandwidth }), { r });
    const { bands } = await envelopeTest(curveOf(points), {
      ...here,
      simulations: 1,
      against: () => other,
    });
    const [observed, simulated] = [points, other].map((points) => curveOf(points).value);
    assertClose(bands[0].central, observed.map((value, k) => (value + simulated[k]) / 2), 1e-12);
  }
});

Deno.test("a curve that was changed is refused, and one that Stipple made never is", async () => {
  const points = marked(80, 1);
  const k = kFunction(points);
  for (
    const changed of [{ value: k.value.map((value, i) => value - k.theoretical[i]) }, {
      r: k.r.map((at) => 2 * at),
    }]
  ) {
    await assertRejects(
      () => envelopeTest({ ...k, ...changed }, here),
      RangeError,
      "option statistic",
    );
  }
  await assertRejects(
    () => envelopeTest({ ...k, statistic: "mine" }, here),
    TypeError,
    "option statistic",
  );
  const odd = { ...stipple.kernelIntensity(points), method: "mine" };
  await assertRejects(() => envelopeTest(kFunction(odd, { r }), here), Error, "knownIntensity");
  const made = [
    ...stipple.curveMatrix(points).curves.flat(),
    ...stipple.curveMatrix(
      stipple.relabel(
        stipple.simulateBinomial(unitSquare, { count: 300, seed: 1 }),
        (_, i) => i % 2,
      ),
    ).curves.flat(),
    kFunction(marked(12, 3), { correction: "border" }),
    stipple.pairCorrelation(stipple.kernelIntensity(points)),
    structuredClone(k),
  ];
  for (const curve of made) {
    assert((await envelopeTest(curve, { ...here, simulations: 2 })).pValue > 0);
  }
});

Deno.test("a statistic that cannot be used says why", async () => {
  const points = marked(20, 1);
  const test = (statistic, data = points) => () => envelopeTest(data, { ...here, statistic });
  await assertRejects(test(() => [1, 2]), TypeError, "Return { r, value }");
  await assertRejects(test(() => ({ r: [1, 2], value: [1] })), RangeError, "1 value for 2");
  await assertRejects(test(({ x }) => ({ r: [x[0]], value: [1] })), Error, "a fixed r");
  await assertRejects(test(() => 1, kFunction(points)), TypeError, "with the option statistic");
  assertWarns(await test(({ x }) => x.length)(), /every simulation gave the observed curve/);
});

Deno.test("the estimate against a fixed pattern is Ohser's, for any shift of the torus", () =>
  forSeeds(10, (draw) => {
    const window = randomRectangle(draw);
    const [a, b] = [40, 60].map((count) => randomPattern(draw, window, count));
    const moved = stipple.pattern(shiftedInside(a, shiftSampler(window)(draw)), window);
    for (const statistic of ["K", "g"]) {
      const options = { r: [0.6, 1, 1.4], statistic };
      const { pairs } = curvesAgainstFixed(pairDesign("test", a, b, options, statistic))(moved);
      assertClose(
        pairs,
        stipple.ohserEstimate(moved, b, { ...options, clustering: false }).value,
        1e-9,
      );
    }
  }));

Deno.test("the variance correction shrinks a deviation by the root of its share", () =>
  assertClose(evenedOut([Float64Array.of(5, 1, 0)], [1, 0.25, 0.81])[0], [5, 1.5, 0.2], 1e-12));
