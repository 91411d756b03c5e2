import { deviation, mean } from "../../lib/numeric/summaries.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";
import { assertRelative, unitSquare } from "../cases.ts";
import { assertMean, rejected, seeds } from "../monte_carlo.ts";

const { logLinearIntensity, fitCluster, fitStrauss, waldTest, fieldFromFunction } = stipple;
const east = fieldFromFunction((x) => x, unitSquare, { name: "east", resolution: 32 });
const ripple = fieldFromFunction((x, y) => Math.sin(9 * y + 5 * x), unitSquare, {
  name: "ripple",
  resolution: 32,
});
const trend = (level) => stipple.combineFields([east], (x) => level * Math.exp(x));

Deno.test("Wald tests hold their level under their own models, and the Poisson one fails on clusters", () => {
  const level = (count, simulate, fit) =>
    rejected(
      seeds(count).map((seed) => waldTest(fit(simulate(seed), [east, ripple]), "ripple").pValue),
    );
  const thomas = (seed) =>
    stipple.simulateThomas(unitSquare, {
      intensity: trend(200),
      parentIntensity: 100,
      sigma: 0.015,
      seed,
    });
  assertAlmostEquals(
    level(
      2000,
      (seed) => stipple.simulatePoisson(unitSquare, { intensity: trend(100), seed }),
      logLinearIntensity,
    ),
    0.05,
    0.015,
  );
  assertAlmostEquals(
    level(500, thomas, (points, fields) => fitCluster(points, fields, { maxDistance: 0.1 })),
    0.05,
    0.03,
  );
  assert(level(200, thomas, logLinearIntensity) > 0.2);
});

Deno.test("a Strauss fit finds its model, with standard errors that match the spread", () => {
  for (
    const model of [{ interaction: 0.4, radius: 0.05 }, {
      interaction: 0.6,
      radius: 0.06,
      hardCore: 0.015,
    }]
  ) {
    const { interaction, ...known } = model;
    const fits = seeds(350).map((seed) =>
      fitStrauss(
        stipple.simulateStrauss(unitSquare, { trend: trend(220), ...model, margin: 0, seed }),
        [east, ripple],
        known,
      )
    );
    const slopes = fits.map(({ coefficients }) => coefficients[1]);
    assertRelative([mean(fits.map((fit) => fit.interaction.interaction)), mean(slopes)], [
      interaction,
      1,
    ], 0.1);
    assertRelative(
      mean(fits.map(({ standardErrors }) => standardErrors[1])),
      deviation(slopes),
      0.13,
    );
    assertAlmostEquals(rejected(fits.map((fit) => waldTest(fit, "ripple").pValue)), 0.05, 0.035);
  }
});

Deno.test("every fit prints, plots, simulates and feeds the residual pipeline", async () => {
  const clustered = stipple.simulateThomas(unitSquare, {
    intensity: trend(120),
    parentIntensity: 60,
    sigma: 0.02,
    seed: 1,
  });
  const regular = stipple.simulateStrauss(unitSquare, {
    trend: trend(200),
    interaction: 0.3,
    radius: 0.04,
    seed: 1,
  });
  for (
    const fit of [
      logLinearIntensity(clustered, east),
      ...["thomas", "maternCluster", "lgcp"].map((model) => fitCluster(clustered, east, { model })),
      fitStrauss(regular, east, { radius: 0.04 }),
    ]
  ) {
    assertMatch(String(fit), /term +estimate +standardError +z +pValue\n {2}intercept/);
    assertEquals(
      stipple.toRows(fit)[1].pValue.toPrecision(8),
      waldTest(fit, "east").pValue.toPrecision(8),
    );
    for (const value of [fit, waldTest(fit, "east")]) {
      assertMatch(await stipple.plot(value).svg(), />east</);
    }
    const counts = seeds(60).map((seed) => stipple.simulateFit(fit, { seed }).x.length);
    assertMean(counts, fit.pattern.x.length, 5 * fit.pattern.x.length);
    assert(stipple.shiftTest(stipple.weightedResidual(stipple.residuals(fit), ripple)).pValue > 0);
  }
});
