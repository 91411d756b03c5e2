import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import {
  assertClose,
  forSeeds,
  randomField,
  randomPattern,
  randomWindow,
  unitSquare,
} from "../cases.ts";
import { rejected, seeds } from "../monte_carlo.ts";
import { classesOf, facingOf, fields, poisson } from "./covariate_cases.ts";

const { combineFields, covariateTest, covariateIntensity } = stipple;

Deno.test("adjusting removes any cubic and any product of the nuisance, and leaves what is orthogonal to them", () =>
  forSeeds(6, (draw) => {
    const window = randomWindow(draw);
    const grid = randomField(draw, window, 40, 40);
    const [a, b, own] = [0, 1, 2].map(() => ({
      ...grid,
      values: randomField(draw, window, 40, 40).values,
    }));
    const fit = covariateIntensity(randomPattern(draw, window, 100), [a, b]);
    const left = (field) => stipple.adjustCovariate(field, fit).values.map((value) => value || 0);
    assertClose(
      left(combineFields([a, b, own], (a, b, own) => own + 5 * a ** 3 - b * b + 3 * a * b)),
      left(own),
      1e-6,
    );
    const cells = stipple.toRows(stipple.residuals(fit));
    const adjusted = stipple.adjustCovariate(own, fit);
    assertAlmostEquals(
      cells.reduce(
        (total, { x, y, area }) =>
          total + area * stipple.valueAt(adjusted, x, y) * stipple.valueAt(a, x, y) ** 2,
        0,
      ),
      0,
      1e-7,
    );
  }));

Deno.test("a categorical nuisance covariate is accounted for", () => {
  const level = rejected(
    seeds(600).map((seed) => {
      const Z = fields(seed, 2);
      const soil = classesOf(Z);
      return covariateTest(poisson([soil], (code) => [300, 30, 100][code], seed), Z[0], {
        nuisance: soil,
      }).pValue;
    }),
  );
  assert(level <= 0.07, `level ${level}`);
});

Deno.test("a direction's test does not depend on where north is, and classes show where they stand", async () => {
  const Z = fields(1, 3);
  const points = poisson(Z, (_, z3) => Math.exp(5.5 + 0.8 * z3), 1);
  const [plain, turned] = [0, 100].map((turn) =>
    covariateTest(points, facingOf(Z, turn), { nuisance: Z[0] })
  );
  assertEquals(turned.pValue, plain.pValue);
  assertAlmostEquals((turned.direction - plain.direction + 360) % 360, 100, 1e-6);
  assertAlmostEquals(Math.cos(plain.direction * Math.PI / 180), 1, 0.15);
  const soil = classesOf(Z);
  const test = covariateTest(points, soil);
  const count =
    [...points.x].filter((x, i) => soil.labels[stipple.valueAt(soil, x, points.y[i])] === "high")
      .length;
  assertAlmostEquals(
    test.classes[0].value,
    count - points.x.length * soil.values.filter((code) => code === 0).length / 1024,
    1e-8,
  );
  assertMatch(String(test), /high \(more points\)/);
  for (const value of [test, test.source, plain]) {
    assertMatch(await stipple.plot(value).svg(), /soil|aspect/);
  }
  assertThrows(
    () => covariateTest(points, soil, { alternative: "less" }),
    RangeError,
    "no greater or less",
  );
});

Deno.test("a statistic of unknown variance holds its level by regression", () => {
  const level = rejected(
    seeds(1000).map((seed) => {
      const [covariate] = fields(seed, 1);
      const evaluate = (values) => values.reduce((count, value) => count + Math.sign(value), 0);
      return stipple.shiftTest({
        pattern: stipple.simulatePoisson(unitSquare, { intensity: 100, seed }),
        covariate,
        evaluate,
      }, { shifts: 199, seed }).pValue;
    }),
  );
  assert(level <= 0.065 && level >= 0.015, `level ${level}`);
});

Deno.test("backward selection keeps what matters, by shift tests and by Wald tests", async () => {
  const Z = fields(2, 4);
  const points = poisson(Z, (a, b) => Math.exp(6 + 0.6 * a - 0.6 * b), 1);
  const named = {
    wet: Z[0],
    shade: Z[1],
    noise: Z[2],
    proxy: combineFields(Z, (a, _b, _c, d) => a + 0.5 * d),
  };
  for (const options of [{}, { fit: stipple.logLinearIntensity }]) {
    const selection = stipple.backwardSelection(points, named, { alpha: 0.01, ...options });
    assertEquals([selection.selected, selection.stages.length, stipple.toRows(selection).length], [
      ["wet", "shade"],
      3,
      9,
    ]);
    assertMatch(String(selection), /covariate +stage 1 +stage 2 +stage 3/);
    assertMatch(await stipple.plot(selection).svg(), /keeps wet, shade/);
  }
  assertEquals(
    stipple.backwardSelection(points, named).stages[0].pValues[2],
    covariateTest(points, Z[2], { nuisance: [Z[0], Z[1], named.proxy] }).pValue,
  );
});
