export type { PlantedType } from "../lib/simulate/tissue/plant_types.ts";
export { simulateTissue, type TissueOptions } from "../lib/simulate/tissue/tissue.ts";
export { outline, type OutlineOptions } from "../lib/pattern/outline/outline.ts";
