import { designOf } from "../../lib/intensity/design.ts";
import { excessVariance } from "../../lib/fit/excess_variance.ts";
import { minimumContrast } from "../../lib/fit/minimum_contrast.ts";
import { linspace } from "../../lib/numeric/summaries.ts";
import { cellCentres } from "../../lib/geometry/grid.ts";
import { kOfFormula, pairFormula } from "../../lib/simulate/pair_correlations.ts";
import * as stipple from "../../mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import {
  assertClose,
  assertRelative,
  assertWarns,
  forSeeds,
  randomField,
  randomPattern,
  randomWindow,
  unitSquare,
} from "../cases.ts";
import { seeds } from "../monte_carlo.ts";

const { logLinearIntensity, fitCluster, fitStrauss, waldTest, fieldFromFunction } = stipple;
const { trees, elevation, gradient } = await stipple.loadBci();
const east = fieldFromFunction((x) => x, unitSquare, { name: "east", resolution: 32 });
const ripple = fieldFromFunction((x, y) => Math.sin(9 * y + 5 * x), unitSquare, {
  name: "ripple",
  resolution: 32,
});

Deno.test("agreement with ppm and kppm of spatstat.model 3.7.2 on BCI", () => {
  const poisson = logLinearIntensity(trees, [elevation, gradient]);
  const thomas = fitCluster(trees, [elevation, gradient]);
  assertRelative([...poisson.coefficients, ...poisson.standardErrors], [
    -8.5672828737,
    0.021463791691,
    5.8504010232,
    0.3412211699,
    0.0022886952988,
    0.25577589205,
  ], 0.02);
  assertRelative(
    [thomas.interaction.parentIntensity, thomas.interaction.sigma, ...thomas.standardErrors],
    [5.0217177056e-5, 27.3798289978, 3.4747313086, 0.023455833853, 2.8578047138],
    0.1,
  );
});

Deno.test("classes give the closed-form fit, and one Wald test between them", () => {
  const soil = stipple.field({
    x: [0, 1],
    y: [0, 1],
    nx: 4,
    ny: 1,
    values: ["a", "a", "b", "c"],
    name: "soil",
  });
  const x = [...new Array(10).fill(0.1), ...new Array(20).fill(0.6), ...new Array(5).fill(0.9)];
  const fit = logLinearIntensity(
    stipple.pattern({ x, y: x.map((_, i) => i / 40) }, unitSquare),
    soil,
  );
  assertClose([...fit.coefficients, ...fit.standardErrors], [
    Math.log(20),
    Math.log(4),
    0,
    Math.sqrt(0.1),
    Math.sqrt(0.15),
    Math.sqrt(0.3),
  ], 1e-7);
  assertEquals([fit.names, waldTest(fit, "soil").degrees], [
    ["intercept", "soil: b", "soil: c"],
    2,
  ]);
  assertRelative(
    waldTest(fit, "soil").statistic,
    Math.log(4) ** 2 * 0.3 / (0.15 * 0.3 - 0.01),
    1e-6,
  );
});

Deno.test("the sandwich's convolution equals the double sum over the cells", () =>
  forSeeds(4, (draw) => {
    const window = randomWindow(draw);
    const design = designOf("", window, [randomField(draw, window, 40, 30)]);
    const { x, y } = cellCentres(design.cells);
    const cells = [...design.inside];
    const masses = [
      design.area,
      design.area.map((area, row) => area * design.terms[0].values[row]),
    ];
    const formula = pairFormula({ model: "thomas", parentIntensity: 0.1, sigma: draw(1, 2) });
    const plain = masses.flatMap((a) =>
      masses.map((b) =>
        cells.reduce(
          (total, u, i) =>
            total +
            a[i] * cells.reduce((inner, v, j) =>
                inner + b[j] * (formula.g(Math.hypot(x[u] - x[v], y[u] - y[v])) - 1), 0),
          0,
        )
      )
    );
    assertClose(excessVariance(design, masses, formula).flat(), plain, 2e-3);
  }));

Deno.test("minimum contrast finds each model from its own K", () => {
  const r = linspace(0, 0.25, 257);
  for (
    const { model, ...truth } of [{ model: "thomas", parentIntensity: 40, sigma: 0.02 }, {
      model: "maternCluster",
      parentIntensity: 9,
      radius: 0.07,
    }, { model: "lgcp", variance: 1.4, scale: 0.05 }]
  ) {
    const { clustering, limit } = minimumContrast({
      r,
      value: kOfFormula(pairFormula({ model, ...truth }), r),
    }, model);
    assertRelative(Object.keys(truth).map((name) => clustering[name]), Object.values(truth), 0.01);
    assertEquals(limit, undefined);
  }
});

Deno.test("a fit that cannot be trusted says so", () =>
  forSeeds(1, (draw) => {
    const points = randomPattern(draw, unitSquare, 50);
    const west = stipple.combineFields([east], (x) => 3 - 2 * x, { name: "west" });
    assertThrows(
      () => logLinearIntensity(points, [east, ripple, west]),
      RangeError,
      "west is collinear",
    );
    assertWarns(stipple.covariateIntensity(points, [east, west]), /west is collinear/);
    assertThrows(
      () => stipple.covariateTest(points, west, { nuisance: [east] }),
      RangeError,
      "west is collinear with east",
    );
    const halves = fieldFromFunction((x) => x < 0.5 ? "left" : "right", unitSquare, {
      name: "side",
    });
    const left = stipple.subset(points, ({ x }) => x < 0.5);
    assertThrows(
      () => logLinearIntensity(left, halves),
      RangeError,
      "no points in the class side: right",
    );
    assertThrows(
      () => logLinearIntensity(left, fieldFromFunction((x) => +(x < 0.5), unitSquare)),
      RangeError,
      "does not converge",
    );
    assertThrows(
      () => logLinearIntensity(randomPattern(draw, unitSquare, 2), [east, ripple]),
      RangeError,
      "2 points cannot support 3 coefficients",
    );
    assertWarns(
      stipple.covariateIntensity(points, seeds(5).map(() => randomField(draw, unitSquare))),
      /50 points cannot support 5 smooth covariates/,
    );
    const spaced = stipple.simulateMaternII(unitSquare, { intensity: 100, radius: 0.05, seed: 1 });
    assertWarns(fitCluster(spaced), /ran into its bound/);
    assertWarns(fitStrauss(spaced, [], { radius: 0.04 }), /a hard core/);
    assertThrows(
      () => fitStrauss(points, [], { radius: 0.1, hardCore: 0.09 }),
      RangeError,
      "within the hard core",
    );
  }));
