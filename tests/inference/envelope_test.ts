import { globalEnvelope, slicesOf } from "../../lib/inference/ranking/global_envelope.ts";
import { MEASURES } from "../../lib/inference/ranking/measures.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../assert.ts";
import { assertWarns, forSeeds, lShape, unitSquare } from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const { envelopeTest, kFunction, simulatePoisson } = stipple;
const walk = (draw, step) => {
  let at = 0;
  return Float64Array.from({ length: 8 }, () => at += step(draw));
};

Deno.test("extreme rank length equals its definition, ties included", () =>
  forSeeds(60, (draw) => {
    const curves = seeds(25).map(() => walk(draw, (draw) => draw.whole(-2, 2)));
    const words = curves.map((curve) =>
      [...curve].map((value, k) => {
        const rank = curves.filter((other) => other[k] < value).length +
          (curves.filter((other) => other[k] === value).length + 1) / 2;
        return Math.min(rank, 26 - rank);
      }).sort((a, b) => a - b).map((rank) => rank.toFixed(1).padStart(4, "0")).join()
    );
    assertEquals(
      globalEnvelope(slicesOf(curves), "rankLength", 0.1).pValue,
      words.filter((word) => word <= words[0]).length / 25,
    );
  }));

Deno.test("the other measures on a case worked by hand", () => {
  const slices = [Float64Array.of(0, 1, 2, 4), Float64Array.of(1, 0, 3, 2)];
  const scores = (measure) => [...MEASURES[measure](slices)].map((score) => +score.toFixed(4));
  assertEquals(scores("continuousRank"), [0.7165, 0.6065, 0.6065, 0.3679]);
  assertEquals(scores("area"), [0.8583, 0.8033, 0.8033, 0.6839]);
  assertEquals(scores("studentisedMax"), [-1.0247, -1.1619, -1.1619, -1.3175]);
  assertEquals(scores("studentisedL2"), [-1.2, -1.5429, -1.3714, -1.8857]);
});

for (const measure of Object.keys(MEASURES)) {
  Deno.test(`${measure}: of exchangeable curves exactly α are rejected, and those leave their envelope`, () =>
    forSeeds(5, (draw) => {
      const curves = seeds(40).map(() => walk(draw, (draw) => draw(-1, 1)));
      const tests = curves.map((curve) => ({
        curve,
        ...globalEnvelope(
          slicesOf([curve, ...curves.filter((other) => other !== curve)]),
          measure,
          0.1,
        ),
      }));
      assertAlmostEquals(
        rejected(tests.map(({ pValue }) => pValue), 0.1),
        0.1,
        measure === "rankLength" ? 0.026 : 0,
      );
      if (measure === "studentisedL2") return; // a sum can be extreme with no extreme term
      for (const { curve, lower, upper, pValue } of tests) {
        assertEquals(curve.some((value, k) => value < lower[k] || value > upper[k]), pValue <= 0.1);
      }
    }));
}

Deno.test("the test of complete randomness rejects 3.5% to 6.5% of 2,000 nulls", async () => {
  const r = seeds(16).map((k) => (k + 1) / 64);
  const study = await stipple.runStudy(async (_, { seed }) => {
    const curve = stipple.kFunction(stipple.simulatePoisson(unitSquare, { intensity: 40 }), { r });
    return {
      pValue:
        (await stipple.envelopeTest(curve, { simulations: 59, seed, workers: 0, onProgress() {} }))
          .pValue,
    };
  }, { replicates: 2000, uses: { unitSquare, r } });
  const [{ estimate }] = stipple.rejectionRate(study).rows;
  assert(estimate >= 0.035 && estimate <= 0.065, `level ${estimate}`);
});

Deno.test("random labelling holds its level on clustered points, where independence would not", async () => {
  const pValues = [];
  for (const seed of seeds(400)) {
    const parts = stipple.splitByType(
      stipple.relabel(
        stipple.simulateThomas(lShape, { parentIntensity: 20, clusterSize: 5, sigma: 0.03, seed }),
        (_, i) =>
          stipple.simulateBinomial(unitSquare, { count: 1, seed: 1000 * seed + i }).x[0] < 0.5
            ? "a"
            : "b",
      ),
    );
    pValues.push(
      (await envelopeTest(stipple.crossK(parts.a, parts.b, { r: [0.03, 0.06, 0.1] }), {
        against: "labelling",
        simulations: 39,
        measure: "area",
        seed,
        workers: 0,
      })).pValue,
    );
  }
  assertAlmostEquals(rejected(pValues), 0.05, 0.03);
});

Deno.test("unevenness is told from clustering, with the same answer on any number of workers", async () => {
  const slope = (x) => 30 + 500 * x * x;
  const uneven = simulatePoisson(unitSquare, { intensity: slope, seed: 1 });
  const options = { simulations: 99, workers: 0 };
  const clustered = stipple.simulateThomas(unitSquare, {
    intensity: slope,
    parentIntensity: 60,
    sigma: 0.015,
    seed: 1,
  });
  const fitted = await envelopeTest(stipple.kernelIntensity(uneven), options);
  assertEquals([
    (await envelopeTest(uneven, options)).pValue <= 0.02,
    fitted.pValue > 0.05,
    (await envelopeTest(stipple.kernelIntensity(clustered), options)).pValue <= 0.05,
  ], [true, true, true]);
  assertWarns(fitted, /approximate/);
  const curves = [kFunction(uneven), stipple.pairCorrelation(uneven)];
  const against = () => simulatePoisson(unitSquare, { intensity: slope });
  const [here, there] = await Promise.all(
    [0, 3].map((workers) =>
      envelopeTest(curves, { against, uses: { unitSquare, slope }, simulations: 99, workers })
    ),
  );
  assertEquals([here, here.bands.map(({ upper }) => upper.length)], [there, [513, 512]]);
});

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
