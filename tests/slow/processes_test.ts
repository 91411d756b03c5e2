import { containment } from "../../lib/geometry/contains.ts";
import * as stipple from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { assertRelative, lShape, unitSquare } from "../cases.ts";
import { assertMean, seeds } from "../monte_carlo.ts";

/** Σ 1/|W ∩ W_h| over the ordered pairs within r in the unit square, whose mean is λ₁λ₂K(r). */
function pairSum(a, b, r, weight = () => 1) {
  let total = 0;
  for (let i = 0; i < a.x.length; i++) {
    for (let j = 0; j < b.x.length; j++) {
      const dx = Math.abs(a.x[i] - b.x[j]);
      const dy = Math.abs(a.y[i] - b.y[j]);
      if (dx * dx + dy * dy <= r * r && (a !== b || i !== j)) {
        total += weight(a.x[i]) * weight(b.x[j]) / ((1 - dx) * (1 - dy));
      }
    }
  }
  return total;
}

const none = { x: [], y: [] };
const PROCESSES = {
  Poisson: [stipple.simulatePoisson, {}, 0.1, 1200],
  Thomas: [stipple.simulateThomas, { parentIntensity: 30, sigma: 0.03 }, 0.05, 4000],
  "Matérn cluster": [
    stipple.simulateMaternCluster,
    { parentIntensity: 30, radius: 0.06 },
    0.05,
    4000,
  ],
  "log-Gaussian Cox": [
    stipple.simulateLgcp,
    { covariance: "gaussian", scale: 0.08, variance: 0.6, resolution: 49 },
    0.1,
    4000,
  ],
  "Matérn II": [stipple.simulateMaternII, { radius: 0.055 }, 0.09, 1200],
  determinantal: [stipple.simulateDeterminantal, { scale: 0.06 }, 0.08, 1500],
};

for (const [name, [simulate, options, r, replicates]] of Object.entries(PROCESSES)) {
  Deno.test(`${name}: counts and pair counts agree with theory`, () => {
    const patterns = seeds(replicates).map((seed) =>
      simulate(unitSquare, { ...options, intensity: 70, seed })
    );
    const { intensity, k: [k] } = stipple.theory(patterns[0], { r: [r] });
    assertEquals(intensity, 70);
    assertMean(patterns.map(({ x }) => x.length), 70);
    assertMean(patterns.map((points) => pairSum(points, points, r)), 70 ** 2 * k);
    assertEquals(simulate(unitSquare, { ...options, intensity: 70, seed: 3 }), patterns[3]);
  });

  Deno.test(`${name}: a function or a field shapes the intensity on a polygon, up to its edge`, () => {
    const contains = containment(lShape);
    const shape = (x) => 30 + 50 * x;
    const steps = stipple.fieldFromFunction(shape, lShape, { resolution: 10 });
    const patterns = seeds(replicates * 0.75).map((seed) =>
      simulate(lShape, { ...options, intensity: seed % 2 ? shape : steps, seed })
    );
    assert(patterns.every(({ x, y }) => x.every((_, i) => contains(x[i], y[i]))));
    assertMean(patterns.map(({ x }) => x.length), 0.5 * shape(0.25) + 0.25 * shape(0.75));
    const rim = 0.1 * shape(0.05) + 0.09 * shape(0.55);
    assertMean(
      patterns.map(({ x, y }) => x.filter((_, i) => x[i] < 0.1 || y[i] < 0.1).length),
      rim,
      1.5 * rim,
    );
  });
}

for (
  const [name, simulate, r] of [
    ["bivariate log-Gaussian Cox", (seed) =>
      stipple.simulateBivariateLgcp(unitSquare, {
        intensity: [60, 80],
        shared: { scale: 0.05 },
        loadings: [0.7, -0.6],
        own: [{ scale: 0.05, variance: 0.1 }, { scale: 0.04, variance: 0.3 }],
        resolution: 49,
        seed,
      }), 0.1],
    ["product shot noise, attracting", (seed) =>
      stipple.simulateProductShotNoise(unitSquare, {
        intensity: [60, 80],
        strength: 0.7,
        scale: 0.04,
        seed,
      }), 0.07],
    ["product shot noise, repelling", (seed) =>
      stipple.simulateProductShotNoise(unitSquare, {
        intensity: [60, 80],
        strength: -0.8,
        scale: 0.04,
        seed,
      }), 0.07],
  ]
) {
  Deno.test(`${name}: both counts and all three pair counts agree with theory`, () => {
    const patterns = seeds(2200).map(simulate);
    const parts = patterns.map(stipple.splitByType);
    const intensity = { 1: 60, 2: 80 };
    for (const type of ["1", "2"]) {
      assertMean(parts.map((part) => (part[type] ?? none).x.length), intensity[type]);
    }
    for (const [a, b] of [["1", "1"], ["1", "2"], ["2", "2"]]) {
      assertMean(
        parts.map((part) => pairSum(part[a], part[b], r)),
        intensity[a] * intensity[b] * stipple.theory(patterns[0], { r: [r], between: [a, b] }).k[0],
      );
    }
  });
}

