import { combinePatterns, partialTest, spectra } from "../../mod.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { communityOf, gaussianLandscape, RESPONSES, square } from "../../validation/habitats.ts";
import { assert, assertEquals, assertThrows } from "../assert.ts";

const landscape = gaussianLandscape(square, 1);
const { species } = communityOf(landscape, RESPONSES.humped);
const random = createRandom(1);
const [a, b] = [0, 1].map(() => species(random, 400, "none"));

Deno.test("a shared niche misleads linear covariates, and not a fitted habitat", () => {
  const testWith = (options) =>
    partialTest(spectra(combinePatterns({ a, b }), { ...options, maxWavenumber: 50 }), {
      between: ["a", "b"],
    });
  assert(testWith({ covariates: landscape.habitat }).pValue <= 0.005);
  const fitted = testWith({ habitat: landscape.habitat });
  assert(fitted.pValue > 0.05);
  assertEquals(fitted.curve.options.given, ["habitat"]);
});

Deno.test("the name of the fitted habitat cannot be that of a type", () => {
  const points = combinePatterns({ a, habitat: b });
  assertThrows(() => spectra(points, { habitat: landscape.habitat }), RangeError, "Rename it");
});
