import { cellsOf } from "../../lib/geometry/cells.ts";
import { containment } from "../../lib/geometry/contains.ts";
import { verticesOf } from "../../lib/geometry/window.ts";
import * as stipple from "../../mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertNotEquals,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import {
  assertClose,
  assertWarns,
  forSeeds,
  lShape,
  randomField,
  randomPattern,
  randomRectangle,
  randomWindow,
  unitSquare,
} from "../cases.ts";

const { covariateTest, shiftTest, weightedResidual, residuals, field, pattern, valueAt } = stipple;

/** The covariate's cells in the window, with their areas. */
function cellsIn(covariate, window) {
  const { area } = cellsOf(window, covariate);
  return stipple.toRows(covariate).map((cell, i) => ({ ...cell, area: area[i] })).filter((
    { area },
  ) => area > 0);
}

Deno.test("variance correction: the FFT equals the plain sum at every shift, on rectangles and polygons", () =>
  forSeeds(20, (draw) => {
    const window = randomWindow(draw);
    const points = randomPattern(draw, window, 120);
    const covariate = randomField(draw, window);
    const lambda = { ...covariate, values: covariate.values.map(() => draw(1, 3)) };
    const cells = cellsIn(covariate, window);
    const { area } = cellsOf(window, covariate);
    const centre = cells.reduce((total, { value, area }) => total + value * area, 0) / window.area;
    const centred = {
      ...covariate,
      values: covariate.values.map((value, i) => area[i] > 0 ? value - centre : NaN),
    };
    const statistic = weightedResidual(
      residuals(stipple.knownIntensity(points, lambda)),
      covariate,
    );
    const test = shiftTest(statistic);
    const { x: dx, y: dy, value, score } = test.distribution;
    const moved = (k) =>
      [...points.x].map((x, i) => valueAt(centred, x - dx[k], points.y[i] - dy[k])).filter((v) =>
        !Number.isNaN(v)
      );
    const plain = dx.map((_, k) =>
      moved(k).reduce((a, b) => a + b, 0) -
      cells.reduce((total, { x, y, area }) =>
        total + (valueAt(centred, x - dx[k], y - dy[k]) || 0) * valueAt(lambda, x, y) * area, 0)
    );
    assertClose(value, plain, 1e-9);
    assertAlmostEquals(statistic.value, plain[0], 1e-9);
    const average = plain.reduce((a, b) => a + b) / plain.length;
    const scores = plain.map((t, k) => (t - average) / Math.sqrt(moved(k).length));
    assertClose(score, scores, 1e-9);
    const [less, greater] = [-1, 1].map((sign) =>
      scores.filter((s) => sign * s >= sign * scores[0]).length / scores.length
    );
    assertEquals([
      test.pValue,
      ...["less", "greater"].map((alternative) => shiftTest(statistic, { alternative }).pValue),
    ], [Math.min(1, 2 * Math.min(less, greater)), less, greater]);

    const stepX = (covariate.x[1] - covariate.x[0]) / covariate.nx;
    const stepY = (covariate.y[1] - covariate.y[0]) / covariate.ny;
    assertEquals(
      test.shifts,
      Array.from(
        { length: 61 * 61 },
        (_, k) => Math.hypot((k % 61 - 30) * stepX, (Math.floor(k / 61) - 30) * stepY),
      ).filter((d) => d <= test.radius).length,
    );
  }));

