import { adjustedPValues } from "../../lib/inference/ranking/adjust.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import {
  assertClose,
  assertRelative,
  forSeeds,
  randomPattern,
  randomRectangle,
  unitSquare,
} from "../cases.ts";
import { plots } from "../geometry/shapes.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const { ohserEstimate, independenceTest, crossPower, requiredArea, requiredCount, rectangle } =
  stipple;
const window = rectangle({ x: [0, 100], y: [0, 100] });
const binomial = (count) => (region, seed) => stipple.simulateBinomial(region, { count, seed });
const thomas = (count, size) => (region, seed) =>
  stipple.simulateThomas(region, {
    parentIntensity: count / size / region.area,
    clusterSize: size,
    sigma: 0.025,
    seed,
  });
const pairsOf = (simulate, region, count) =>
  seeds(count).map((seed) => [simulate(region, 2 * seed), simulate(region, 2 * seed + 1)]).filter((
    pair,
  ) => pair.every(({ x }) => x.length > 0));

Deno.test("Ohser's estimators equal the plain count over its closed-form mean", () =>
  forSeeds(10, (draw) => {
    const region = randomRectangle(draw);
    const a = randomPattern(draw, region, 40);
    const b = randomPattern(draw, region, 25);
    const r = [0.5, 1, 2];
    const [w, h] = [region.x, region.y].map(([low, high]) => high - low);
    const count = (r) =>
      a.x.reduce(
        (total, x, i) =>
          total + b.x.filter((_, j) => Math.hypot(x - b.x[j], a.y[i] - b.y[j]) <= r).length,
        0,
      );
    const expected = (r) =>
      1000 * (Math.PI * r * r * w * h - 4 / 3 * r ** 3 * (w + h) + r ** 4 / 2) / (w * h) ** 2;
    assertClose(
      ohserEstimate(a, b, { r }).value,
      r.map((r) => Math.PI * r * r * count(r) / expected(r)),
      1e-10,
    );
    assertClose(
      ohserEstimate(a, b, { r, statistic: "g", bandwidth: 0.3 }).value,
      r.map((r) => (count(r + 0.3) - count(r - 0.3)) / (expected(r + 0.3) - expected(r - 0.3))),
      1e-10,
    );
    const [k, d] = independenceTest(a, b, { r, statistic: "K and D", shifts: 19 }).curves;
    assertClose(k.value, ohserEstimate(a, b, { r }).value, 1e-10);
    assertClose(
      d.value,
      r.map((r) =>
        a.x.filter((x, i) => b.x.some((_, j) => Math.hypot(x - b.x[j], a.y[i] - b.y[j]) <= r))
          .length / 40
      ),
      1e-10,
    );
  }));

Deno.test("the paper's Tables S4 and S1 and its section C.5, within 0.02", () => {
  const check = (options, paper) =>
    assertAlmostEquals(
      crossPower({ window, ...options }).power,
      paper,
      0.02,
      JSON.stringify(options),
    );
  const sizes = [[10, 10], [30, 30], [50, 50], [80, 80], [30, 50], [30, 80]];
  for (
    const [alpha, ...row] of [[0.01, 0.01, 0.08, 0.26, 0.68, 0.14, 0.24], [
      0.05,
      0.06,
      0.21,
      0.48,
      0.86,
      0.32,
      0.47,
    ], [0.1, 0.1, 0.31, 0.61, 0.92, 0.44, 0.59]]
  ) {
    // The paper leaves out rejections in the wrong tail, which matter only at (10, 10) and α = 0.1.
    const wrongTail = (k) => k === 0 && alpha === 0.1 ? 0.021 : 0;
    row.forEach((paper, k) =>
      check({ counts: sizes[k], strength: 0.5, scale: 5, alpha }, paper + wrongTail(k))
    );
  }
  for (
    const [strength, scale, ...row] of [
      [-0.25, 5, 0.07, 0.16, 0.3],
      [-0.25, 10, 0.15, 0.43, 0.73],
      [-0.75, 5, 0.31, 0.82, 0.99],
      [-0.75, 10, 0.8, 1, 1],
    ]
  ) {
    row.forEach((paper, k) =>
      check({ counts: [25 * k + 25, 25 * k + 25], strength, scale }, paper)
    );
  }
  const long = rectangle({ x: [0, 100 * Math.sqrt(3)], y: [0, 100 / Math.sqrt(3)] });
  for (
    const [first, scale, ...row] of [[80, 5, 0.332, 0.329], [80, 10, 0.78, 0.768], [
      30,
      5,
      0.154,
      0.153,
    ], [30, 10, 0.414, 0.405]]
  ) {
    row.forEach((paper, k) =>
      check({ window: [window, long][k], counts: [first, 80], strength: 0.25, scale }, paper)
    );
  }
});

