import { crop, partialTest, rectangle, spectra } from "../../mod.ts";
import { ALTERNATIVES, NULLS } from "../../validation/mark_scenarios.ts";
import { CASES, families, measured } from "../../validation/marked_spectra_cases.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { rejected, seeds } from "../monte_carlo.ts";

/** For each test of a scenario, its p-values. */
async function pValuesOf(scenario, count) {
  const runs = [];
  for (const seed of seeds(count)) runs.push(await scenario(seed));
  return Object.keys(runs[0]).map((test) => [test, runs.map((run) => run[test])]);
}

/** So few patterns show only gross faults. validation/marks.ts measures the levels on 2,000. */
function assertUniform(pValues, name) {
  for (const alpha of [0.05, 0.5]) {
    const error = Math.sqrt(alpha * (1 - alpha) / pValues.length);
    assertAlmostEquals(rejected(pValues, alpha), alpha, 3.5 * error, name);
  }
}

for (const [name, scenario] of Object.entries(NULLS)) {
  Deno.test(`${name}: the p-values are uniform`, async () => {
    const count = name.includes("against") ? 30 : 70;
    for (const [test, pValues] of await pValuesOf(scenario, count)) assertUniform(pValues, test);
  });
}

for (const [name, scenario] of Object.entries(ALTERNATIVES)) {
  Deno.test(`${name}: the best of its tests rejects often`, async () => {
    const powers = (await pValuesOf(scenario, 20)).map(([, pValues]) => rejected(pValues));
    assert(Math.max(...powers) >= 0.25, String(powers));
  });
}

Deno.test("marked and directional partial curves match the exact cases", () => {
  for (const { curve, r, exact, mean, error } of CASES.flatMap((one) => measured(one, seeds(24)))) {
    assertAlmostEquals(mean, exact, 3.5 * error, `${curve}, at ${r}`);
    assert(error < 0.5 + 0.06 * Math.max(10, exact), `${curve}: too few replicates`);
  }
});

Deno.test("the partial test of a mark holds its level on clusters, and finds a shared mark", () => {
  const corner = rectangle({ x: [0, 120], y: [0, 120] });
  const pValues = (shared, between, count) =>
    seeds(count).map((seed) => {
      const all = spectra(crop(families(seed, shared), corner), {
        marks: ["a"],
        maxWavenumber: 0.2,
      });
      return partialTest(all, { between, simulations: 99, seed }).pValue;
    });
  assertUniform(pValues(0, ["a", "a"], 50), "mark and mark");
  assertUniform(pValues(0, ["a", "X"], 150), "mark and type");
  assert(rejected(pValues(1, ["a", "a"], 10)) >= 0.8);
});
