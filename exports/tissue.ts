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
export type { SlideOptions } from "../lib/inference/null_models/labels.ts";
export { borderDistance } from "../lib/pattern/compartments/border_distance.ts";
export { type CompartmentOptions, compartments } from "../lib/pattern/compartments/compartments.ts";
export {
  addDistances,
  type AddDistancesOptions,
} from "../lib/pattern/neighbourhood/add_distances.ts";
export {
  addNeighbourhoods,
  type NeighbourhoodOptions,
} from "../lib/pattern/neighbourhood/add_neighbourhoods.ts";
export {
  type NicheOptions,
  type NicheRow,
  type Niches,
  niches,
} from "../lib/statistic/labels/niches.ts";
