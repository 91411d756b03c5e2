import { correlationOf } from "../../lib/numeric/covariance.ts";
import { fft2d } from "../../lib/numeric/fft.ts";
import { mean } from "../../lib/numeric/summaries.ts";
import { embeddingOf } from "../../lib/simulate/embedding.ts";
import { rectangle, simulateGaussianField, simulateGaussianPair } from "../../mod.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { assertRelative, unitSquare } from "../cases.ts";
import { assertMean, seeds } from "../monte_carlo.ts";

Deno.test("the Matérn correlation has its closed forms at half-integers", () => {
  for (const t of [1e-6, 0.03, 1, 7]) {
    const [s3, s5] = [Math.sqrt(3) * t, Math.sqrt(5) * t];
    assertRelative(
      [0.5, 1.5, 2.5].map((smoothness) =>
        correlationOf({ covariance: "matern", scale: 1, smoothness })(t)
      ),
      [Math.exp(-t), (1 + s3) * Math.exp(-s3), (1 + s5 + s5 * s5 / 3) * Math.exp(-s5)],
      1e-11,
    );
  }
});

Deno.test("the embedding has exactly the model's covariance, also where the first one is not positive", () => {
  const grid = { x: [0, 1], y: [0, 0.6], nx: 25, ny: 16 };
  for (
    const [model, padded] of [
      [{ scale: 0.1 }, false],
      [{ scale: 1 }, true],
      [{ scale: 30 }, true],
      [{ covariance: "gaussian", scale: 0.7 }, true],
      [{ covariance: "matern", scale: 0.8, smoothness: 1.2 }, true],
    ]
  ) {
    const { width, height, amplitudes } = embeddingOf("test", grid, model);
    const spectrum = new Float64Array(2 * width * height);
    const correlation = correlationOf(model);
    assert(width > 48 === padded);
    amplitudes.forEach((amplitude, k) => spectrum[2 * k] = amplitude ** 2);
    fft2d(spectrum, width, height, true);
    for (let j = 0; j < 16; j++) {
      for (let i = 0; i < 25; i++) {
        assertAlmostEquals(
          spectrum[2 * (j * width + i)],
          correlation(Math.hypot(i / 25, j * 0.6 / 16)),
          2e-9,
        );
      }
    }
  }
});

Deno.test("fields have the stated mean and covariance, in every direction", () => {
  const window = rectangle({ x: [0, 2], y: [0, 1] });
  for (const covariance of ["exponential", "gaussian", "matern"]) {
    const model = { covariance, scale: 0.15, variance: 3 };
    const fields = seeds(900).map((seed) =>
      simulateGaussianField(window, { ...model, mean: 5, resolution: 20, seed }).values
    );
    assertMean(fields.map(mean), 5);
    for (const [i, j] of [[0, 0], [1, 0], [0, 1], [1, 1], [-1, 1], [19, 0]]) {
      const cells = seeds(200).filter((cell) =>
        cell % 20 + i >= 0 && cell % 20 + i < 20 && cell + 20 * j < 200
      );
      assertMean(
        fields.map((values) =>
          mean(cells.map((cell) => (values[cell] - 5) * (values[cell + 20 * j + i] - 5)))
        ),
        3 * correlationOf(model)(Math.hypot(i, j) / 10),
        i === 19 ? 6 : 3,
      );
    }
  }
});

Deno.test("a pair has the stated correlation and variances", () => {
  const pairs = seeds(600).map((seed) =>
    simulateGaussianPair(unitSquare, { scale: 0.05, correlation: -0.7, resolution: 16, seed })
  );
  for (const [a, b, expected] of [[0, 1, -0.7], [1, 1, 1]]) {
    assertMean(
      pairs.map((pair) => mean(pair[a].values.map((value, i) => value * pair[b].values[i]))),
      expected,
    );
  }
});
