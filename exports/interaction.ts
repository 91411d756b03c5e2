// Independence and power
export {
  type OhserEstimate,
  ohserEstimate,
  type OhserOptions,
} from "../lib/statistic/ohser/ohser_estimate.ts";
export {
  type IndependenceCurve,
  type IndependenceOptions,
  type IndependenceTest,
  independenceTest,
} from "../lib/inference/independence/independence.ts";
export {
  type Screen,
  type ScreenOptions,
  screenPairs,
  type ScreenRow,
} from "../lib/inference/independence/screen_pairs.ts";
export type { Survey } from "../lib/inference/independence/power_model.ts";
export {
  crossPower,
  detectableEffect,
  type Power,
  type PowerOptions,
  requiredArea,
  requiredCount,
  type SurveyOptions,
} from "../lib/inference/independence/power.ts";
export {
  type InteractionOptions,
  type InteractionRow,
  type InteractionTest,
  interactionTest,
} from "../lib/inference/interaction/interaction.ts";