Deno.test("Table S3 both ways: with the window fixed, as in the paper, and growing", () => {
  const goal = { strength: 0.25, scale: 5, r: 7, power: 0.9 };
  const ratios = [1, 2, 5, 10, 50];
  assertRelative(
    ratios.map((ratio) => Math.sqrt(requiredCount({ window, ratio, ...goal }).counts[0] / 0.01)),
    [132, 112, 89, 76, 53],
    0.02,
  );
  assertRelative(
    ratios.map((ratio) =>
      Math.sqrt(requiredArea({ intensities: [0.01, 0.01 * ratio], ...goal }).area)
    ),
    [169, 122, 82, 64, 47],
    0.02,
  );
});

Deno.test("the screen agrees with each pair's own estimate, and holds its level in a community", async () => {
  const { trees } = await stipple.loadLansing();
  const parts = stipple.splitByType(trees);
  const screen = stipple.screenPairs(trees, { r: 0.05 });
  for (const { from, to, effect, detectable } of screen.rows) {
    const { value: [k], theoretical: [centre], variance: [variance] } = ohserEstimate(
      parts[from],
      parts[to],
      { r: 0.05 },
    );
    assertRelative(
      [1 + effect, detectable],
      [k / centre, 2.8016 * Math.sqrt(variance) / centre],
      1e-4,
    );
  }
  assertEquals(
    screen.rows.find(({ from, to }) => from === "hickory" && to === "maple").verdict,
    "apart",
  );
  const species = seeds(90).map((seed) => thomas(8 + 4 * seed, 1 + seed % 4)(unitSquare, seed));
  const all = (name) => species.flatMap((part) => [...part[name]]);
  const community = stipple.screenPairs(
    stipple.pattern({
      x: all("x"),
      y: all("y"),
      type: species.flatMap(({ x }, k) => Array.from(x, () => k)),
    }, unitSquare),
    { r: 0.05 },
  );
  assertAlmostEquals(rejected(community.rows.map(({ pValue }) => pValue)), 0.045, 0.02);
  assertEquals(
    new Set(community.rows.map(({ verdict }) => verdict)),
    new Set(["independent", "cannot tell"]),
  );
  const { blackoak, maple } = parts;
  for (
    const value of [
      screen,
      community,
      ohserEstimate(blackoak, maple),
      independenceTest(blackoak, maple, { shifts: 39, statistic: "K and D" }),
      crossPower({ pilot: [blackoak, maple], strength: 1, scale: 0.03 }),
    ]
  ) {
    assert(
      stipple.toRows(value).length > 0 &&
        !/NaN|undefined/.test(
          value + (await stipple.plot(value).svg()).replace(/href="[^"]*"/g, ""),
        ),
      value.kind,
    );
  }
  assertMatch(String(screen), /from +to +effect +detectable +adjustedPValue +verdict/);
});

Deno.test("adjusted p-values on a case worked by hand", () => {
  const pValues = Float64Array.of(0.04, 0.01, 0.03, 0.5);
  assertClose([...adjustedPValues(pValues, "holm"), ...adjustedPValues(pValues, "fdr")], [
    0.09,
    0.04,
    0.09,
    0.5,
    0.16 / 3,
    0.04,
    0.16 / 3,
    0.5,
  ], 1e-12);
});

Deno.test("bad input gets a clear error", () => {
  const survey = { window, counts: [50, 50], strength: 0.5, scale: 5 };
  const [a, b] = pairsOf(binomial(50), unitSquare, 1)[0];
  assertThrows(() => crossPower({ ...survey, strength: -1.1 }), RangeError, "at least −1");
  assertThrows(() => crossPower({ ...survey, alpha: 1 }), RangeError, "between 0 and 1");
  assertThrows(() => crossPower({ ...survey, r: 150 }), RangeError, "within the window");
  assertThrows(
    () => requiredArea({ intensities: [1, 1], strength: 0, scale: 5 }),
    RangeError,
    "no area reaches a power of 0.8",
  );
  assertThrows(
    () => independenceTest(a, b, { method: "gaussian", r: [0.1, 0.1 + 1e-9] }),
    RangeError,
    "singular",
  );
});

Deno.test("in plots that lie far apart, the shifted curves are on the scale of πr²", () => {
  const [a, b] = pairsOf(binomial(400), plots, 1)[0];
  const [{ value, central }] = independenceTest(a, b, { r: 10, shifts: 19 }).curves;
  assertRelative([value[0], central[0]], [100 * Math.PI, 100 * Math.PI], 0.2);
});
