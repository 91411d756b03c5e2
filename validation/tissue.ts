// Measures the tables on tissue in docs/validation.md.
//
//   deno run -A validation/tissue.ts TABLE [CELLS]
//
// TABLE is one of the names in TABLES below. "shuffled", "clustered" and "planted" need real slides:
// CELLS is a table with the columns imageID, x, y and cellType, such as diabetesData of the R
// package spicyR (Damond and others 2019).
import { createRandom } from "../lib/numeric/random.ts";
import { deviation, mean } from "../lib/numeric/summaries.ts";
import { dealingOf } from "../lib/pattern/dealing.ts";
import { eachNeighbourhood, indexPairs } from "../lib/pattern/pairs.ts";
import { permuter } from "../lib/pattern/strata.ts";
import { pairMoments } from "../lib/statistic/labels/pair_moments.ts";
import * as stipple from "../mod.ts";
import type { ColocationOptions, ColocationRow, Pattern, Row } from "../mod.ts";
import { SHAPES } from "../tests/pattern/shapes.ts";
import { printTable } from "./table.ts";
import { patchy, planted, shuffled } from "./tissue_slides.ts";

const [table, path] = Deno.args;
const FIRST_SEED = 170_000;
const seeds = (count: number) => Array.from({ length: count }, (_, k) => FIRST_SEED + k);
const percent = (share: number, digits = 1) => `${(100 * share).toFixed(digits)}%`;
const share = (flags: boolean[]) => percent(mean(flags.map(Number)));
const isSignificant = ({ adjustedPValue }: ColocationRow) => adjustedPValue <= 0.05;

/** The images, largest first, each with a column that tells the islets from the rest. */
async function realSlides(): Promise<Pattern[]> {
  const all = await stipple.readPattern(path, { type: "imageID" });
  return Object.values(stipple.splitByType(all)).map((image) => {
    const cells = stipple.relabel(image, "cellType");
    const { columns } = stipple.addNeighbourhoods(
      stipple.relabel(
        cells,
        ({ type }) => /^(alpha|beta|delta|gamma)$/.test(`${type}`) ? "islet" : "rest",
      ),
    );
    const part = Array.from(
      columns!["share of rest"] as Float64Array,
      (rest) => rest < 0.5 ? "islet" : "rest",
    );
    return { ...cells, columns: { part } };
  }).sort((a, b) => b.x.length - a.x.length);
}

async function shuffledTable(): Promise<Row[]> {
  const slides = await realSlides();
  const designs: [string, ColocationOptions][] = [
    ["Over all cells", {}],
    ["Within the islets and the rest", { within: "part" }],
    ["Over all cells, at 12, 25 and 50 µm", { r: [12, 25, 50] }],
  ];
  return designs.map(([labels, options]) => {
    const [own, plain] = [true, false].map((clustering) =>
      share(
        seeds(1000).map((seed) => {
          const cells = shuffled(slides[seed % slides.length], seed, options.within as string);
          return stipple.colocation(cells, { ...options, clustering }).rows.some(isSignificant);
        }),
      )
    );
    return { "Labels shuffled": labels, "Default": own, "Plain shuffle": plain };
  });
}

