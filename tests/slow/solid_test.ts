import * as s from "../../mod.ts";
import { integral } from "../../lib/numeric/quadrature.ts";
import { family, waves } from "../../validation/solid.ts";
import { assert } from "../assert.ts";
import { assertMean, rejected, seeds } from "../monte_carlo.ts";

const cube = s.cuboid({ x: [0, 1], y: [0, 1], z: [0, 1] });
const ball = (r) => 4 / 3 * Math.PI * r ** 3;

Deno.test("with the true intensity, the global K in a cuboid is unbiased", () => {
  const intensity = (x, y, z) => 4 * waves(x, y, z);
  const values = seeds(45).map((seed) => {
    const points = s.simulatePoisson(cube, { intensity, seed });
    return s.kFunction(s.knownIntensity(points, intensity), { r: [0.1] }).value[0];
  });
  assertMean(values, ball(0.1));
});

Deno.test("a Thomas process in a slab has its count and its K, also beyond the thickness", () => {
  const slab = s.cuboid({ x: [0, 3], y: [0, 3], z: [0, 0.05] });
  const [parentIntensity, sigma, r] = [1000, 0.03, 0.1];
  const all = seeds(60).map((seed) =>
    s.simulateThomas(slab, { parentIntensity, clusterSize: 3, sigma, seed })
  );
  const siblings = (d) => Math.exp(-d * d / (4 * sigma ** 2)) / (4 * Math.PI * sigma ** 2) ** 1.5;
  const excess = integral((d) => 4 * Math.PI * d * d * siblings(d), 0, r, 8) / parentIntensity;
  assertMean(all.map(({ x }) => x.length), 1350);
  assertMean(
    all.map((p) => s.kFunction(p, { r: [r], isotropic: true }).value[0]),
    ball(r) + excess,
  );
});

Deno.test("an envelope test in a cuboid holds its level, and finds clusters", async () => {
  const pValue = async (points, seed) => {
    const curve = s.kFunction(points, { r: [0.15, 0.25] });
    return (await s.envelopeTest(curve, { simulations: 19, workers: 0, seed })).pValue;
  };
  const [nulls, clustered] = [[], []];
  for (const seed of seeds(300)) {
    nulls.push(await pValue(s.simulateBinomial(cube, { count: 30, seed }), seed));
  }
  for (const seed of seeds(20)) {
    const options = { parentIntensity: 20, clusterSize: 5, sigma: 0.04, seed };
    clustered.push(await pValue(s.simulateThomas(cube, options), seed));
  }
  assert(rejected(nulls) > 0.015 && rejected(nulls) < 0.09, `${rejected(nulls)}`);
  assert(rejected(clustered) >= 0.9, `${rejected(clustered)}`);
});

Deno.test("colocation in a cuboid allows for each type's own clustering", () => {
  const scores = seeds(80).map((seed) => {
    const [a, b] = [0, 1].map((k) =>
      s.simulateThomas(cube, {
        parentIntensity: 40,
        clusterSize: 5,
        sigma: 0.04,
        seed: 2 * seed + k,
      })
    );
    const cells = s.combinePatterns({ a, b, c: s.simulateBinomial(cube, { count: 1000, seed }) });
    return s.colocation(cells, { r: 0.12 }).rows.find(({ from, to }) => from + to === "ab").z;
  });
  const variance = scores.reduce((total, z) => total + z * z, 0) / scores.length;
  assert(variance > 0.55 && variance < 1.55, `${variance}`);
});

Deno.test("in a cuboid, types that only share parents have a partial K of no interaction", () => {
  for (const seed of seeds(4)) {
    const all = s.spectra(family(seed), { maxWavenumber: 12 });
    const [ordinary, partial] = [[], ["parent"]].map((given) =>
      s.partialK(all, { between: ["a", "b"], given, r: [0.075] }).value[0] / ball(0.075)
    );
    assert(ordinary > 2 && Math.abs(partial - 1) < 0.15, `${ordinary}, ${partial}`);
  }
});
