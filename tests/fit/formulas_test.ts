// Exact checks of formulas that a test of level or of coverage would let pass when they are wrong.
import {
  field,
  fitCluster,
  fitStrauss,
  logLinearIntensity,
  simulateBinomial,
  simulateLgcp,
  simulateMaternCluster,
  simulateStrauss,
  simulateThomas,
  theory,
  waldTest,
} from "../../mod.ts";
import { minimumContrast } from "../../lib/fit/minimum_contrast.ts";
import { normalCdf } from "../../lib/numeric/distributions.ts";
import { linspace } from "../../lib/numeric/summaries.ts";
import { assert } from "../assert.ts";
import { assertRelative, unitSquare } from "../cases.ts";

const stripes = (values, name) =>
  field({ x: [0, 1], y: [0, 1], nx: values.length, ny: 1, values, name });
const radius = 0.05;
const regular = simulateStrauss(unitSquare, {
  trend: stripes([150, 600]),
  interaction: 0.4,
  radius,
  hardCore: 0.01,
  steps: 20_000,
  seed: 1,
});

Deno.test("a Strauss fit's intensity solves the saddlepoint equation, and is scaled to the count", () => {
  const fit = fitStrauss(regular, [stripes([0, 1], "side")], { radius, hardCore: 0.01 });
  const { interaction } = fit.interaction;
  const excluded = Math.PI * (0.01 ** 2 + (1 - interaction) * (radius ** 2 - 0.01 ** 2));
  const [left, right] = [fit.coefficients[0], fit.coefficients[0] + fit.coefficients[1]].map(
    (log) => {
      let intensity = 0;
      for (let step = 0; step < 200; step++) {
        intensity = (intensity + Math.exp(log - intensity * excluded)) / 2;
      }
      return intensity;
    },
  );
  const scale = 2 * regular.x.length / (left + right);
  assertRelative(
    [fit.field.values[0], fit.field.values.at(-1)],
    [scale * left, scale * right],
    1e-9,
  );
});

Deno.test("a Strauss fit's standard error is that of Coeurjolly and Rubak, summed plainly", () => {
  const fit = fitStrauss(regular, [], { radius });
  const { x, y } = regular;
  const all = [...x.keys()];
  const isClose = (i, j) => i !== j && Math.hypot(x[i] - x[j], y[i] - y[j]) <= radius;
  const neighbours = all.map((i) => all.filter((j) => isClose(i, j)).length);
  const inner = all.filter((i) => Math.min(x[i], y[i], 1 - x[i], 1 - y[i]) >= radius);
  const sum = (term) => inner.reduce((total, i) => total + term(i), 0);
  const [n, first, second] = [0, 1, 2].map((power) => sum((i) => neighbours[i] ** power));
  // The first row of the inverse of the sensitivity, applied to a point's statistics (1, t).
  const influence = (one, t) => (second * one - first * t) / (n * second - first ** 2);
  const excess = 1 / fit.interaction.interaction - 1;
  const variance = sum((i) =>
    influence(1, neighbours[i]) ** 2 +
    sum((j) =>
      isClose(i, j)
        ? excess * influence(1, neighbours[i] - 1) * influence(1, neighbours[j] - 1) +
          influence(0, 1) ** 2
        : 0
    )
  );
  assertRelative(fit.standardErrors[0], Math.sqrt(variance), 1e-9);
});

Deno.test("a coefficient's p-value is two-sided, and a Wald test has a degree for each coefficient", () => {
  const points = simulateBinomial(unitSquare, { count: 200, seed: 2 });
  const fit = logLinearIntensity(points, [stripes(["clay", "loam", "sand"], "soil")]);
  for (const { z, pValue } of fit.table.slice(1)) {
    assertRelative(pValue, 2 * normalCdf(-Math.abs(z)), 1e-12);
  }
  // The log of a Poisson count has the variance 1 / count, and χ² on two degrees is exponential.
  const counts = [0, 1, 2].map((k) => points.x.filter((x) => Math.floor(3 * x) === k).length);
  const centre = counts.reduce((total, n) => total + n * Math.log(n), 0) / 200;
  const chiSquared = counts.reduce((total, n) => total + n * (Math.log(n) - centre) ** 2, 0);
  assertRelative(waldTest(fit, "soil").pValue, Math.exp(-chiSquared / 2), 1e-6);
});

Deno.test("minimum contrast gives back each model from its own K function", () => {
  const r = linspace(0, 0.25, 257);
  for (
    const { model, simulate, ...parameters } of [
      { model: "thomas", simulate: simulateThomas, parentIntensity: 25, sigma: 0.03 },
      {
        model: "maternCluster",
        simulate: simulateMaternCluster,
        parentIntensity: 25,
        radius: 0.06,
      },
      { model: "lgcp", simulate: simulateLgcp, variance: 1.5, scale: 0.04 },
    ]
  ) {
    const value = theory(simulate(unitSquare, { intensity: 50, seed: 1, ...parameters }), { r }).k;
    const { clustering } = minimumContrast({ r, value }, model);
    assertRelative(
      Object.keys(parameters).map((name) => clustering[name]),
      Object.values(parameters),
      0.01,
    );
  }
});

Deno.test("a Thomas fit's variance is the Poisson one plus that of the clustering", () => {
  const points = simulateThomas(unitSquare, {
    parentIntensity: 80,
    intensity: 300,
    sigma: 0.02,
    seed: 1,
  });
  const { standardErrors, interaction: { parentIntensity, sigma } } = fitCluster(points);
  assert(sigma < 0.05);
  // Two offspring of one parent both lie in the unit interval with this chance, on each axis.
  const together = 1 - 2 * sigma / Math.sqrt(Math.PI);
  assertRelative(
    standardErrors[0] ** 2,
    1 / points.x.length + together ** 2 / parentIntensity,
    0.005,
  );
});
