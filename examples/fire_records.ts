// Do fires favour steep ground? Every file is in degrees, and all land in one UTM zone.
import { covariateTest, readField, readPattern, slopeField } from "../mod.ts";

const data = (name: string) => new URL(`data/${name}`, import.meta.url);

const fires = await readPattern(data("fires.csv"), {
  window: data("district.geojson"),
  outside: "drop",
});
const elevation = await readField(data("terrain.asc"), { like: fires, name: "elevation" });
console.log(fires);
console.log(covariateTest(fires, slopeField(elevation), { nuisance: [elevation] }));
