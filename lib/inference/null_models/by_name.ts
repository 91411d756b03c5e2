import { fittedModel } from "./fitted_model.ts";
import { intensity, randomness } from "./independent_points.ts";
import { labelling } from "./labelling.ts";
import { labels } from "./labels.ts";
import { marks } from "./marks.ts";
import type { NullModelDefinition } from "./null_model.ts";
import { shifts } from "./shifts.ts";

/**
 * The null hypotheses that need no simulator of your own.
 *
 * - "randomness": as many points, uniform and independent.
 * - "intensity": as many independent points, with the curve's intensity.
 * - "labelling": the two types of a cross curve are dealt out again among their own points.
 * - "labels": the types of all the `cells` of a slide are dealt out again. See `within` and `among`.
 * - "marks": the points stay, and their marks or labels are shuffled. See `within` and `trend`.
 * - "model": a fitted Poisson, cluster or Strauss model, which is fitted again to each simulation.
 * - "shifts": one of two patterns is moved as a whole, so that each keeps its own clustering.
 */
export type NullModel =
  | "randomness"
  | "intensity"
  | "labelling"
  | "labels"
  | "marks"
  | "model"
  | "shifts";

export const NULL_MODELS: Readonly<Record<NullModel, NullModelDefinition<never>>> = {
  randomness,
  intensity,
  labelling,
  labels,
  marks,
  model: fittedModel,
  shifts,
};
