// Each step of covariateEffect against a plain version of it.
import { cellsOf } from "../../lib/geometry/cells.ts";
import { fitNuisance } from "../../lib/inference/effect/any_shape.ts";
import { blocksOf, cosineTransform } from "../../lib/inference/effect/cosines.ts";
import { directionOf, scoreAlong } from "../../lib/inference/effect/directions.ts";
import { dispersionOf, spectrumOf } from "../../lib/inference/effect/dispersion.ts";
import { landscapeOf, sampleOf } from "../../lib/inference/effect/sample.ts";
import { bandCritical } from "../../lib/inference/effect/response.ts";
import { histogramOf, sumPValue, tiltLimits } from "../../lib/inference/effect/tails.ts";
import { fitRates } from "../../lib/intensity/rate_fit.ts";
import { studentTail } from "../../lib/numeric/distributions.ts";
import { combination, innerProducts } from "../../lib/numeric/linear.ts";
import { fieldFromFunction, rectangle, simulateBinomial } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import {
  assertClose,
  assertRelative,
  forSeeds,
  randomField,
  randomPattern,
  randomWindow,
} from "../cases.ts";
import { seeds } from "../monte_carlo.ts";

const total = (values) => values.reduce((a, b) => a + b, 0);
const cosineAt = ({ across, up, modes, norms }, mode, block) =>
  norms[mode] *
  Math.cos(Math.PI * modes.across[mode] * (block % across.length + 0.5) / across.length) *
  Math.cos(Math.PI * modes.up[mode] * (Math.floor(block / across.length) + 0.5) / up.length);

function nullFitOf(points, covariate, nuisance = []) {
  const fields = [covariate, ...nuisance].map((field, k) => ({ ...field, name: `z${k}` }));
  const sample = sampleOf("test", points, landscapeOf("test", points.window, fields));
  return fitNuisance("test", sample, sample.terms.slice(1));
}

Deno.test("products and combinations of any number of columns equal the plain sums", () =>
  forSeeds(9, (draw, count) => {
    const column = () => Float64Array.from(seeds(11), () => draw(-1, 1));
    const columns = seeds(count).map(column);
    const vector = column();
    assertClose(
      innerProducts(columns, vector),
      columns.map((values) => total(values.map((value, i) => value * vector[i]))),
      1e-12,
    );
    assertClose(
      combination(columns, [...vector]),
      seeds(11).map((i) => total(columns.map((values, k) => values[i] * vector[k]))),
      1e-12,
    );
  }));

Deno.test("the cosine transform equals the plain sum, and its waves run from long to short", () =>
  forSeeds(6, (draw) => {
    const window = rectangle({ x: [0, draw(1, 3)], y: [0, 1] });
    const blocks = blocksOf(
      cellsOf(window, { ...window, nx: draw.whole(1, 9), ny: draw.whole(2, 9) }),
    );
    const { across, up, modes, norms } = blocks;
    const image = Float64Array.from(seeds(across.length * up.length), () => draw(-1, 1));
    const plain = norms.map((_, mode) =>
      total(image.map((value, block) => value * cosineAt(blocks, mode, block)))
    );
    assertClose(cosineTransform(blocks, image, norms.length), plain, 1e-12);
    assertAlmostEquals(
      total(plain.map((value) => value ** 2)) + total(image) ** 2 / image.length,
      total(image.map((value) => value ** 2)),
    );
    const lengths = norms.map((_, k) => Math.hypot(modes.across[k] / window.x[1], modes.up[k]));
    assert(lengths.every((length, k) => k === 0 || length > lengths[k - 1] - 1e-4));
  }));

Deno.test("the long waves are the cosines after Gram and Schmidt's process, cell by cell", () =>
  forSeeds(2, (draw) => {
    const window = randomWindow(draw);
    const [covariate, other] = [0, 1].map(() => randomField(draw, window));
    const { sample, fit, scales, residuals, residualParts } = nullFitOf(
      randomPattern(draw, window, 200),
      covariate,
      [other],
    );
    const inner = (a, b) => total(a.map((value, row) => value * b[row] * fit.weights[row]));
    const basis = [];
    const add = (column, least) => {
      for (const earlier of basis) {
        column = combination([column, earlier], [1, -inner(column, earlier)]);
      }
      const squares = inner(column, column);
      if (squares > least) basis.push(column.map((value) => value / Math.sqrt(squares)));
    };
    for (const column of fit.columns) add(column, 0);
    const least = 0.02 * total(fit.weights) / scales.variances.length;
    for (let mode = 0; basis.length < fit.columns.length + 20; mode++) {
      add(
        Float64Array.from(sample.blockOfRow, (block) => cosineAt(sample.blocks, mode, block)),
        least,
      );
    }
    // The residuals are orthogonal to the nuisance only up to the prior's quarter of a point.
    assertClose(
      residualParts.coefficients.subarray(0, 20),
      innerProducts(basis.slice(fit.columns.length), residuals),
      0.02,
    );
    const last = basis.at(-1);
    assertClose(
      scales.partsOf(last, fit.weights).coefficients.subarray(0, 30),
      seeds(30).map((k) => +(k === 19)),
      1e-5,
    );
  }));

