import { mean } from "../../lib/numeric/summaries.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertThrows } from "../assert.ts";
import { assertRelative, assertWarns, lShape, unitSquare } from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const { ohserEstimate, independenceTest, crossPower, requiredArea, requiredCount, rectangle } =
  stipple;
const window = rectangle({ x: [0, 100], y: [0, 100] });
const binomial = (count) => (region, seed) => stipple.simulateBinomial(region, { count, seed });
const thomas = (count, size) => (region, seed) =>
  stipple.simulateThomas(region, {
    parentIntensity: count / size / region.area,
    clusterSize: size,
    sigma: 0.025,
    seed,
  });
const regular = (count) => (region, seed) =>
  stipple.simulateMaternII(region, {
    intensity: count / region.area,
    radius: 0.45 * Math.sqrt(region.area / count),
    seed,
  });
const pairsOf = (simulate, region, count) =>
  seeds(count).map((seed) => [simulate(region, 2 * seed), simulate(region, 2 * seed + 1)]).filter((
    pair,
  ) => pair.every(({ x }) => x.length > 0));

for (const [shape, region] of Object.entries({ rectangle: unitSquare, polygon: lShape })) {
  for (
    const [name, simulate, options, replicates, tolerance] of [
      ["Poisson", binomial(60), { clustering: false }, 12_000, 0.05],
      [
        "Poisson, pair correlation",
        binomial(60),
        { clustering: false, statistic: "g", bandwidth: 0.03 },
        12_000,
        0.05,
      ],
      ["Thomas", thomas(150, 5), {}, 3000, 0.15],
    ]
  ) {
    if (shape === "polygon" && options.statistic) continue;
    Deno.test(`${name} in a ${shape}: the analytic covariance is within ${100 * tolerance}% of the simulated one`, () => {
      const estimates = pairsOf(simulate, region, replicates).map(([a, b]) =>
        ohserEstimate(a, b, { r: [0.05, 0.08, 0.15], ...options })
      );
      const simulated = (k, l) =>
        mean(
          estimates.map(({ value, theoretical }) =>
            (value[k] - theoretical[k]) * (value[l] - theoretical[l])
          ),
        );
      for (const [k, l] of [[0, 0], [1, 1], [2, 2], [0, 1]]) {
        assertRelative(
          mean(estimates.map(({ covariance }) => covariance[k][l])),
          simulated(k, l),
          tolerance,
        );
      }
    });
  }
  for (
    const [name, simulate] of Object.entries({
      Poisson: binomial(30),
      clustered: thomas(30, 3),
      regular: regular(30),
    })
  ) {
    Deno.test(`the default test rejects at most 7% of 1,000 independent ${name} pairs of 30 points in a ${shape}`, () => {
      const level = rejected(
        pairsOf(simulate, region, 1000).map(([a, b], seed) =>
          independenceTest(a, b, { shifts: 99, seed }).pValue
        ),
      );
      assert(level <= 0.07 && level >= 0.015, `level ${level}`);
    });
  }
}

Deno.test("the Gaussian and χ² tests hold their level with many pairs, and the clustering terms matter", () => {
  const level = (pairs, options) =>
    rejected(
      pairs.map(([a, b]) => independenceTest(a, b, { method: "gaussian", ...options }).pValue),
    );
  const clustered = pairsOf(thomas(200, 3), unitSquare, 1000);
  const uniform = pairsOf(binomial(150), unitSquare, 1000);
  assertAlmostEquals(level(uniform, { clustering: false }), 0.05, 0.022);
  assert(level(uniform, {}) <= 0.07);
  assertWarns(independenceTest(...clustered[0], { method: "gaussian" }), /twice as often/);
  assertAlmostEquals(level(clustered, { r: 0.08 }), 0.05, 0.022);
  assert(level(clustered, { r: 0.08, clustering: false }) > 0.2);
  assertWarns(
    independenceTest(...pairsOf(binomial(12), unitSquare, 1)[0], { method: "gaussian", r: 0.05 }),
    /approximation is poor/,
  );
});

Deno.test("each planning function undoes crossPower, and a clustered pilot costs power", () => {
  const pilot = [1, 2].map((seed) => thomas(200, 5)(unitSquare, seed));
  const effect = { strength: 0.4, scale: 0.03 };
  for (
    const { window, counts, strength, power } of [
      requiredArea({ pilot, ...effect }),
      stipple.detectableEffect({ pilot, scale: 0.03 }),
    ]
  ) {
    assertAlmostEquals(power, 0.8, 0.002);
    assertAlmostEquals(
      crossPower({ pilot, window, counts, strength, scale: 0.03 }).power,
      0.8,
      0.002,
    );
  }
  assert(
    crossPower({ pilot, ...effect }).power <
      crossPower({ window: unitSquare, counts: pilot.map(({ x }) => x.length), ...effect }).power -
        0.3,
  );
  assertThrows(
    () => requiredCount({ pilot, strength: 0.1, scale: 0.03 }),
    RangeError,
    "own clustering hides",
  );
});

Deno.test("the analytic power is within 0.05 of that simulated from the paper's model", async () => {
  const { rows } = await stipple.simulatePower({
    simulate: ({ n, strength }) =>
      stipple.splitByType(
        stipple.simulateProductShotNoise(window, { counts: [n, n], strength, scale: 5 }),
      ),
    test: (types, _, { seed }) =>
      stipple.independenceTest(types[1], types[2], { r: 8, shifts: 199, seed }),
    scenarios: [{ n: 80, strength: -0.25 }, { n: 80, strength: 0.25 }],
    replicates: 1500,
    uses: { window },
  });
  for (const { n, strength, estimate } of rows) {
    assertAlmostEquals(
      estimate,
      crossPower({ window, counts: [n, n], strength, scale: 5, r: 8 }).power,
      0.05,
    );
  }
});
