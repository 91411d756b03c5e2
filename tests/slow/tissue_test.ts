import {
  colocation,
  covariateEffect,
  distanceField,
  kFunction,
  outline,
  pattern,
  simulateBinomial,
  simulateTissue,
  subset,
} from "../../mod.ts";
import { mean } from "../../lib/numeric/summaries.ts";
import { patchy, planted, shuffled } from "../../validation/tissue_slides.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { rejected, seeds } from "../monte_carlo.ts";
import { SHAPES } from "../pattern/shapes.ts";

const types = {
  "Endothelial": { share: { stroma: 0.04 } },
  "T cell": { share: 0.1 },
  "rare": { share: 0.003 },
  "B cell": { share: { stroma: 0.02 } },
};
const slide = simulateTissue({ cells: 2000, types, seed: 1 });
const large = simulateTissue({ cells: 4000, seed: 2 });
const firstPair = (cells, options) => colocation(cells, options).rows[1];

Deno.test("on shuffled labels, colocation reports any pair in at most 6.5% of slides", () => {
  for (const within of [undefined, "compartment"]) {
    const least = seeds(300).map((seed) =>
      Math.min(
        ...colocation(shuffled(slide, seed, within), { within }).rows.map((row) =>
          row.adjustedPValue
        ),
      )
    );
    assert(rejected(least) <= 0.065, `${within}: ${rejected(least)}`);
  }
});

Deno.test("types that cluster independently fool the plain shuffle, and not the default", () => {
  const clumped = { share: 0.03, clumps: { count: 15, radius: 50 } };
  for (
    const label of [
      (seed) => planted(large, { a: clumped, b: clumped }, seed),
      (seed) => patchy(slide, 2, 0.08, 30, seed),
    ]
  ) {
    const slides = seeds(150).map(label);
    const rows = slides.map((cells) => firstPair(cells));
    assert(rejected(rows.map(({ pValue }) => pValue)) <= 0.075);
    assert(mean(rows.map(({ lower, upper }) => lower <= 0 && upper >= 0)) >= 0.92);
    assert(rejected(slides.map((cells) => firstPair(cells, { clustering: false }).pValue)) > 0.2);
  }
});

Deno.test("attraction and avoidance of 50% between two types of 300 cells are found", () => {
  for (const [effect, verdict] of [[0.5, "together"], [-0.5, "apart"]]) {
    const b = { share: 0.075, near: { type: "a", r: 20, effect } };
    const rows = seeds(60).map((seed) =>
      firstPair(planted(large, { a: { share: 0.075 }, b }, seed), { r: 20 })
    );
    assert(mean(rows.map((row) => row.verdict === verdict)) >= 0.9);
    assertAlmostEquals(mean(rows.map((row) => row.effect)), effect, 0.05);
  }
});

Deno.test("K of random points in their outline is within 3% of theory", () => {
  const r = [20, 60];
  const curves = seeds(4).map((seed) => {
    const points = simulateBinomial(SHAPES["four fragments, one with a hole"], {
      count: 4000,
      seed,
    });
    return kFunction(pattern(points, outline(points)), { r }).value;
  });
  r.forEach((distance, d) =>
    assertAlmostEquals(mean(curves.map((k) => k[d])) / (Math.PI * distance ** 2), 1, 0.03)
  );
});

Deno.test("the tissue example's test holds its level on shuffled labels", () => {
  const pValues = seeds(100).map((seed) => {
    const cells = shuffled(slide, seed);
    const toVessels = distanceField(subset(cells, "Endothelial"), cells.window, {
      resolution: 128,
    });
    const baseline = subset(cells, ({ type }) => type !== "Endothelial");
    return covariateEffect(subset(cells, "T cell"), toVessels, { baseline }).pValue;
  });
  // Three standard errors above 5%.
  assert(rejected(pValues) <= 0.115, `${rejected(pValues)}`);
});
