import { normalCdf } from "../../lib/numeric/distributions.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { simulateSpaceTimeClusters, spaceTimeK, spaceTimeTest } from "../../mod.ts";
import { REGION, seasonalEvents } from "../../validation/simulated_events.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { assertMean, rejected, seeds } from "../monte_carlo.ts";

Deno.test("the space-time test holds its level on clustered, seasonal events, and finds outbreaks", async () => {
  const rejectedOf = async (count, planted) => {
    const pValues = [];
    for (const seed of seeds(count)) {
      const events = seasonalEvents(createRandom(seed), planted);
      pValues.push((await spaceTimeTest(events, { time: "day", simulations: 19, seed })).pValue);
    }
    return rejected(pValues);
  };
  assertAlmostEquals(await rejectedOf(600, false), 0.05, 0.022);
  assert(await rejectedOf(50, true) >= 0.9);
});

Deno.test("clusters in space and time have the count and the K of their theory", () => {
  const model = {
    period: [0, 10],
    parentIntensity: 60,
    clusterSize: 2,
    sigma: 0.02,
    timeSigma: 0.1,
  };
  const all = seeds(150).map((seed) => simulateSpaceTimeClusters(REGION, { ...model, seed }));
  assertMean(all.map(({ x }) => x.length), 1200 * REGION.area);
  const together = -Math.expm1(-(0.05 ** 2) / (4 * 0.02 ** 2)) *
    (2 * normalCdf(0.2 / (0.1 * Math.SQRT2)) - 1);
  assertMean(
    all.map((events) =>
      spaceTimeK(events, { time: "time", period: [0, 10], r: 0.05, lags: 0.2 }).value[0][0]
    ),
    2 * Math.PI * 0.05 ** 2 * 0.2 + together / 60,
  );
});
