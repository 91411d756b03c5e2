// Do T cells gather near blood vessels?
import { colocation, covariateEffect, distanceField, readPattern, subset } from "../mod.ts";

const data = (name: string) => new URL(`data/${name}`, import.meta.url);

const cells = await readPattern(data("cells.csv.gz"), {
  window: data("section.csv"),
  typesFrom: data("clusters.csv"),
  unit: "µm",
});
console.log(cells);

// The question is whether the cells near vessels are more often T cells. A test of the T cells'
// density alone would find an effect in any tissue whose cells lie closer in some parts than in others.
const vessels = subset(cells, "Endothelial");
const toVessels = distanceField(vessels, cells.window, { name: "distance to a vessel" });
const baseline = subset(cells, ({ type }) => type !== "Endothelial");
console.log(covariateEffect(subset(cells, "T cell"), toVessels, { baseline }));

// All pairs of types at once, against the labels dealt out over the same cells.
console.log(colocation(cells));
