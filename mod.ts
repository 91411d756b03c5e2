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
export { pipe, type Stage } from "./lib/value/pipe.ts";
export { setMemoryLimit } from "./lib/value/memory.ts";
export { toRows } from "./lib/value/to_rows.ts";
export {
  type CustomChart,
  type Figure,
  plot,
  type PlotOptions,
  type Plottable,
} from "./lib/plot/plot.ts";
export type { PlotLibrary, PlotSpec } from "./lib/plot/library.ts";

// Windows
export {
  area,
  type Box,
  type Coordinates,
  type Interval,
  rectangle,
  type Window,
} from "./lib/pattern/window.ts";
export { polygon, type Ring } from "./lib/pattern/polygon.ts";
export { boundingBox, convexHull } from "./lib/pattern/guess_window.ts";
export { windowFromField } from "./lib/pattern/window_from_field.ts";

// Patterns
export {
  type Column,
  type Pattern,
  pattern,
  type PatternInput,
  type PointRecord,
  type Points,
  type Reading,
} from "./lib/pattern/pattern.ts";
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
export type { Grid } from "./lib/pattern/grid.ts";
export type { Surface } from "./lib/pattern/surface.ts";
export {
  type Field,
  field,
  type FieldInput,
  type FieldMeaning,
  valueAt,
} from "./lib/pattern/field.ts";
export {
  fieldFromFunction,
  type FieldFromFunctionOptions,
} from "./lib/pattern/field_from_function.ts";
export { coarsenField } from "./lib/pattern/derive/coarsen_field.ts";
export { combineFields } from "./lib/pattern/derive/combine_fields.ts";
export { distanceField, type DistanceFieldOptions } from "./lib/pattern/derive/distance_field.ts";
export { slopeField, type SlopeFieldOptions } from "./lib/pattern/derive/slope_field.ts";
export {
  interpolate,
  type InterpolatedField,
  type InterpolateOptions,
  type Samples,
} from "./lib/pattern/interpolate/interpolate.ts";
export type { Variogram } from "./lib/pattern/interpolate/variogram.ts";

// Files and bundled data
export {
  type Bci,
  type Clm,
  type ClmOptions,
  type Lansing,
  loadBci,
  loadClm,
  loadLansing,
} from "./lib/io/bundled.ts";
export { readField, readLines, readPattern, readResult, readWindow } from "./lib/io/read.ts";
export { writeField, writePattern, writeResult, writeWindow } from "./lib/io/write.ts";
export type {
  PlaceOptions,
  ReadFieldOptions,
  ReadPatternOptions,
  ReadShapeOptions,
  Records,
  Source,
  TableOptions,
} from "./lib/io/options.ts";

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

// Parametric fits
export {
  type Interaction,
  type LogLinearFit,
  logLinearIntensity,
} from "./lib/intensity/log_linear_intensity.ts";
export type { Clustering, ClusterModel } from "./lib/inference/fit/minimum_contrast.ts";
export {
  type ClusterFit,
  fitCluster,
  type FitClusterOptions,
} from "./lib/inference/fit/fit_cluster.ts";
export { fitStrauss, type FitStraussOptions } from "./lib/inference/fit/fit_strauss.ts";
export { type WaldTest, waldTest } from "./lib/inference/fit/wald_test.ts";
export { simulateFit } from "./lib/inference/fit/simulate_fit.ts";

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
export type { AnyCurve, Curve, CurveOptions, PartialCurve } from "./lib/statistic/curve.ts";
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

// Spectra and partial curves
export type { Tapers } from "./lib/residual/spectral/tapers.ts";
export type { Route } from "./lib/residual/spectral/rings.ts";
export type { PartialOptions } from "./lib/residual/spectral/question.ts";
export { type Spectra, spectra, type SpectraOptions } from "./lib/residual/spectral/spectra.ts";
export {
  type PartialSpectrum,
  partialSpectrum,
  type PartialSpectrumOptions,
} from "./lib/residual/spectral/partial_spectrum.ts";
export {
  type PredictionKernel,
  predictionKernel,
  type PredictionKernelOptions,
} from "./lib/residual/spectral/prediction_kernel.ts";
export {
  type InversionOptions,
  partialC,
  type PartialCurveOptions,
  partialK,
  partialPairCorrelation,
} from "./lib/statistic/partial/partial_k.ts";
export {
  type AllPairsOptions,
  type PartialMatrix,
  partialMatrix,
  type PartialMatrixOptions,
} from "./lib/statistic/partial/partial_matrix.ts";
export type { FlipOptions } from "./lib/inference/partial/flips.ts";
export {
  type PartialTest,
  partialTest,
  type PartialTestOptions,
} from "./lib/inference/partial/partial_test.ts";
export {
  type GraphRow,
  type PartialGraph,
  partialGraph,
  type PartialGraphOptions,
} from "./lib/inference/partial/partial_graph.ts";

