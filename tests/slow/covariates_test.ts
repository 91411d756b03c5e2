import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { classesOf, facingOf, fields, poisson } from "../inference/covariate_cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const { combineFields, covariateTest, covariateIntensity } = stipple;

for (
  const [name, intensity, covariate] of [
    ["nearly linear", (z) => Math.exp(4.5 + z), (z1, z3) => z1 + 0.1 * z3],
    ["quadratic", (z) => Math.exp(5) * z * z, (z1, z3) => z1 * z1 + z3],
  ]
) {
  Deno.test(`a covariate that is ${name} in the nuisance misleads the paper's test, and not the adjusted one`, () => {
    const level = (count, adjust) =>
      rejected(
        seeds(count).map((seed) => {
          const Z = fields(seed, 2);
          return covariateTest(poisson(Z, intensity, seed), combineFields(Z, covariate), {
            nuisance: Z[0],
            adjust,
          }).pValue;
        }),
      );
    const [adjusted, paper] = [level(1000, true), level(100, false)];
    assert(adjusted <= 0.07 && adjusted >= 0.02 && paper > 0.2, `${adjusted} against ${paper}`);
  });
}

for (const [name, make] of [["a categorical covariate", classesOf], ["a direction", facingOf]]) {
  Deno.test(`${name} is tested at its level, and its effect is found`, () => {
    const rate = (count, effect) =>
      rejected(
        seeds(count).map((seed) => {
          const Z = fields(seed, 3);
          return covariateTest(
            poisson(Z, (z1, z3) => Math.exp(4.5 + z1 + effect * z3), seed),
            make(Z),
            { nuisance: Z[0] },
          ).pValue;
        }),
      );
    const [level, power] = [rate(1000, 0), rate(60, 0.7)];
    assert(level <= 0.07 && level >= 0.015 && power > 0.7, `level ${level}, power ${power}`);
  });
}

Deno.test("all three estimators of ρ find it, and their limits cover it", () => {
  const [Z] = fields(3, 1);
  const truth = (z) => 1500 * Math.exp(0.5 * z);
  for (const estimator of ["ratio", "reweight", "transform"]) {
    const rows = seeds(150).flatMap((seed) =>
      stipple.toRows(
        stipple.intensityCurve(covariateIntensity(poisson([Z], truth, seed), Z, { estimator })),
      ).filter(({ z }) => Math.abs(z - Z.values.reduce((a, b) => a + b) / 1024) < 1)
    );
    assertAlmostEquals(
      rows.reduce((total, { z, value }) => total + value / truth(z), 0) / rows.length,
      1,
      0.03,
      estimator,
    );
    assertAlmostEquals(
      rows.filter(({ z, lower, upper }) => lower <= truth(z) && truth(z) <= upper).length /
        rows.length,
      0.93,
      0.05,
      estimator,
    );
  }
});
