import * as stipple from "../../mod.ts";
import { rasterOf } from "../../lib/field/raster.ts";
import { containment } from "../../lib/geometry/contains.ts";
import { cellCentres } from "../../lib/geometry/grid.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { assertWarns, unitSquare } from "../cases.ts";

/** What a GIS leaves of a raster: the cells whose centres lie in the outline. */
function clipped(field, window) {
  const { x, y } = cellCentres(field);
  const contains = containment(window);
  return { ...field, values: field.values.map((value, k) => contains(x[k], y[k]) ? value : NaN) };
}

Deno.test("the slivers of a raster that was clipped to CLM's outline are filled, and reported", async () => {
  const { fires, elevation } = await stipple.loadClm();
  const cut = clipped(elevation, fires.window);
  const [whole, filled] = [elevation, cut].map((field) => rasterOf("test", field, fires.window));
  assertAlmostEquals(filled.mean, whole.mean, 1);
  assertEquals(filled.warnings.map(({ code }) => code), ["filled-slivers"]);
  assertWarns(stipple.covariateTest(fires, cut), /elevation had no value on 0\.\d+% .* slivers/);
  const holed = { ...cut, values: cut.values.with(100 * cut.nx + 100, NaN) };
  assertThrows(() => stipple.covariateTest(fires, holed), RangeError, "has no value on");
});

Deno.test("a raster that ends within a cell of the edge takes the nearest values, and one that ends before is refused", () => {
  const ending = (right) =>
    stipple.field({
      x: [0, right],
      y: [0, 1],
      nx: 50,
      ny: 2,
      values: Array.from({ length: 100 }, (_, k) => k),
    });
  const { nx, values, warnings } = rasterOf("test", ending(0.99), unitSquare);
  assertEquals([nx, values[50], values[101], warnings.length], [51, 49, 99, 1]);
  assertThrows(() => rasterOf("test", ending(0.97), unitSquare), RangeError, "3% of the window");
});

Deno.test("two rasters whose cell sizes differ in the sixth digit work together", () => {
  const [a, b] = [1, 2].map((seed) =>
    stipple.simulateGaussianField(unitSquare, { scale: 0.1, resolution: 40, seed })
  );
  const points = stipple.simulateBinomial(unitSquare, { count: 200, seed: 1 });
  for (const side of [0.999996, 1.000004]) {
    const other = { ...b, x: [0, side], y: [1 - side, 1] };
    for (const test of [stipple.covariateTest, stipple.covariateEffect]) {
      for (const order of [(fields) => fields, (fields) => fields.toReversed()]) {
        const [exact, rounded] = [order([a, b]), order([a, other])]
          .map(([covariate, nuisance]) => test(points, covariate, { nuisance }));
        assertAlmostEquals(rounded.pValue, exact.pValue, 0.05);
        assert(rounded.warnings.length === 0);
      }
    }
  }
});
