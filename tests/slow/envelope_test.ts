import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { assertWarns, lShape, unitSquare } from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const { envelopeTest, kFunction, simulatePoisson } = stipple;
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

/** How close the points are to their nearest neighbours, on three scales. */
function nearShare({ x, y }) {
  const r = [0.04, 0.08, 0.12];
  const nearest = x.map((_, i) =>
    x.reduce(
      (least, _, j) => j === i ? least : Math.min(least, Math.hypot(x[i] - x[j], y[i] - y[j])),
      9,
    )
  );
  return {
    r,
    value: r.map((at) => nearest.reduce((sum, d) => sum + Math.exp(-d / at), 0) / x.length),
  };
}

Deno.test("a user's statistic holds its level on either side or both, with every seed left at its default", async () => {
  const study = await stipple.runStudy(async ({ alternative }) => {
    const points = stipple.simulateBinomial(lShape, { count: 12 });
    const options = {
      statistic: nearShare,
      alternative,
      measure: "area",
      simulations: 19,
      workers: 0,
    };
    return { pValue: (await stipple.envelopeTest(points, { ...options, onProgress() {} })).pValue };
  }, {
    scenarios: { alternative: ["two-sided", "greater", "less"] },
    replicates: 2000,
    uses: { lShape, nearShare },
  });
  for (const { estimate } of stipple.rejectionRate(study).rows) {
    assertAlmostEquals(estimate, 0.05, 0.015);
  }
});

for (const [name, window, count] of [["torus", unitSquare, 400], ["polygon", lShape, 100]]) {
  Deno.test(`shifts on a ${name} hold their level for clustered species, of which randomness warns`, async () => {
    const options = { simulations: 19, measure: "area", workers: 0, onProgress() {} };
    const r = [0.03, 0.06, 0.1];
    const cross = (simulate, seed) =>
      stipple.crossK(simulate(2 * seed), simulate(2 * seed + 1), { r });
    const thomas = (seed) =>
      stipple.simulateThomas(window, { parentIntensity: 25, clusterSize: 6, sigma: 0.03, seed });
    const uniform = (seed) => simulatePoisson(window, { intensity: 150, seed });
    const warned = async (curve) =>
      (await envelopeTest(curve, { ...options, simulations: 1 })).warningCodes.includes(
        "own-clustering",
      );
    const pValues = [];
    let clustered = 0;
    let sound = 0;
    for (const seed of seeds(count)) {
      pValues.push(
        (await envelopeTest(cross(thomas, seed), { ...options, against: "shifts", seed })).pValue,
      );
      if (await warned(cross(thomas, seed))) clustered++;
      if (await warned(cross(uniform, seed))) sound++;
    }
    assert(
      rejected(pValues) <= 0.05 + 2.5 * Math.sqrt(0.0475 / count),
      `level ${rejected(pValues)}`,
    );
    assert(clustered >= 0.9 * count && sound <= 0.1 * count, `${clustered} and ${sound} warned`);
    const a = thomas(1);
    const near = stipple.simulateClusters(a, { clusterSize: 1, sigma: 0.01, seed: 1 });
    assertEquals(
      (await envelopeTest(stipple.crossK(a, near, { r }), { ...options, against: "shifts" }))
        .pValue,
      0.05,
    );
  });
}
