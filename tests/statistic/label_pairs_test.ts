import {
  fieldFromFunction,
  pattern,
  rectangle,
  simulateBinomial,
  simulateTissue,
} from "../../mod.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { dealingOf } from "../../lib/pattern/dealing.ts";
import { labelPairs } from "../../lib/statistic/labels/label_pairs.ts";
import { pairMoments } from "../../lib/statistic/labels/pair_moments.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";

const square = rectangle({ x: [0, 1], y: [0, 1] });

function closePairs({ x, y }, r) {
  const pairs = [];
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) if (Math.hypot(x[i] - x[j], y[i] - y[j]) <= r) pairs.push([i, j]);
  }
  return pairs;
}

function plainCounts(pairs, labels, names) {
  const table = new Float64Array(names.length ** 2);
  for (const [i, j] of pairs) {
    const [a, b] = [labels[i], labels[j]].map((label) => names.indexOf(label));
    table[a * names.length + b]++;
    if (a !== b) table[b * names.length + a]++;
  }
  return table;
}

/** Every distinct way to deal the labels, where cells exchange them only if their keys agree. */
function* allDeals(labels, keys, from = 0) {
  if (from === labels.length) return yield labels;
  const tried = new Set();
  for (let j = from; j < labels.length; j++) {
    if (keys[j] !== keys[from] || tried.has(labels[j])) continue;
    tried.add(labels[j]);
    yield* allDeals(labels.with(from, labels[j]).with(j, labels[from]), keys, from + 1);
  }
}

Deno.test("the closed-form mean and variance are those over every possible deal", () => {
  let varying = 0;
  for (let seed = 0; seed < 24; seed++) {
    const random = createRandom(seed);
    const options = [{}, { within: "part" }, { among: ["a", "b"] }, {
      within: "part",
      among: ["a", "c"],
    }][seed % 4];
    const { x, y } = simulateBinomial(square, { count: seed % 4 === 0 ? 8 : 12, seed });
    const type = Array.from(x, (_, i) => "abc"[i < 3 ? i : Math.floor(3 * random())]);
    const part = Array.from(x, () => Math.floor(3 * random() ** 2));
    const cells = pattern({ x, y, type, columns: { part } }, square);
    const keys = type.map((name, i) =>
      options.among?.includes(name) === false ? name : options.within ? part[i] : 0
    );
    const pairs = closePairs(cells, 0.45);
    const tables = [...allDeals(type, keys)].map((deal) => plainCounts(pairs, deal, [..."abc"]));
    const moments = pairMoments("test", cells, dealingOf("test", cells, options), 0.45, 0.3);
    assertEquals(moments.observed, plainCounts(pairs, type, [..."abc"]));
    for (let at = 0; at < 9; at++) {
      const mean = tables.reduce((sum, table) => sum + table[at], 0) / tables.length;
      const variance = tables.reduce((sum, table) => sum + (table[at] - mean) ** 2, 0) /
        tables.length;
      assertAlmostEquals(moments.expected[at], mean, 1e-9, `seed ${seed}`);
      assertAlmostEquals(
        moments.shuffled(Math.floor(at / 3), at % 3),
        variance,
        1e-9,
        `seed ${seed}`,
      );
      varying += variance > 0;
    }
  }
  assert(varying > 150);
});

Deno.test("one pass counts the pairs of all types at all distances as the plain sum does", () => {
  const cells = simulateTissue({
    cells: 400,
    types: { A: { share: 0.2 }, B: { share: 0.1 } },
    seed: 1,
  });
  const within = fieldFromFunction((x) => x < 150 ? "left" : "right", cells.window);
  const r = [10, 18, 40];
  const { types, counts, observed, expected } = labelPairs("test", cells, r, { within });
  assertEquals(types, ["A", "B", "Fibroblast", "Tumour"]);
  assertEquals(counts[0], cells.type.filter((name) => name === "A").length);
  r.forEach((distance, d) => {
    assertEquals(observed[d], plainCounts(closePairs(cells, distance), cells.type, types));
    const moments = pairMoments("test", cells, dealingOf("test", cells, { within }), distance, 20);
    assertEquals([moments.observed, moments.expected], [observed[d], expected[d]]);
  });
});

Deno.test("the variance under clustering is the plain sum over classes of pairs", () => {
  const clumps = { count: 3, radius: 25 };
  const types = { A: { share: 0.15, clumps }, B: { share: 0.15, clumps } };
  const cells = simulateTissue({ cells: 300, types, seed: 2 });
  const [r, side] = [18, 14];
  const { x, y, type, columns: { compartment } } = cells;
  const near = new Float64Array(x.length);
  for (const [i, j] of closePairs(cells, r)) {
    near[i] += type[j] === "B";
    near[j] += type[i] === "B";
  }
  const places = [x, y].map((values) => {
    const low = Math.min(...values);
    return values.map((value) => Math.floor((value - low) / side));
  });
  const classOf = (i, k) => {
    const apart = (level) =>
      Math.max(...places.map((at) => Math.abs((at[i] >> level) - (at[k] >> level))));
    return i === k
      ? "cell"
      : apart(0) === 0
      ? "block"
      : [0, 1, 2, 3, 4, 5].find((level) => apart(level) <= 1);
  };
  let plain = 0;
  for (const members of Map.groupBy(x.keys(), (i) => compartment[i]).values()) {
    const [A, U] = [type.map((name) => name === "A"), near].map((values) => {
      const mean = members.reduce((sum, i) => sum + values[i], 0) / members.length;
      return Array.from(values, (value) => value - mean);
    });
    const all = members.flatMap((i) => members.map((k) => [i, k]));
    for (const pairs of Map.groupBy(all, ([i, k]) => classOf(i, k)).values()) {
      const products = (values) => pairs.reduce((sum, [i, k]) => sum + values[i] * values[k], 0);
      plain += products(A) * products(U) / pairs.length;
    }
  }
  const moments = pairMoments(
    "test",
    cells,
    dealingOf("test", cells, { within: "compartment" }),
    r,
    side,
  );
  assertAlmostEquals(moments.given(0, 1), plain, 1e-9 * plain);
  assert(plain > 3 * moments.shuffled(0, 1));
});
