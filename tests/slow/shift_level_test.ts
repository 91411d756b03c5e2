import * as stipple from "../../mod.ts";
import { assert } from "../assert.ts";
import { lShape, unitSquare } from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

/** Points that follow a smooth nuisance field, and by `effect` a smooth covariate too. */
function scene(window, seed, effect) {
  const [nuisance, covariate] = stipple.simulateGaussianPair(window, {
    covariance: "gaussian",
    scale: 0.12,
    correlation: 0,
    resolution: 41,
    seed,
  });
  const intensity = {
    ...nuisance,
    values: nuisance.values.map((z, i) => 120 * Math.exp(0.7 * z + effect * covariate.values[i])),
  };
  return { points: stipple.simulatePoisson(window, { intensity, seed }), covariate, nuisance };
}

for (
  const [name, window, options] of [
    ["variance", unitSquare, {}],
    ["torus", unitSquare, { correction: "torus" }],
    ["variance on a polygon, drawn and one-sided", lShape, { shifts: 199, alternative: "greater" }],
    ["variance by regression", unitSquare, { standardise: "regression" }],
  ]
) {
  Deno.test(`${name}: at most 6.5% of 1,000 nulls are rejected, and a real effect is found`, () => {
    const rate = (effect, count) =>
      rejected(
        seeds(count).map((seed) => {
          const { points, covariate, nuisance } = scene(window, seed, effect);
          return stipple.covariateTest(points, covariate, { nuisance, ...options }).pValue;
        }),
      );
    const [level, power] = [rate(0, 1000), rate(0.5, 100)];
    assert(level <= 0.065 && level >= 0.02 && power >= 0.8, `level ${level}, power ${power}`);
  });
}

Deno.test("the mean covariate holds its level on clustered points", () => {
  const level = rejected(
    seeds(1000).map((seed) => {
      const covariate = stipple.simulateGaussianField(unitSquare, {
        scale: 0.1,
        resolution: 33,
        seed,
      });
      return stipple.shiftTest(
        stipple.meanCovariate(
          stipple.simulateThomas(unitSquare, {
            parentIntensity: 30,
            clusterSize: 5,
            sigma: 0.03,
            seed,
          }),
          covariate,
        ),
      ).pValue;
    }),
  );
  assert(level <= 0.065 && level >= 0.02, `level ${level}`);
});
