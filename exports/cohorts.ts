// Cohorts
export {
  type Cohort,
  cohort,
  type CohortImage,
  type CohortOptions,
  type ImageInput,
} from "../lib/pattern/cohort/cohort.ts";
export type { ImageLabel, KeyColumns, TraitTable } from "../lib/pattern/cohort/traits.ts";
export type { ImageStatistic, WeightedCurve } from "../lib/statistic/cohort/image_curves.ts";
export type { CohortCurves, ImageCurves } from "../lib/statistic/cohort/curves.ts";
export { cohortCurves, type CohortCurvesOptions } from "../lib/statistic/cohort/cohort_curves.ts";
export { gatherCurves } from "../lib/statistic/cohort/gather_curves.ts";
export {
  type CurveChoice,
  poolCurves,
  type PooledCurves,
  type PooledRow,
  type PoolOptions,
} from "../lib/statistic/cohort/pool_curves.ts";
export { cohortFeatures, type FeatureOptions } from "../lib/statistic/cohort/features.ts";
export type { DesignOptions } from "../lib/inference/cohort/contrasts.ts";
export {
  compareGroups,
  type CompareOptions,
  type ComparisonRow,
  type GroupComparison,
} from "../lib/inference/cohort/compare_groups.ts";
export {
  type CohortPlan,
  planCohort,
  type PlanOptions,
  type PlanRow,
} from "../lib/inference/cohort/plan_cohort.ts";
export { loadPyramidal, type Pyramidal } from "../lib/io/bundled.ts";
export { readCohort } from "../lib/io/read_cohort.ts";
export type { CohortSource, ReadCohortOptions } from "../lib/io/cohort/options.ts";
