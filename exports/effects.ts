export {
  type BackwardSelection,
  backwardSelection,
  type BackwardSelectionOptions,
  type SelectionStage,
} from "../lib/inference/backward_selection.ts";
