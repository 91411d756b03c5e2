// Do living oaks follow the soil's pH, once elevation is accounted for?
import { covariateTest, readField, readPattern, rectangle, subset } from "../mod.ts";

const data = (name: string) => new URL(`data/${name}`, import.meta.url);

const census = await readPattern(data("census.txt"), {
  window: rectangle({ x: [0, 100], y: [0, 50], unit: "m" }),
});
const oaks = subset(census, (tree) => tree.sp === "QUEROB" && tree.status === "alive");
const elevation = await readField(data("elevation.asc"));
const pH = await readField(data("soil.csv"), { like: census }); // scattered samples, so it is kriged
console.log(census);
console.log(covariateTest(oaks, pH, { nuisance: [elevation] }));
