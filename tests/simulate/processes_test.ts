import { containment } from "../../lib/geometry/contains.ts";
import * as stipple from "../../mod.ts";
import { assertEquals, assertNotEquals, assertThrows } from "../assert.ts";
import { assertRelative, unitSquare } from "../cases.ts";
import { assertMean, seeds } from "../monte_carlo.ts";

Deno.test("the closed forms of K come out of the pair correlations", () => {
  const r = [0, 0.013, 0.06, 0.4];
  const k = (points) => stipple.theory(points, { r }).k;
  assertRelative(
    k(stipple.simulateThomas(unitSquare, { parentIntensity: 30, clusterSize: 2, sigma: 0.003 })),
    r.map((r) => Math.PI * r * r - Math.expm1(-((r / 0.006) ** 2)) / 30),
    1e-9,
  );
  assertRelative(
    k(stipple.simulateMaternCluster(unitSquare, {
      parentIntensity: 30,
      clusterSize: 2,
      radius: 0.02,
    }))[2],
    Math.PI * 0.0036 + 1 / 30,
    1e-6,
  );
});

Deno.test("a peak between the cells of a function is not cut off", () => {
  const ridge = (x) => x * 128 % 1 < 0.25 ? 300 : 100;
  assertMean(
    seeds(200).map((seed) =>
      stipple.simulatePoisson(unitSquare, { intensity: ridge, seed }).x.length
    ),
    150,
  );
});

Deno.test("clusters around given parents have their size and spread", () => {
  const parent = stipple.pattern({ x: [0.5], y: [0.5] }, unitSquare);
  for (const [spread, meanSquare] of [[{ sigma: 0.05 }, 0.005], [{ radius: 0.2 }, 0.02]]) {
    const patterns = seeds(500).map((seed) =>
      stipple.simulateClusters(parent, { clusterSize: 30, ...spread, seed })
    );
    assertMean(patterns.map(({ x }) => x.length), 30);
    assertMean(
      patterns.flatMap(({ x, y }) => [...x].map((_, i) => (x[i] - 0.5) ** 2 + (y[i] - 0.5) ** 2)),
      meanSquare,
    );
  }
});

Deno.test("dependent thinning spares as many points as theory says", () => {
  const large = stipple.rectangle({ x: [-0.1, 1.1], y: [-0.1, 1.1] });
  const mean = 100 * Math.PI * 0.06 ** 2;
  const inner = ({ x, y }) => x.filter((_, i) => containment(unitSquare)(x[i], y[i])).length;
  const poisson = (seed) => stipple.simulatePoisson(large, { intensity: 100, seed });
  assertMean(
    seeds(400).map((seed) =>
      inner(stipple.thinByNeighbours(poisson(seed), { radius: 0.06, retention: 0.2, seed }))
    ),
    20 + 80 * -Math.expm1(-mean) / mean,
  );
  assertMean(
    seeds(600).map((seed) =>
      inner(
        stipple.thinByNeighbours(poisson(seed), { radius: 0.06, near: poisson(-1 - seed), seed }),
      )
    ),
    100 * Math.exp(-mean),
  );
});

Deno.test("without a seed, each call differs and records the seed that gives it again", () => {
  const [a, b] = [0, 1].map(() => stipple.simulatePoisson(unitSquare, { intensity: 50 }));
  assertNotEquals(a.x, b.x);
  assertEquals(stipple.simulatePoisson(unitSquare, { intensity: 50, seed: a.simulation.seed }), a);
});

Deno.test("impossible requests are refused at once, with the reason", () => {
  assertThrows(
    () => stipple.simulatePoisson(unitSquare, { intensity: -1 }),
    RangeError,
    "at least 0",
  );
  assertThrows(
    () => stipple.simulatePoisson(unitSquare, { intensity: (x) => x - 0.5 }),
    RangeError,
    "must not be negative",
  );
  assertThrows(
    () => stipple.simulatePoisson(unitSquare, { intensity: 1e12 }),
    RangeError,
    "beyond the limit of 20,000,000",
  );
  assertThrows(
    () => stipple.simulateThomas(unitSquare, { parentIntensity: 10, clusterSize: 1e9, sigma: 0.1 }),
    RangeError,
    "beyond the limit",
  );
  assertThrows(
    () => stipple.simulateDeterminantal(unitSquare, { intensity: 800, scale: 0.02 }),
    RangeError,
    "Keep the intensity below 795.8",
  );
  assertThrows(
    () => stipple.simulateDeterminantal(unitSquare, { intensity: 1e5, scale: 0.001 }),
    RangeError,
    "limit of 4,000",
  );
  assertThrows(
    () => stipple.simulateStrauss(unitSquare, { trend: 100, interaction: 1.1, radius: 0.1 }),
    RangeError,
    "Add a hardCore",
  );
  assertThrows(
    () => stipple.simulateMaternII(unitSquare, { intensity: 100, radius: 0.1 }),
    RangeError,
    "stays below 31.83",
  );
  assertThrows(
    () =>
      stipple.theory(
        stipple.simulateStrauss(unitSquare, { trend: 10, interaction: 0, radius: 0.1 }),
      ),
    RangeError,
    "no formula",
  );
});

Deno.test("countless parents with few offspring each give the count and the pairs of theory", () => {
  const simulate = (parentIntensity, seed) =>
    stipple.simulateThomas(unitSquare, { parentIntensity, intensity: 5000, sigma: 1e-4, seed });
  assertRelative(simulate(1e10, 1).x.length, 5000, 0.05);
  const patterns = seeds(30).map((seed) => simulate(25_000, seed));
  const r = [5e-4];
  assertMean(patterns.map(({ x }) => x.length), 5000);
  assertMean(
    patterns.map((points) => stipple.kFunction(points, { r }).value[0]),
    stipple.theory(patterns[0], { r }).k[0],
    1e-4,
  );
});
