// Do T cells gather near blood vessels?
import { covariateTest, distanceField, readPattern, splitByType } from "../mod.ts";

const data = (name: string) => new URL(`data/${name}`, import.meta.url);

const cells = await readPattern(data("cells.csv.gz"), {
  window: data("section.csv"),
  typesFrom: data("clusters.csv"),
  unit: "µm",
});
const { "T cell": tCells, Endothelial: vessels } = splitByType(cells);
const toVessels = distanceField(vessels, cells.window, { name: "distance to a vessel" });
console.log(cells);
console.log(covariateTest(tCells, toVessels, { alternative: "less" }));
