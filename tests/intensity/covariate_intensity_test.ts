import { rhoDesign } from "../../lib/intensity/covariate_intensity.ts";
import { deviation, mean } from "../../lib/numeric/summaries.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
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

const { covariateIntensity, valueAt } = stipple;
const known = (field) => field.values.filter((value) => !Number.isNaN(value));

Deno.test("the ratio estimator is within 1% of the double sum, for 1 to 10 covariates", () =>
  forSeeds(12, (draw, seed) => {
    const m = [1, 2, 3, 4, 6, 10][seed % 6];
    const window = randomWindow(draw);
    const points = randomPattern(draw, window, 300);
    const first = randomField(draw, window, 60, 50);
    const fields = Array.from(
      { length: m },
      () => ({ ...first, values: randomField(draw, window, 60, 50).values }),
    );
    const fit = covariateIntensity(points, fields);
    const { design: { terms, area }, counts } = rhoDesign(points, fit.covariates);
    assertRelative(
      fit.bandwidths,
      fields.map((field) =>
        deviation(points.x.map((x, i) => valueAt(field, x, points.y[i]))) * 300 ** (-1 / (m + 4))
      ),
      1e-9,
    );
    const rows = [...area.keys()].filter((row) => row % 7 === 0);
    const fitted = known(fit.field);
    const plain = rows.map((row) => {
      const kernel = area.map((_, other) =>
        Math.exp(
          -0.5 * terms.reduce((total, { values }, j) =>
            total + ((values[row] - values[other]) / fit.bandwidths[j]) ** 2, 0),
        )
      );
      return kernel.reduce((total, k, i) => total + k * counts[i], 0) /
        kernel.reduce((total, k, i) => total + k * area[i], 0);
    });
    assert(
      Math.sqrt(mean(plain.map((value, k) => (value - fitted[rows[k]]) ** 2))) < 0.01 * mean(plain),
    );
  }));

Deno.test("a categorical covariate stratifies, and a class without points is named", () => {
  const soil = stipple.field({
    x: [0, 1],
    y: [0, 1],
    nx: 4,
    ny: 1,
    values: ["clay", "sand", "clay", "rock"],
    name: "soil",
  });
  const fit = covariateIntensity(
    stipple.pattern({ x: [0.1, 0.3, 0.4, 0.6], y: [0.5, 0.5, 0.5, 0.5] }, unitSquare),
    soil,
  );
  assertEquals([...fit.field.values], [4, 8, 4, 0]);
  assertWarns(fit, /no points lie in soil rock/);
});

Deno.test("a direction has no seam", () =>
  forSeeds(1, (draw) => {
    const points = randomPattern(draw, unitSquare, 200);
    const facing = (turn) =>
      stipple.fieldFromFunction((x, y) => (500 * x * y + turn) % 360, unitSquare, {
        period: 360,
        resolution: 40,
      });
    assertClose(
      covariateIntensity(points, facing(0)).field.values,
      covariateIntensity(points, facing(123)).field.values,
      1e-3,
    );
  }));

Deno.test("a known intensity is exact at the points, and a profile is scaled to the count", () => {
  const points = stipple.pattern({ x: [0.123, 0.9], y: [0.5, 0.5] }, unitSquare);
  assertRelative(stipple.knownIntensity(points, (x) => 4 * x).atPoints, [0.492, 3.6], 1e-12);
  assertRelative(stipple.knownIntensity(points, (x) => 999 * x, { profile: true }).atPoints, [
    0.492,
    3.6,
  ], 1e-9);
  assertWarns(stipple.knownIntensity(points, 5000), /profile: true/);
  assertThrows(
    () => stipple.knownIntensity(points, (x) => x - 0.5),
    RangeError,
    "must not be negative",
  );
});

Deno.test("residuals on each scale, and their smoothing, equal the plain sums", () =>
  forSeeds(6, (draw, seed) => {
    const window = randomWindow(draw);
    const points = randomPattern(draw, window, 80);
    const scale = ["raw", "pearson", "inverse"][seed % 3];
    const power = seed % 3 / 2;
    const lambda = stipple.fieldFromFunction((x, y) => 2 + Math.sin(x + y), window, {
      resolution: 130,
    });
    const residual = stipple.residuals(stipple.knownIntensity(points, lambda), { scale });
    const cells = stipple.toRows(residual);
    const sum = (weight) =>
      points.x.reduce(
        (total, x, i) => total + weight(x, points.y[i]) / valueAt(lambda, x, points.y[i]) ** power,
        0,
      ) -
      cells.reduce(
        (total, { x, y, area }) =>
          total + weight(x, y) * area * valueAt(lambda, x, y) ** (1 - power),
        0,
      );
    assertAlmostEquals(cells.reduce((total, cell) => total + cell.residual, 0), sum(() => 1), 1e-9);
    const smooth = stipple.smoothResiduals(residual, { bandwidth: 0.8 });
    const places = stipple.toRows(smooth).filter(({ value }, i) => value !== null && i % 499 === 0);
    const plain = places.map((place) => {
      const kernel = (x, y) => Math.exp(-((x - place.x) ** 2 + (y - place.y) ** 2) / (2 * 0.64));
      return sum(kernel) / cells.reduce((total, { x, y, area }) => total + kernel(x, y) * area, 0);
    });
    assertClose(places.map(({ value }) => value), plain, 2e-3);
  }));