const plot = rectangle({ x: [0, 2], y: [0, 1] });
const wave = (count) =>
  fieldFromFunction((x) => Math.cos(count * Math.PI * x / 2), plot, { resolution: 48 });

Deno.test("the variance along one cosine is the mean square of its neighbours, with their degrees of freedom", () => {
  const points = simulateBinomial(plot, { count: 300, seed: 1 });
  const fit = nullFitOf(points, wave(1));
  const direction = directionOf(fit, fit.sample.terms[0].values);
  const { coefficients } = fit.residualParts;
  assertAlmostEquals(scoreAlong(fit, direction).sum, coefficients[0], 1e-9);
  // The fitted wave itself is left out of the mean. Repulsion this strong takes off the full fifth.
  const quiet = coefficients.map((_, k) => k === 0 ? 0 : k < 6 ? 0.1 * k : 1);
  const { value } = dispersionOf(spectrumOf(fit.scales, quiet, [direction.parts]), direction.parts);
  assertAlmostEquals(value, 0.8 * 0.01 * (1 + 4 + 9 + 16 + 25) / 5, 1e-9);
  const regular = coefficients.map((_, k) => k === 0 ? 0 : k < 6 ? 0.1 * k : 0.7);
  const pooled = dispersionOf(spectrumOf(fit.scales, regular, [direction.parts]), direction.parts);
  assertAlmostEquals(pooled.value, 0.8 * (0.55 + 19 * 0.49) / 24, 1e-9);
  // A flat spectrum is enlarged only as much as the working spectrum 1/(k + 40) falls.
  const flat = coefficients.map((_, k) => k === 0 ? 0 : 3);
  const loud = dispersionOf(spectrumOf(fit.scales, flat, [direction.parts]), direction.parts);
  const gain = 5 / total([41, 42, 43, 44, 45].map((k) => 40 / k));
  assertAlmostEquals(loud.value, 1 + 8 * gain, 1e-9);
  assertAlmostEquals(loud.degrees, 5 * (loud.value / (9 * gain)) ** 2, 1e-6);
});

Deno.test("blocks keep the stated share of each wave's variance", () => {
  const { across, ofCell, modes, sharpness } = blocksOf(
    cellsOf(plot, { ...plot, nx: 150, ny: 75 }),
  );
  const mode = modes.across.findIndex((waves, k) => waves === 30 && modes.up[k] === 0);
  const means = new Float64Array(across.length);
  for (let cell = 0; cell < 150; cell++) {
    means[ofCell[cell]] += Math.cos(30 * Math.PI * (cell + 0.5) / 150) * across.length / 150;
  }
  assert(sharpness[mode] < 0.8);
  assertAlmostEquals(2 * total(means.map((mean) => mean ** 2)) / across.length, sharpness[mode]);
});

Deno.test("the long tail of a rare class is that of the binomial deviance, and the short one is normal", () => {
  const share = 0.02;
  const n = 200;
  const spread = Math.sqrt(n * share * (1 - share));
  const histogram = histogramOf(
    Float64Array.of(-share / spread, (1 - share) / spread),
    Float64Array.of(n * (1 - share), n * share),
  );
  const pOf = (count) =>
    sumPValue(histogram, (count - n * share) / spread, { value: 2, degrees: 30 });
  const deviance = 2 * (12 * Math.log(12 / 4) + 188 * Math.log(188 / 196));
  assertRelative(pOf(12), 2 * studentTail(Math.sqrt(deviance / 2), 30), 1e-6);
  assertRelative(pOf(1), 2 * studentTail(3 / spread / Math.sqrt(2), 30), 1e-9);
  // With 4 points seen, the upper limit is then Wilson's.
  const [, upper] = tiltLimits(histogram, 1, () => 2);
  const odds = share / (1 - share) * Math.exp(upper / spread);
  const p = odds / (1 + odds);
  assertAlmostEquals((p - share) / Math.sqrt(p * (1 - p) / n), 2, 2e-3);
});

Deno.test("a band around a full circle of two normal errors is Scheffé's", () => {
  // Half a circle and its mirror image cover every direction, and P(χ²₂ > t²) = exp(−t²/2).
  const t = bandCritical(0.05, Math.PI, 1e7);
  assertAlmostEquals(Math.exp(-t * t / 2) + 2 * studentTail(t, 1e7), 0.05, 1e-5);
  assertAlmostEquals(bandCritical(0.05, 0, 10), 2.228139, 1e-4);
});

Deno.test("a fit to two groups has their rate ratio or odds ratio, and is finite if one is empty", () => {
  const columns = [Float64Array.of(1, 1), Float64Array.of(0, 1), Float64Array.of(2, 0)];
  const slope = (counts, logistic) =>
    fitRates("test", {
      counts: Float64Array.from(counts),
      exposure: Float64Array.of(1e4, 2e4),
      logistic,
    }, columns)
      .coefficients;
  assertEquals(slope([1000, 6000], false).length, 2);
  assertAlmostEquals(slope([1000, 6000], false)[1], Math.log(3), 1e-4);
  assertAlmostEquals(slope([1000, 6000], true)[1], Math.log(6 / 14 * 9), 1e-4);
  // The empty group gets its two thirds of a quarter of a point.
  assertAlmostEquals(slope([1000, 0], false)[1], Math.log(0.25 * 2 / 3 / 2 / 1000), 0.01);
});