Deno.test("independent thinning changes the intensity, and keeps K", () => {
  const retention = (x) => 0.4 + 0.6 * x;
  const patterns = seeds(2500).map((seed) =>
    stipple.thin(
      stipple.simulateThomas(unitSquare, {
        parentIntensity: 50,
        intensity: 100,
        sigma: 0.02,
        seed,
      }),
      { retention, seed },
    )
  );
  const { intensity, k: [k] } = stipple.theory(patterns[0], { r: [0.06] });
  assertRelative(stipple.valueAt(intensity, 0.25, 0.5), 55, 0.01);
  assertMean(patterns.map(({ x }) => x.length), 70);
  assertMean(
    patterns.map((points) => pairSum(points, points, 0.06, (x) => 1 / retention(x))),
    100 ** 2 * k,
  );
});

Deno.test("Strauss: the Georgii–Nguyen–Zessin identity holds, for the count and for the close pairs", () => {
  const models = [
    { trend: 120, interaction: 0.4, radius: 0.08, margin: 0 },
    {
      trend: (x, y) => 60 + 120 * x * y,
      interaction: 1.6,
      radius: 0.06,
      hardCore: 0.035,
      margin: 0,
    },
  ];
  for (const model of models) {
    const trend = typeof model.trend === "number" ? () => model.trend : model.trend;
    const sides = seeds(900).map((seed) => {
      const { x, y } = stipple.simulateStrauss(unitSquare, { ...model, seed });
      const probes = stipple.simulateBinomial(unitSquare, { count: 400, seed });
      const near = (px, py, r) =>
        x.reduce((count, _, i) => count + ((x[i] - px) ** 2 + (y[i] - py) ** 2 <= r * r), 0);
      const integrals = [0, 0];
      probes.x.forEach((px, k) => {
        const py = probes.y[k];
        const t = near(px, py, model.radius);
        const conditional = near(px, py, model.hardCore ?? 0) > 0
          ? 0
          : trend(px, py) * model.interaction ** t;
        integrals[0] += conditional / 400;
        integrals[1] += t * conditional / 400;
      });
      return {
        sums: [x.length, x.reduce((total, _, i) => total + near(x[i], y[i], model.radius) - 1, 0)],
        integrals,
      };
    });
    for (const k of [0, 1]) {
      assertMean(
        sides.map(({ sums, integrals }) => sums[k] - integrals[k]),
        0,
        sides.reduce((total, { sums }) => total + sums[k], 0) / 900,
      );
    }
  }
});

Deno.test("Strauss: the margin keeps the edge like the middle", () => {
  const rimShare = (margin) =>
    seeds(500).map((seed) => {
      const { x, y } = stipple.simulateStrauss(unitSquare, {
        trend: 150,
        interaction: 0.1,
        radius: 0.1,
        margin,
        steps: 15_000,
        seed,
      });
      return x.filter((_, i) => Math.max(Math.abs(x[i] - 0.5), Math.abs(y[i] - 0.5)) > 0.42)
        .length / x.length;
    });
  assertMean(rimShare(undefined), 1 - 0.84 ** 2);
  assert(rimShare(0).reduce((a, b) => a + b) / 500 > 1.1 * (1 - 0.84 ** 2));
});

Deno.test("binomial: the count is fixed, and the density is as given", () => {
  const patterns = seeds(600).map((seed) =>
    stipple.simulateBinomial(unitSquare, {
      count: 40,
      intensity: seed % 2 ? (x) => x : undefined,
      seed,
    })
  );
  assert(patterns.every(({ x }) => x.length === 40));
  assertMean(patterns.filter((_, seed) => seed % 2).flatMap(({ x }) => [...x]), 2 / 3);
  assertMean(
    patterns.filter((_, seed) => seed % 2 === 0).map((points) => pairSum(points, points, 0.3)),
    1600 * stipple.theory(patterns[0], { r: [0.3] }).k[0],
  );
});