async function clusteredTable(): Promise<Row[]> {
  const slides = (await realSlides()).slice(0, 20);
  const clumped =
    (types: number, share: number, count: number, radius: number) =>
    (cells: Pattern, seed: number) =>
      planted(
        cells,
        Object.fromEntries(
          Array.from({ length: types }, (_, k) => [k, { share, clumps: { count, radius } }]),
        ),
        seed,
      );
  const designs: Record<string, (cells: Pattern, seed: number) => Pattern> = {
    "2 of 8%, each in 20 clumps of 30 µm": clumped(2, 0.08, 20, 30),
    "2 of 8%, each in 5 clumps of 80 µm": clumped(2, 0.08, 5, 80),
    "6 of 2%, each in 10 clumps of 40 µm": clumped(6, 0.02, 10, 40),
    "2 of 8%, in Gaussian fields of scale 25 µm": (cells, seed) => patchy(cells, 2, 0.08, 25, seed),
    "2 of 8%, in Gaussian fields of scale 70 µm": (cells, seed) => patchy(cells, 2, 0.08, 70, seed),
  };
  return Object.entries(designs).map(([types, label]) => {
    const runs = seeds(500).map((seed) => {
      const cells = label(slides[seed % slides.length], seed);
      return [true, false].map((clustering) =>
        stipple.colocation(cells, { clustering }).rows
          .filter(({ from, to }) => from !== to && to !== "other")
      );
    });
    return {
      "Types": types,
      "Any pair reported": share(runs.map(([rows]) => rows.some(isSignificant))),
      "Unadjusted p ≤ 0.05": share(
        runs.flatMap(([rows]) => rows.map(({ pValue }) => pValue <= 0.05)),
      ),
      "Interval holds 0": share(
        runs.flatMap(([rows]) => rows.map((row) => row.lower <= 0 && row.upper >= 0)),
      ),
      "Any pair, plain shuffle": share(runs.map(([, rows]) => rows.some(isSignificant))),
    };
  });
}

async function plantedTable(): Promise<Row[]> {
  const slides = (await realSlides()).slice(0, 20);
  return [15, 25].flatMap((r) =>
    [0.5, -0.5].map((effect) => {
      const runs = seeds(300).map((seed) => {
        const slide = slides[seed % slides.length];
        const share = 300 / slide.x.length;
        const cells = planted(
          slide,
          { a: { share }, b: { share, near: { type: "a", r, effect } } },
          seed,
        );
        return [{ r }, { r, clustering: false }, {}].map((options) =>
          stipple.colocation(cells, options).rows[1]
        );
      });
      const found = (k: number) =>
        share(runs.map((rows) => rows[k].verdict === (effect > 0 ? "together" : "apart")));
      return {
        "Planted": `${percent(effect, 0)} within ${r} µm`,
        "Found": found(0),
        "Plain shuffle": found(1),
        "At the default r": found(2),
        "Mean estimate": percent(mean(runs.map(([row]) => row.effect))),
        "Interval holds it": share(runs.map(([row]) => row.lower <= effect && row.upper >= effect)),
      };
    })
  );
}

/** The largest gap between the closed form and the shuffles, in standard errors of the shuffles. */
function momentsTable(): Row[] {
  const types = { A: { share: 0.05 }, B: { share: { tumour: 0.3, stroma: 0.1 } } };
  const cells = stipple.simulateTissue({ cells: 1000, types, seed: FIRST_SEED });
  const grid = indexPairs(cells, 25);
  const ends: number[] = [];
  eachNeighbourhood(grid, grid, (i, { count, index }) => {
    for (const j of index.subarray(0, count)) ends.push(grid.order[i], grid.order[j]);
  });
  return [{}, { within: "compartment" }, { among: ["A", "B"] }].map((options) => {
    const dealing = dealingOf("validate", cells, options);
    const { expected, shuffled } = pairMoments("validate", cells, dealing, 25, 25);
    const next = permuter(cells, dealing.groupOf, []);
    const random = createRandom(FIRST_SEED);
    const counts = Array.from({ length: 16 }, () => new Float64Array(100_000));
    for (let s = 0; s < 100_000; s++) {
      const codes = next(random).map((i) => dealing.types.codes[i]);
      for (let e = 0; e < ends.length; e += 2) {
        const a = codes[ends[e]];
        const b = codes[ends[e + 1]];
        counts[4 * Math.min(a, b) + Math.max(a, b)][s]++;
      }
    }
    const errors = (values: Float64Array, truth: number) =>
      Math.abs(mean(values) - truth) / deviation(values) * Math.sqrt(values.length);
    const gaps = counts.flatMap((values, at) =>
      deviation(values) === 0 ? [] : [[
        errors(values, expected[at]),
        errors(values.map((value) => (value - expected[at]) ** 2), shuffled(at >> 2, at & 3)),
      ]]
    );
    const [means, variances] = [0, 1].map((k) => Math.max(...gaps.map((gap) => gap[k])).toFixed(1));
    return {
      "Null": dealing.description,
      "Pairs": gaps.length,
      "Mean": means,
      "Variance": variances,
    };
  });
}

