/**
 * Stipple: inference on spatial point patterns, as one pipeline from a pattern through its
 * intensity, residuals and a statistic to a test.
 *
 * @example
 * ```ts
 * import { covariateTest, loadBci } from "./mod.ts";
 * const { trees, elevation, gradient } = await loadBci();
 * console.log(covariateTest(trees, gradient, { nuisance: [elevation] }));
 * ```
 *
 * @module
 */

// Any value
export type { Row, Value } from "./lib/value/kind.ts";
export { defineKind, type KindDefinition } from "./lib/plot/define_kind.ts";
export { pipe, type Stage } from "./lib/value/pipe.ts";
export { setMemoryLimit } from "./lib/value/memory.ts";
export { toRows } from "./lib/value/to_rows.ts";
export { type Figure, plot } from "./lib/plot/plot.ts";
export type { CustomChart, PlotOptions, Plottable } from "./lib/plot/options.ts";
export type { PlotLibrary, PlotSpec } from "./lib/plot/library.ts";

// Windows
export {
  area,
  type Box,
  type Coordinates,
  type Interval,
  rectangle,
  type Window,
} from "./lib/geometry/window.ts";
export { polygon, type Ring } from "./lib/geometry/polygon.ts";
export { boundingBox, convexHull } from "./lib/geometry/guess_window.ts";
export { windowFromField } from "./lib/field/window_from_field.ts";

// Patterns
export {
  type Column,
  type Pattern,
  pattern,
  type PatternInput,
  type PointRecord,
  type Reading,
} from "./lib/pattern/pattern.ts";
export type { Locations, Points } from "./lib/geometry/points.ts";
export { splitByType } from "./lib/pattern/edit/split_by_type.ts";
export { combinePatterns } from "./lib/pattern/edit/combine_patterns.ts";
export { subset } from "./lib/pattern/edit/subset.ts";
export { crop } from "./lib/pattern/edit/crop.ts";
export { relabel } from "./lib/pattern/edit/relabel.ts";
export {
  dropRare,
  poolRare,
  type PoolRareOptions,
  type RareOptions,
} from "./lib/pattern/edit/rare_types.ts";
export { rescale, type RescaleOptions } from "./lib/pattern/edit/rescale.ts";
export {
  dropDuplicates,
  jitterDuplicates,
  type JitterOptions,
} from "./lib/pattern/edit/tidy_duplicates.ts";

// Fields
export type { Grid } from "./lib/geometry/grid.ts";
export type { Surface } from "./lib/field/surface.ts";
export {
  type Field,
  field,
  type FieldInput,
  type FieldMeaning,
  valueAt,
} from "./lib/field/field.ts";
export {
  fieldFromFunction,
  type FieldFromFunctionOptions,
} from "./lib/field/field_from_function.ts";
export { coarsenField } from "./lib/field/derive/coarsen_field.ts";
export { combineFields } from "./lib/field/derive/combine_fields.ts";
export { distanceField, type DistanceFieldOptions } from "./lib/pattern/distance_field.ts";
export { slopeField, type SlopeFieldOptions } from "./lib/field/derive/slope_field.ts";
export {
  interpolate,
  type InterpolatedField,
  type InterpolateOptions,
  type Samples,
} from "./lib/field/interpolate/interpolate.ts";
export type { Variogram } from "./lib/field/interpolate/variogram.ts";

// Intensities
export type { Intensity } from "./lib/intensity/intensity.ts";
export type { Covariates } from "./lib/intensity/design.ts";
export type { RhoEstimator } from "./lib/intensity/rho.ts";
export { type ConstantIntensity, constantIntensity } from "./lib/intensity/constant_intensity.ts";
export {
  type KnownIntensity,
  knownIntensity,
  type KnownIntensityOptions,
} from "./lib/intensity/known_intensity.ts";
export {
  type CovariateIntensity,
  covariateIntensity,
  type CovariateIntensityOptions,
} from "./lib/intensity/covariate_intensity.ts";
export {
  type IntensityCurve,
  intensityCurve,
  type IntensityCurveOptions,
} from "./lib/intensity/intensity_curve.ts";
export {
  type KernelIntensity,
  kernelIntensity,
  type KernelIntensityOptions,
} from "./lib/intensity/kernel/kernel_intensity.ts";
export {
  type Bandwidth,
  type BandwidthRule,
  selectBandwidth,
  type SelectBandwidthOptions,
} from "./lib/intensity/kernel/bandwidth.ts";

