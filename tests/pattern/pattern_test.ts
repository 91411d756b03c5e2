import { duplicateIndices } from "../../lib/pattern/duplicates.ts";
import * as stipple from "../../mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import { assertWarns, forSeeds, lShape, unitSquare } from "../cases.ts";

const { pattern, field, valueAt, coarsenField, combinePatterns, rescale, splitByType } = stipple;
const trees = pattern({
  x: [0.1, 0.2, 0.9, 0.9],
  y: [0.1, 0.8, 0.9, 0.9],
  type: ["oak", "ash", "oak", "elm"],
  columns: { dbh: [10, 20, NaN, 5] },
}, unitSquare);

Deno.test("bad points are refused with their number and the first of them", () => {
  assertThrows(
    () => pattern({ x: [0.5, 2, 3], y: [0.5, 0.5, 0.5] }, unitSquare),
    RangeError,
    "2 of 3 points lie outside the window, first the one at index 1, (2, 0.5)",
  );
  assertThrows(
    () => pattern({ x: [0.5, NaN], y: [0.5, 0.5] }, unitSquare),
    RangeError,
    "first at index 1 (NaN)",
  );
  assertThrows(() => pattern([{ x: "", y: "0.5" }], unitSquare), RangeError, 'index 0 ("")');
  assertThrows(
    () => pattern({ x: [0.5], y: [] }, unitSquare),
    RangeError,
    "x has 1 value, but y has 0",
  );
  assertThrows(
    () => pattern({ x: [0.5], y: [0.5], tpye: ["a"] }, unitSquare),
    TypeError,
    'Did you mean "type"?',
  );
  assertWarns(pattern({ x: [], y: [] }, unitSquare), /no points/);
});

Deno.test("records and rows are each other's reverse", () => {
  assertEquals(pattern(stipple.toRows(trees), unitSquare), trees);
  assertEquals(stipple.toRows(pattern([{ x: "0.5", y: "1e-1", note: "a" }], unitSquare)), [{
    x: 0.5,
    y: 0.1,
    note: "a",
  }]);
});

Deno.test("values are plain records that print as summaries", () => {
  assertEquals(structuredClone(trees), trees);
  assertStringIncludes(
    Deno.inspect(trees),
    "Pattern: 4 points in a rectangle [0, 1] × [0, 1]\n  types: ash (1), elm (1), oak (2)",
  );
  assertStringIncludes(String(trees), "Warning: 1 point repeats the location of another");
  assert(!String(stipple.relabel(trees, () => "\x1b[2J")).includes("\x1b"));
});

Deno.test("hashing finds the duplicates that comparing every pair does", () =>
  forSeeds(20, (draw) => {
    const [x, y] = [0, 1].map(() =>
      Float64Array.from({ length: 200 }, () => draw.whole(0, 12) * (draw() < 0.5 ? -1 : 1))
    );
    assertEquals(
      duplicateIndices({ x, y }),
      [...x.keys()].filter((i) => x.some((_, j) => j < i && x[j] === x[i] && y[j] === y[i])),
    );
  }));

Deno.test("subset, split, crop and relabel keep each point's own columns", () => {
  assertEquals([...stipple.subset(trees, ({ dbh }) => dbh >= 10).y], [0.1, 0.8]);
  assertEquals([...stipple.splitByType(trees).oak.columns.dbh], [10, NaN]);
  assertEquals(stipple.subset(trees, ["elm", "ash"]).warnings, []);
  assertThrows(() => stipple.subset(trees, "oka"), RangeError, 'there is no type "oka"');
  const cropped = stipple.crop(trees, lShape);
  assertEquals([cropped.type, cropped.window.area], [["oak", "ash"], 0.75]);
  assertEquals(stipple.relabel(trees, { ash: "other", elm: "other" }).type, [
    "oak",
    "other",
    "oak",
    "other",
  ]);
  assertThrows(() => stipple.relabel(trees, "dbh"), TypeError, "the type at index 2 is NaN");
});

Deno.test("a type named __proto__ works like any other", () => {
  const odd = stipple.relabel(trees, ({ type }) => type === "oak" ? "__proto__" : "constructor");
  assertEquals(Object.entries(stipple.splitByType(odd)).map(([name, { x }]) => [name, x.length]), [[
    "__proto__",
    2,
  ], ["constructor", 2]]);
  assertEquals(stipple.relabel(odd, { ["__proto__"]: "a" }).type, [
    "a",
    "constructor",
    "a",
    "constructor",
  ]);
});

Deno.test("duplicates can be dropped or jittered, and either leaves a trace", () => {
  assertEquals(stipple.dropDuplicates(trees).warnings, ["1 duplicate point was dropped"]);
  const moved = stipple.jitterDuplicates(trees, { radius: 0.01, seed: 4 });
  const distance = Math.hypot(moved.x[3] - 0.9, moved.y[3] - 0.9);
  assert(distance > 0 && distance <= 0.01);
  assertEquals([moved.x.slice(0, 3), moved], [
    trees.x.slice(0, 3),
    stipple.jitterDuplicates(trees, { radius: 0.01, seed: 4 }),
  ]);
});

