import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { unitSquare } from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

async function pValues(count, simulations, simulate) {
  const found = [];
  for (const seed of seeds(count)) {
    const options = { against: "model", simulations, seed, workers: 0 };
    found.push((await stipple.envelopeTest(stipple.fitCluster(simulate(seed)), options)).pValue);
  }
  return found;
}

// validation/models.ts measures the level at 0.05. A few patterns show it only at larger levels,
// where an envelope that does not refit rejects about 0.04 and 0.2 of them.
Deno.test("the test of a true Thomas model gives p-values that are about uniform", async () => {
  const model = { intensity: 120, parentIntensity: 25, sigma: 0.03 };
  const found = await pValues(
    120,
    39,
    (seed) => stipple.simulateThomas(unitSquare, { ...model, seed }),
  );
  assert(rejected(found) <= 0.11);
  assertAlmostEquals(rejected(found, 0.2), 0.2, 0.11);
  assertAlmostEquals(rejected(found, 0.5), 0.5, 0.14);
});

Deno.test("a log-Gaussian Cox process is told from a Thomas process", async () => {
  const model = { intensity: 400, variance: 1.5, scale: 0.05, resolution: 64 };
  const found = await pValues(
    20,
    99,
    (seed) => stipple.simulateLgcp(unitSquare, { ...model, seed }),
  );
  assert(rejected(found) >= 0.4);
});
