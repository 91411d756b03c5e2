import {
  chiSquaredTail,
  fTail,
  logGamma,
  normalCdf,
  normalQuantile,
  studentQuantile,
  studentTail,
} from "../../lib/numeric/distributions.ts";
import { createRandom, streamSeed } from "../../lib/numeric/random.ts";
import { normal } from "../../lib/numeric/variates.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { assertRelative } from "../cases.ts";

Deno.test("distribution functions match tabulated values and closed forms", () => {
  assertRelative([-10, -3, -1, 0, 2].map(normalCdf), [
    7.619853024160527e-24,
    0.0013498980316300946,
    0.15865525393145705,
    0.5,
    0.9772498680518208,
  ], 1e-12);
  assertRelative([0.975, 1e-9, 0.3].map(normalQuantile), [
    1.959963984540054,
    -5.997807015007687,
    -0.5244005127080407,
  ], 1e-12);
  for (const x of [0.1, 3, 9, 80]) {
    assertRelative(chiSquaredTail(x, 4), Math.exp(-x / 2) * (1 + x / 2), 1e-12);
  }
  assertRelative(logGamma(11), Math.log(3628800), 1e-14);
});

Deno.test("Student's t and Fisher's F match their closed forms", () => {
  for (const t of [-3, 0.01, 1.7, 40]) {
    assertRelative(studentTail(t, 1), 0.5 - Math.atan(t) / Math.PI, 1e-12);
    assertRelative(studentTail(t, 2), 0.5 - t / (2 * Math.sqrt(2 + t * t)), 1e-11);
    assertRelative(studentQuantile(studentTail(t, 5.5), 5.5), -t, 1e-11);
    for (const degrees of [0.7, 33, 5000]) {
      const x = Math.abs(t);
      assertRelative(fTail(x, 2, degrees), (1 + 2 * x / degrees) ** (-degrees / 2), 1e-10);
    }
  }
  assertRelative(studentQuantile(0.975, Infinity), normalQuantile(0.975), 1e-12);
});

Deno.test("normal numbers follow Φ, into the tails", () => {
  const random = createRandom(1);
  const n = 1e6;
  const values = Float64Array.from({ length: n }, () => normal(random)).sort();
  for (const z of [-3.8, -3.3, -2, -0.3, 0, 0.1, 1, 3, 3.6]) {
    const p = normalCdf(z);
    assertAlmostEquals(
      values.findIndex((value) => value > z),
      n * p,
      3.5 * Math.sqrt(n * p * (1 - p)),
    );
  }
});

Deno.test("streams are uniform, reproducible, and unrelated to their neighbours", () => {
  const n = 40_000;
  const firsts = Array.from({ length: n }, (_, i) => createRandom(streamSeed(7, i))());
  const run = Array.from({ length: n }, createRandom(7));
  for (const values of [firsts, run, Array.from({ length: n }, (_, i) => createRandom(i)())]) {
    const counts = new Array(100).fill(0);
    for (let i = 0; i < n; i += 2) {
      counts[10 * Math.floor(10 * values[i]) + Math.floor(10 * values[i + 1])]++;
    }
    assertAlmostEquals(
      chiSquaredTail(counts.reduce((total, count) => total + (count - 200) ** 2 / 200, 0), 99),
      0.5,
      0.4995,
    );
  }
  assertEquals(run, Array.from({ length: n }, createRandom(7)));
  assert(createRandom(2 ** 32 + 7)() !== run[0]);
});
