export type { PlantedType } from "../lib/simulate/tissue/plant_types.ts";
export { simulateTissue, type TissueOptions } from "../lib/simulate/tissue/tissue.ts";
export { outline, type OutlineOptions } from "../lib/pattern/outline/outline.ts";
export {
  type Colocation,
  colocation,
  type ColocationOptions,
  type ColocationRow,
} from "../lib/inference/colocation/colocation.ts";
export type { DealingOptions } from "../lib/pattern/dealing.ts";