function outlineTable(): Row[] {
  const r = [10, 25, 50, 100];
  const worst = (ratios: number[]) =>
    percent(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1))));
  return Object.entries(SHAPES).map(([shape, window]) => {
    const random = seeds(10).map((seed) => stipple.simulateBinomial(window, { count: 5000, seed }))
      .map((points) => stipple.pattern(points, stipple.outline(points)));
    const intensity = 5000 / window.area;
    const packed = seeds(10).map((seed) =>
      stipple.outline(
        stipple.simulateMaternII(window, { intensity, radius: 0.55 / Math.sqrt(intensity), seed }),
      )
    );
    const ratios = random.map((points) =>
      stipple.kFunction(points, { r }).value.map((k, d) => k / (Math.PI * r[d] ** 2))
    );
    return {
      "Shape": shape,
      "Area, random": worst(random.map((points) => points.window.area / window.area)),
      "Area, packed": worst(packed.map(({ area }) => area / window.area)),
      "Mean K": worst(r.map((_, d) => mean(ratios.map((ratio) => ratio[d])))),
    };
  });
}

/** The test of examples/tissue_section.ts, and the infiltration profile. */
async function exampleTable(): Promise<Row[]> {
  const data = (name: string) => new URL(`../examples/data/${name}`, import.meta.url);
  const section = await stipple.readPattern(data("cells.csv.gz"), {
    window: data("section.csv"),
    typesFrom: data("clusters.csv"),
  });
  const nearVessels = (cells: Pattern) => {
    const toVessels = stipple.distanceField(stipple.subset(cells, "Endothelial"), cells.window);
    const baseline = stipple.subset(cells, ({ type }) => type !== "Endothelial");
    return stipple.covariateEffect(stipple.subset(cells, "T cell"), toVessels, { baseline });
  };
  const slide = (effect: number, seed: number) =>
    stipple.simulateTissue({
      cells: 3000,
      types: {
        "Endothelial": { share: 0.03 },
        "T cell": { share: 0.1, near: { type: "Endothelial", r: 25, effect } },
      },
      seed,
    });
  const profile = (infiltration: number | undefined, seed: number) => {
    const cells = stipple.simulateTissue({
      cells: 3000,
      types: { "T cell": { share: 0.1, infiltration } },
      seed,
    });
    const depth = stipple.borderDistance(
      stipple.compartments(cells, { column: "compartment" }),
      "tumour",
    );
    return stipple.covariateEffect(stipple.subset(cells, "T cell"), depth, { baseline: cells });
  };
  const inBox = stipple.pattern(section, stipple.rectangle({ x: [0, 1400], y: [0, 1400] }));
  const designs: [string, number, (seed: number) => { pValue: number }][] = [
    ["The example's slide, shuffled", 500, (seed) => nearVessels(shuffled(section, seed))],
    ["The same, in a field of view of 1,400 µm", 300, (seed) => nearVessels(shuffled(inBox, seed))],
    [
      "3,000 cells, with 50% more T cells near vessels",
      100,
      (seed) => nearVessels(slide(0.5, seed)),
    ],
    ["Infiltration profile, with no effect", 300, (seed) => profile(undefined, seed)],
    ["Infiltration profile, falling by e in 40 µm", 100, (seed) => profile(40, seed)],
  ];
  return designs.map(([slides, count, test]) => ({
    "Slides": slides,
    "Number": count,
    "Rejected": share(seeds(count).map((seed) => test(seed).pValue <= 0.05)),
  }));
}

const TABLES: Record<string, () => Row[] | Promise<Row[]>> = {
  shuffled: shuffledTable,
  clustered: clusteredTable,
  planted: plantedTable,
  moments: momentsTable,
  outline: outlineTable,
  example: exampleTable,
};

if (!Object.hasOwn(TABLES, table)) {
  throw new Error(`Name a table: ${Object.keys(TABLES).join(", ")}`);
}
printTable(await TABLES[table]());
