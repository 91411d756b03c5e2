import {
  combinePatterns,
  partialGraph,
  partialTest,
  polygon,
  rectangle,
  simulateThomas,
  spectra,
} from "../../mod.ts";
import { simulateScenario } from "../../notebooks/scenarios.ts";
import { assert } from "../assert.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const smaller = rectangle({ x: [0, 140], y: [0, 140] });
const lShape = polygon([[0, 0], [170, 0], [170, 85], [85, 85], [85, 170], [0, 170]]);

for (
  const [scenario, between, window] of [["independent pair", "XY", lShape], [
    "strong null",
    "XY",
    smaller,
  ], ["independent", "XX", smaller]]
) {
  Deno.test(`the partial test holds its level: ${scenario}, in a ${window.shape}`, () => {
    const pValues = seeds(600).map((seed) =>
      partialTest(spectra(simulateScenario(scenario, seed, window), { maxWavenumber: 0.3 }), {
        between: [...between],
        r: [3.5, 7],
        simulations: 199,
        seed,
      }).pValue
    );
    assert(
      rejected(pValues) <= 0.075 && rejected(pValues, 0.5) > 0.35,
      `${rejected(pValues)}, ${rejected(pValues, 0.5)}`,
    );
  });
}

Deno.test("the graph holds its level over all pairs of independent, clustered types", () => {
  const smallest = seeds(120).map((seed) => {
    const types = [0, 1, 2, 3].map((
      k,
    ) => [
      `t${k}`,
      simulateThomas(smaller, {
        parentIntensity: 0.01,
        intensity: 0.03,
        sigma: 2,
        seed: 4 * seed + k,
      }),
    ]);
    const { rows } = partialGraph(
      spectra(combinePatterns(Object.fromEntries(types)), { maxWavenumber: 0.2 }),
      { r: [4, 7], simulations: 199, seed },
    );
    return Math.min(...rows.map(({ adjustedPValue }) => adjustedPValue));
  });
  assert(
    rejected(smallest) <= 0.1 && rejected(smallest, 0.5) > 0.3,
    `${rejected(smallest)}, ${rejected(smallest, 0.5)}`,
  );
});