Deno.test("rescale changes lengths and nothing else", () => {
  const large = stipple.rescale(trees, 100, { unit: "cm" });
  assertEquals([large.x[0], large.window.area, large.window.unit, large.type], [
    10,
    1e4,
    "cm",
    trees.type,
  ]);
});

Deno.test("a point on a cell border belongs to the upper cell, except on the last edge", () => {
  const steps = field({ x: [0, 0.3], y: [0, 0.2], nx: 3, ny: 2, values: [1, 2, 3, 4, 5, null] });
  assertEquals(
    [[0, 0], [0.1, 0], [0.2, 0.05], [0.3, 0], [0, 0.1], [0, 0.2], [0.25, 0.15], [0.31, 0]].map((
      [x, y],
    ) => valueAt(steps, x, y)),
    [1, 2, 3, 3, 4, 4, NaN, NaN],
  );
  assertThrows(() => field({ ...steps, nx: 2 }), RangeError, "need 4 values, but there are 6");
  assertThrows(
    () => field({ ...steps, values: [1, 2, 3, 4, 5, Infinity] }),
    RangeError,
    "column 2 of row 1",
  );
  assertEquals(field({ ...steps, values: ["b", "a", "b", null, "a", "a"] }).labels, {
    0: "a",
    1: "b",
  });
});

Deno.test("distances equal the least over all points and segments", () =>
  forSeeds(5, (draw) => {
    const line = Array.from({ length: 12 }, () => [draw(), draw()]);
    const dense = line.slice(1).flatMap((b, i) =>
      Array.from(
        { length: 2001 },
        (_, k) => b.map((v, axis) => v + (line[i][axis] - v) * k / 2000),
      )
    );
    const points = pattern({ x: line.map(([x]) => x), y: line.map(([, y]) => y) }, unitSquare);
    for (const [to, places, tolerance] of [[points, line, 1e-12], [[line], dense, 4e-4]]) {
      for (
        const { x, y, value } of stipple.toRows(
          stipple.distanceField(to, unitSquare, { resolution: 7 }),
        )
      ) {
        assertAlmostEquals(
          value,
          places.reduce((least, [px, py]) => Math.min(least, Math.hypot(px - x, py - y)), Infinity),
          tolerance,
        );
      }
    }
  }));

Deno.test("the slope of a plane is exact, with heights in metres over kilometres", () => {
  const plane = stipple.fieldFromFunction(
    (x, y) => 300 * x - 400 * y,
    stipple.rectangle({ x: [0, 2], y: [0, 1], unit: "km" }),
    { valueUnit: "m", resolution: 10 },
  );
  for (const slope of stipple.slopeField(plane).values) assertAlmostEquals(slope, 0.5, 1e-12);
  assertAlmostEquals(stipple.slopeField(plane, { degrees: true }).values[3], 26.565, 1e-3);
});

Deno.test("fields on different grids combine on the finer", () => {
  const coarse = field({ x: [0, 1], y: [0, 1], nx: 2, ny: 1, values: [10, NaN] });
  const fine = field({ x: [0, 1], y: [0, 1], nx: 4, ny: 1, values: [1, 2, 3, 4] });
  assertEquals([...stipple.combineFields([coarse, fine], (a, b) => a + b).values], [
    11,
    12,
    NaN,
    NaN,
  ]);
});

Deno.test("combinePatterns undoes splitByType, and says which columns it leaves out", () => {
  const points = pattern({
    x: [0.1, 0.2, 0.3],
    y: [0.4, 0.5, 0.6],
    type: ["a", "b", "b"],
    columns: { size: [1, 2, 3], tag: ["x", "y", "z"] },
  }, unitSquare);
  const { a, b } = splitByType(points);
  assertEquals(combinePatterns({ a, b }), points);
  assertWarns(
    combinePatterns({ a, c: pattern({ x: [0.9], y: [0.9] }, unitSquare) }),
    /left out: size, tag/,
  );
  assertThrows(() => combinePatterns({ a, far: rescale(b, 2) }), RangeError, "different windows");
});

Deno.test("coarsenField takes means, passes over missing cells, and keeps classes", () => {
  const grid = { x: [0, 3], y: [0, 2], nx: 3, ny: 2 };
  const coarse = coarsenField(field({ ...grid, values: [1, 2, NaN, 6, NaN, NaN] }), 2);
  assertEquals([coarse.x, coarse.y, [...coarse.values]], [[0, 4], [0, 2], [3, NaN]]);
  const classes = coarsenField(field({ ...grid, values: ["a", "b", "c", "b", "c", "c"] }), 2);
  assertEquals([...classes.values].map((code) => classes.labels[code]), ["b", "c"]);
});
