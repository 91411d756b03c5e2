export {
  type BackwardSelection,
  backwardSelection,
  type BackwardSelectionOptions,
  type SelectionStage,
} from "../lib/inference/backward_selection.ts";
export {
  type ClassEffect,
  type CovariateEffect,
  covariateEffect,
  type CovariateEffectOptions,
} from "../lib/inference/effect/covariate_effect.ts";
export type { BaselineKind } from "../lib/inference/effect/sample.ts";
export type { EffectCurve } from "../lib/inference/effect/response.ts";
export type { EffectSlope } from "../lib/inference/effect/slope.ts";
export {
  type EffectRow,
  type EffectScreen,
  screenEffects,
  type ScreenEffectsOptions,
} from "../lib/inference/effect/screen_effects.ts";
export type { ShapeName } from "../lib/inference/effect/shapes.ts";
