import { createRandom } from "../../lib/numeric/random.ts";
import { combinePatterns, interactionTest, screenPairs } from "../../mod.ts";
import {
  bent,
  communityOf,
  gaussianLandscape,
  inClasses,
  RESPONSES,
  square,
} from "../../validation/habitats.ts";
import { assert } from "../assert.ts";
import { rejected, seeds } from "../monte_carlo.ts";

/** The p-values of replicates on ten landscapes. */
function pValues(window, response, replicates, test) {
  const random = createRandom(replicates);
  return seeds(10).flatMap((seed) => {
    const plain = gaussianLandscape(window, seed);
    const landscape = response === "by class" ? inClasses(plain) : plain;
    const community = communityOf(landscape, RESPONSES[response]);
    return seeds(replicates / 10).flatMap(() => test(community, landscape.habitat, random));
  });
}

for (
  const [window, response, count, clustering] of [
    [square, "log-linear", 400, "thinned"],
    [bent, "humped", 400, "none"],
    [square, "by class", 50, "thinned"],
  ]
) {
  Deno.test(`the test beyond a habitat holds its level: ${response}, ${count} points, clustering ${clustering}`, () => {
    const all = pValues(
      window,
      response,
      300,
      ({ species }, habitat, random) =>
        interactionTest(...[0, 1].map(() => species(random, count, clustering)), { habitat })
          .pValue,
    );
    assert(
      rejected(all) <= 0.085 && rejected(all, 0.5) > 0.15,
      `${rejected(all)}, ${rejected(all, 0.5)}`,
    );
  });
}

Deno.test("the screen beyond a habitat holds its level in a community", () => {
  const all = pValues(square, "humped", 10, ({ species }, habitat, random) => {
    const parts = seeds(20).map((
      k,
    ) => [k, species(random, 50 + 20 * k, k % 2 ? "thinned" : "none")]);
    return screenPairs(combinePatterns(Object.fromEntries(parts)), { habitat }).rows.map((
      { pValue },
    ) => pValue);
  });
  assert(rejected(all) <= 0.07 && rejected(all) > 0.02 && rejected(all, 0.001) <= 0.003);
});

Deno.test("the test beyond a habitat finds a weak attraction most of the time", () => {
  const all = pValues(square, "log-linear", 200, ({ species, attracted }, habitat, random) => {
    const [a, b] = [0, 1].map(() => species(random, 400, "none"));
    return interactionTest(a, attracted(random, b, a, 0.12, 0.01), { habitat }).pValue;
  });
  assert(rejected(all) >= 0.55, `${rejected(all)}`);
});