Deno.test("torus correction: the FFT equals the plain sum at every shift, with and without a seam", () =>
  forSeeds(16, (draw, seed) => {
    const window = randomRectangle(draw);
    const points = randomPattern(draw, window, 90);
    const nx = draw.whole(9, 20);
    const ny = draw.whole(9, 20);
    const dx = (window.x[1] - window.x[0]) / nx;
    const dy = (window.y[1] - window.y[0]) / ny;
    const seam = seed % 2;
    const over = seam * draw(0.1, 0.9);
    const grid = {
      x: [window.x[0] - over * dx, window.x[1] + (seam - over) * dx],
      y: [window.y[0] - over * dy, window.y[1] + (seam - over) * dy],
      nx: nx + seam,
      ny: ny + seam,
    };
    const covariate = field({
      ...grid,
      values: Array.from({ length: grid.nx * grid.ny }, () => draw()),
    });
    const cells = cellsIn(covariate, window);
    const onTorus = (x, y) =>
      (Math.floor((y - grid.y[0]) / dy) + 2 * ny) % ny * nx +
      (Math.floor((x - grid.x[0]) / dx) + 2 * nx) % nx;
    const folded = new Float64Array(nx * ny);
    for (const { x, y, value, area } of cells) folded[onTorus(x, y)] += value * area / (dx * dy);
    const test = covariateTest(points, covariate, {
      correction: "torus",
      radius: seed % 4 < 2 ? "window" : undefined,
    });
    const { x: vx, y: vy, value } = test.distribution;
    const centre = folded.reduce((a, b) => a + b) / folded.length;
    assertClose(
      value,
      vx.map((_, k) =>
        points.x.reduce(
          (total, x, i) => total + folded[onTorus(x - vx[k], points.y[i] - vy[k])] - centre,
          0,
        )
      ),
      1e-9,
    );
    if (test.radius === "window") {
      assertEquals(
        new Set([...vx].map((_, k) => onTorus(vx[k] + 1e-6, vy[k] + 1e-6))).size,
        nx * ny,
      );
    }
  }));

Deno.test("a statistic with no FFT form gets the same answer as its linear twin", () =>
  forSeeds(12, (draw) => {
    const window = randomWindow(draw);
    const points = randomPattern(draw, window, 60);
    const covariate = randomField(draw, window);
    const options = {
      shifts: "all",
      correction: window.shape === "rectangle" && draw() < 0.7 ? "torus" : "variance",
    };
    const own = shiftTest({
      pattern: points,
      covariate,
      growth: "mean",
      evaluate: (values) => values.reduce((a, b) => a + b) / values.length,
    }, options);
    const linear = shiftTest(stipple.meanCovariate(points, covariate), options);
    assertClose(own.distribution.score, linear.distribution.score, 1e-9);
    assertEquals(own.pValue, linear.pValue);
  }));

Deno.test("the p-value ignores units, origins and the order of the points", () =>
  forSeeds(16, (draw) => {
    const window = randomWindow(draw);
    const points = randomPattern(draw, window, 150);
    const [covariate, ...nuisance] = [0, 1, 2].map(() => randomField(draw, window));
    const options = {
      correction: window.shape === "rectangle" && draw() < 0.6 ? "torus" : "variance",
      shifts: draw() < 0.3 ? 199 : "all",
    };
    const scale = 10 ** draw(-2, 3);
    const origin = draw(-1e6, 1e6);
    const move = (value) => origin + scale * value;
    const moved = (old) => {
      const unit = 10 ** draw(-4, 4);
      const zero = draw(-1000, 1000);
      return field({
        ...old,
        x: old.x.map(move),
        y: old.y.map(move),
        values: old.values.map((value) => unit * (value + zero)),
      });
    };
    const outline = stipple.polygon(window.rings.map((ring) => verticesOf(ring.map(move))));
    const reversed = pattern(
      { x: points.x.map(move).reverse(), y: points.y.map(move).reverse() },
      outline,
    );
    assertEquals(
      covariateTest(reversed, moved(covariate), { nuisance: nuisance.map(moved), ...options })
        .pValue,
      covariateTest(points, covariate, { nuisance, ...options }).pValue,
    );
  }));

Deno.test("the default radius keeps a quarter of the window in every overlap, and not much more", () => {
  const window = stipple.polygon([[0, 0], [1, 0], [1, 0.3], [0.3, 0.3], [0.3, 1], [0, 1]]);
  const contains = containment(window);
  forSeeds(1, (draw) => {
    const points = randomPattern(draw, window, 20_000);
    const { radius } = covariateTest(points, stipple.fieldFromFunction((x, y) => x * y, window));
    const least = (reach) =>
      Math.min(
        ...Array.from({ length: 48 }, (_, k) =>
          points.x.filter((x, i) =>
            contains(
              x + reach * Math.cos(k * Math.PI / 24),
              points.y[i] + reach * Math.sin(k * Math.PI / 24),
            )
          ).length / 20_000),
      );
    assert(
      least(radius) > 0.245 && least(1.08 * radius) < 0.25,
      `${least(radius)} ${least(1.08 * radius)}`,
    );
  });
});