// Residuals
export {
  type Residual,
  type ResidualOptions,
  residuals,
  type ResidualScale,
} from "./lib/residual/residuals.ts";
export {
  type ResidualField,
  smoothResiduals,
  type SmoothResidualsOptions,
} from "./lib/residual/smooth_residuals.ts";

// Statistics
export { adjustCovariate, type AdjustedField } from "./lib/intensity/adjust_covariate.ts";
export {
  type KendallCorrelation,
  kendallCorrelation,
  type KendallOptions,
} from "./lib/statistic/kendall_correlation.ts";
export {
  type ResidualVector,
  residualVector,
  type ResidualVectorOptions,
} from "./lib/statistic/residual_vector.ts";
export { type MeanCovariate, meanCovariate } from "./lib/statistic/mean_covariate.ts";
export { type WeightedResidual, weightedResidual } from "./lib/statistic/weighted_residual.ts";

// Curves
export type { SummaryCurve } from "./lib/statistic/statistic.ts";
export type { CurveValues } from "./lib/statistic/custom.ts";
export type { Curve, CurveOptions } from "./lib/statistic/curve.ts";
export type { AnyCurve, PartialCurve } from "./lib/statistic/partial/partial_statistic.ts";
export type { Weighted, WeightingOptions } from "./lib/statistic/pairs/weighting.ts";
export { crossK, kFunction, type KOptions, lFunction } from "./lib/statistic/k_function.ts";
export {
  crossPairCorrelation,
  pairCorrelation,
  type PairCorrelationOptions,
} from "./lib/statistic/pair_correlation.ts";
export {
  crossPairCorrelationMap,
  type PairCorrelationMap,
  pairCorrelationMap,
  type PairCorrelationMapOptions,
} from "./lib/statistic/pair_correlation_map.ts";
export {
  type CurveMatrix,
  curveMatrix,
  type CurveMatrixOptions,
} from "./lib/statistic/curve_matrix.ts";

export type { FlipOptions } from "./lib/inference/partial/flips.ts";
export {
  type PartialTest,
  partialTest,
  type PartialTestOptions,
} from "./lib/inference/partial/partial.ts";
export {
  type GraphRow,
  type PartialGraph,
  partialGraph,
  type PartialGraphOptions,
} from "./lib/inference/partial/partial_graph.ts";

// Tests
export type { ClassResult } from "./lib/inference/shift/rank_vector.ts";
export type { Band } from "./lib/inference/envelope/band.ts";
export type { Measure } from "./lib/inference/ranking/measures.ts";
export type { NullModel } from "./lib/inference/null_models/by_name.ts";
export type { Simulator } from "./lib/inference/null_models/simulator.ts";
export type { RankingOptions } from "./lib/inference/envelope/rank_curves.ts";
export {
  type CurveSet,
  type GlobalEnvelopeTest,
  globalEnvelopeTest,
} from "./lib/inference/envelope/given_curves.ts";
export {
  type CustomEnvelopeOptions,
  type EnvelopeTest,
  envelopeTest,
  type EnvelopeTestOptions,
} from "./lib/inference/envelope/envelope.ts";
export type { Correction } from "./lib/inference/shift/lattice.ts";
export type { Alternative } from "./lib/inference/ranking/p_value.ts";
export type { CustomStatistic, Growth, ShiftStatistic } from "./lib/inference/shift/subject.ts";
export { type ShiftOptions, type ShiftTest, shiftTest } from "./lib/inference/shift/shift.ts";
export { covariateTest, type CovariateTestOptions } from "./lib/inference/covariate.ts";

export * from "./exports/tables.ts";
export * from "./exports/models.ts";
export * from "./exports/engine.ts";
export * from "./exports/interaction.ts";
export * from "./exports/marks.ts";
export * from "./exports/effects.ts";
export * from "./exports/maps.ts";
export * from "./exports/tissue.ts";
export * from "./exports/cohorts.ts";
export * from "./exports/solid.ts";
export * from "./exports/time.ts";