// Tests
export {
  type BackwardSelection,
  backwardSelection,
  type BackwardSelectionOptions,
  type SelectionStage,
} from "./lib/inference/backward_selection.ts";
export type { ClassResult } from "./lib/inference/shift/rank_vector.ts";
export type { Band } from "./lib/inference/envelope/band.ts";
export type { Measure } from "./lib/inference/envelope/measures.ts";
export type { NullModel, Simulator } from "./lib/inference/envelope/replicate.ts";
export {
  type EnvelopeTest,
  envelopeTest,
  type EnvelopeTestOptions,
} from "./lib/inference/envelope/envelope_test.ts";
export type { Correction } from "./lib/inference/shift/lattice.ts";
export type { Alternative } from "./lib/inference/shift/standardise.ts";
export type { CustomStatistic, Growth, ShiftStatistic } from "./lib/inference/shift/subject.ts";
export { type ShiftOptions, type ShiftTest, shiftTest } from "./lib/inference/shift/shift_test.ts";
export { covariateTest, type CovariateTestOptions } from "./lib/inference/covariate_test.ts";

// Simulation
export type { Covariance } from "./lib/numeric/covariance.ts";
export type { Process, Seeded, SimulatedPattern } from "./lib/simulate/model.ts";
export {
  type GaussianFieldOptions,
  type GaussianPairOptions,
  type SimulatedField,
  simulateGaussianField,
  simulateGaussianPair,
} from "./lib/simulate/gaussian_field.ts";
export {
  type BinomialOptions,
  type PoissonOptions,
  simulateBinomial,
  simulatePoisson,
} from "./lib/simulate/poisson.ts";
export {
  type ClusterProcessOptions,
  type ClustersOptions,
  type MaternClusterOptions,
  simulateClusters,
  simulateMaternCluster,
  simulateThomas,
  type ThomasOptions,
} from "./lib/simulate/cluster.ts";
export {
  type BivariateLgcpOptions,
  type LgcpOptions,
  simulateBivariateLgcp,
  simulateLgcp,
} from "./lib/simulate/lgcp.ts";
export {
  type ProductShotNoiseOptions,
  simulateProductShotNoise,
} from "./lib/simulate/shot_noise.ts";
export { type MaternIIOptions, simulateMaternII } from "./lib/simulate/matern_hard_core.ts";
export { simulateStrauss, type StraussOptions } from "./lib/simulate/strauss.ts";
export { type DeterminantalOptions, simulateDeterminantal } from "./lib/simulate/determinantal.ts";
export {
  thin,
  thinByNeighbours,
  type ThinByNeighboursOptions,
  type ThinOptions,
} from "./lib/simulate/thin.ts";
export { type Theory, theory, type TheoryOptions } from "./lib/simulate/theory.ts";

// Studies
export type { Replicate } from "./lib/study/task.ts";
export type { Progress } from "./lib/study/progress.ts";
export type { ParallelOptions } from "./lib/study/parallel.ts";
export { inParallel } from "./lib/study/in_parallel.ts";
export type { Queue } from "./lib/study/task.ts";
export type { RunOptions } from "./lib/study/campaign.ts";
export type { ReplicateResult } from "./lib/study/rows.ts";
export { type Batch, type BatchOptions, runBatch } from "./lib/study/run_batch.ts";
export { mergeShards } from "./lib/study/merge_shards.ts";
export { type Failure, runStudy, type Study, type StudyOptions } from "./lib/study/run_study.ts";
export {
  bias,
  rejectionRate,
  type RejectionRateOptions,
  rimse,
  type StudySummary,
  type SummaryOptions,
  type TruthOptions,
} from "./lib/study/summaries.ts";
export { simulatePower, type SimulatePowerOptions } from "./lib/study/simulate_power.ts";

// Independence and power
export {
  type OhserEstimate,
  ohserEstimate,
  type OhserOptions,
} from "./lib/statistic/ohser/ohser_estimate.ts";
export {
  type IndependenceCurve,
  type IndependenceOptions,
  type IndependenceTest,
  independenceTest,
} from "./lib/inference/independence/independence_test.ts";
export {
  type Screen,
  type ScreenOptions,
  screenPairs,
  type ScreenRow,
} from "./lib/inference/independence/screen_pairs.ts";
export type { Survey } from "./lib/inference/independence/power_model.ts";
export {
  crossPower,
  detectableEffect,
  type Power,
  type PowerOptions,
  requiredArea,
  requiredCount,
  type SurveyOptions,
} from "./lib/inference/independence/power.ts";