Deno.test("shifts that tie exactly count as ties", () =>
  forSeeds(1, (draw) => {
    const test = covariateTest(
      randomPattern(draw, unitSquare, 50),
      stipple.fieldFromFunction((x) => Math.sin(6 * x), unitSquare, { resolution: 20 }),
      { correction: "torus", radius: "window", alternative: "less" },
    );
    assertAlmostEquals(test.pValue * 20, Math.round(test.pValue * 20), 1e-9);
  }));

Deno.test("covariateTest is the composition of its stages, and drawn shifts follow their seed", async () => {
  const { trees, elevation, gradient } = await stipple.loadBci();
  const nuisance = [elevation];
  const piped = stipple.pipe(
    trees,
    (points) => stipple.covariateIntensity(points, nuisance),
    residuals,
    (residual) => weightedResidual(residual, gradient),
    shiftTest,
  );
  assertEquals(covariateTest(trees, gradient, { nuisance, adjust: false }), piped);
  assertEquals(shiftTest(structuredClone(piped.source)).pValue, piped.pValue);
  assertStringIncludes(String(piped), "all 7,845 lattice shifts within 250 m");
  const drawn = (seed) => shiftTest(piped.source, { shifts: 999, seed });
  assertEquals([drawn(5), drawn(5).shifts], [drawn(5), 1000]);
  assertNotEquals(drawn(5).distribution.x, drawn(6).distribution.x);
  assertAlmostEquals(drawn(5).pValue, piped.pValue, 0.035);
});

Deno.test("bad input names its cause and its remedy", () =>
  forSeeds(1, (draw) => {
    const points = randomPattern(draw, unitSquare, 40);
    const slope = stipple.fieldFromFunction((x, y) => x + y, unitSquare, { name: "slope" });
    assertThrows(
      () => covariateTest(pattern({ x: [], y: [] }, unitSquare), slope),
      RangeError,
      "has no points",
    );
    assertThrows(
      () => covariateTest(points, stipple.fieldFromFunction(() => 3, unitSquare)),
      RangeError,
      "is constant (3)",
    );
    assertThrows(
      () =>
        covariateTest(points, slope, {
          nuisance: { flat: stipple.fieldFromFunction(() => 3, unitSquare) },
        }),
      RangeError,
      "flat is constant",
    );
    assertThrows(
      () => covariateTest(points, field({ ...slope, x: [0, 0.8] })),
      RangeError,
      "slope has no value on 20% of the window. Shrink",
    );
    assertThrows(
      () => covariateTest(points, field({ ...slope, x: [5, 6] })),
      RangeError,
      "check their units",
    );
    assertThrows(
      () => covariateTest(stipple.crop(points, lShape), slope, { correction: "torus" }),
      RangeError,
      'Use correction: "variance"',
    );
    assertThrows(
      () => covariateTest(points, slope, { nusiance: [] }),
      TypeError,
      'Did you mean "nuisance"?',
    );
    assertThrows(
      () => covariateTest(points, slope, { correction: "taurus" }),
      TypeError,
      '"variance" or "torus"',
    );
    assertThrows(() => covariateTest(Promise.resolve(points), slope), TypeError, "await");
    assertWarns(covariateTest(points, slope, { shifts: 19 }), /only 20 distinct shifts/);
  }));

Deno.test("missing raster cells never count as habitat", () =>
  forSeeds(1, (draw) => {
    const mapped = stipple.fieldFromFunction((x, y) => x > 0.5 && y > 0.5 ? NaN : x, unitSquare);
    const inner = randomPattern(draw, lShape, 60);
    const points = pattern({ x: [...inner.x, 0.5, 0.9], y: [...inner.y, 0.75, 0.9] }, unitSquare);
    assertThrows(() => covariateTest(points, mapped), RangeError, "no value on 25% of the window");
    const cropped = stipple.crop(points, mapped);
    const test = covariateTest(cropped, mapped);
    assertAlmostEquals(stipple.constantIntensity(cropped).value, 61 / 0.75, 1e-9);
    assertWarns(test, /1 of 62 points were left out/);
    assert(Number.isFinite(test.statistic));
  }));
