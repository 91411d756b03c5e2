import { inverse, Matrix } from "npm:ml-matrix@6.15.1";
import { CORRELATIONS } from "../../lib/field/interpolate/variogram.ts";
import { interpolate, toRows } from "../../mod.ts";
import { assert, assertAlmostEquals, assertThrows } from "../assert.ts";
import { forSeeds, unitSquare } from "../cases.ts";

const surface = (x, y) => Math.sin(5 * x) + Math.cos(4 * y);

function sampled(draw, n, noise) {
  const [x, y] = [0, 1].map(() => Array.from({ length: n }, () => draw()));
  return { x, y, value: x.map((_, i) => surface(x[i], y[i]) + draw(-noise, noise)) };
}

Deno.test("kriging equals the textbook system with a Lagrange multiplier", () =>
  forSeeds(5, (draw) => {
    const samples = sampled(draw, 30, 0.4);
    const { x, y, value } = samples;
    const kriged = interpolate(samples, unitSquare, { resolution: 5 });
    const { model, nugget, sill, range } = kriged.variogram;
    const gamma = (i, px, py) =>
      nugget + sill * (1 - CORRELATIONS[model](Math.hypot(x[i] - px, y[i] - py) / range));
    const system = inverse(
      new Matrix([...x.map((_, i) => [...x.map((_, j) => i === j ? 0 : gamma(i, x[j], y[j])), 1]), [
        ...x.map(() => 1),
        0,
      ]]),
    );
    for (const cell of toRows(kriged)) {
      const weights = system.mmul(
        Matrix.columnVector([...x.map((_, i) => gamma(i, cell.x, cell.y)), 1]),
      ).to1DArray();
      assertAlmostEquals(
        cell.value,
        value.reduce((total, v, i) => total + v * weights[i], 0),
        1e-4,
      );
    }
  }));

Deno.test("both methods recover a smooth surface, and kriging finds the noise", () =>
  forSeeds(3, (draw) => {
    const samples = sampled(draw, 400, 0.3);
    const options = { resolution: 24 };
    const error = (field) =>
      Math.sqrt(
        toRows(field).reduce((total, { x, y, value }) => total + (value - surface(x, y)) ** 2, 0) /
          576,
      );
    const kriged = interpolate(samples, unitSquare, options);
    const weighted = interpolate(samples, unitSquare, { ...options, method: "inverseDistance" });
    assert(
      error(kriged) < 0.1 && error(kriged) < error(weighted) && error(weighted) < 0.2,
      `${error(kriged)} ${error(weighted)}`,
    );
    assertAlmostEquals(kriged.variogram.nugget, 0.03, 0.02);
  }));

Deno.test("too few samples for a variogram are refused", () => {
  assertThrows(
    () => interpolate({ x: [0, 1], y: [0, 1], value: [1, 2] }, unitSquare),
    RangeError,
    "inverseDistance",
  );
});
