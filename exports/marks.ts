// Spectra and partial curves
export type { Tapers } from "../lib/spectral/tapers.ts";
export type { Route } from "../lib/spectral/rings.ts";
export type { PartialOptions } from "../lib/spectral/question.ts";
export type { Spectra } from "../lib/spectral/spectra.ts";
export { spectra, type SpectraOptions } from "../lib/spectral/estimate.ts";
export type { Sector } from "../lib/geometry/sector.ts";
export {
  type PartialSpectrum,
  partialSpectrum,
  type PartialSpectrumOptions,
} from "../lib/spectral/partial_spectrum.ts";
export {
  type PredictionKernel,
  predictionKernel,
  type PredictionKernelOptions,
} from "../lib/spectral/prediction_kernel.ts";
export {
  type InversionOptions,
  partialC,
  type PartialCurveOptions,
  partialK,
  partialPairCorrelation,
} from "../lib/statistic/partial/partial_k.ts";
export {
  type AllPairsOptions,
  type PartialMatrix,
  partialMatrix,
  type PartialMatrixOptions,
} from "../lib/statistic/partial/partial_matrix.ts";

// Marks, neighbours, and cases among controls
export { type Chorley, loadChorley, loadLongleaf, type Longleaf } from "../lib/io/bundled.ts";
export {
  type SmoothedMark,
  smoothMark,
  type SmoothMarkOptions,
} from "../lib/intensity/kernel/smooth_mark.ts";
export type { WeightedIntensityOptions } from "../lib/intensity/kernel/kernel_intensity.ts";
export type { WeightedIntensity } from "../lib/intensity/kernel/weighted_intensity.ts";
export {
  markCovariateTest,
  type MarkCovariateTestOptions,
} from "../lib/inference/marks/mark_covariate.ts";
export type { RiskRegion } from "../lib/inference/risk/regions.ts";
export {
  type RelativeRisk,
  relativeRisk,
  type RelativeRiskOptions,
} from "../lib/inference/risk/relative_risk.ts";
export type {
  LabelOptions,
  MarkChoices,
  MarkCurve,
  MarkCurveOptions,
  MarkOptions,
} from "../lib/statistic/marks/mark_curve.ts";
export { markCorrelation } from "../lib/statistic/marks/mark_correlation.ts";
export { markVariogram } from "../lib/statistic/marks/mark_variogram.ts";
export { meanMark, type MeanMarkOptions } from "../lib/statistic/marks/mean_mark.ts";
export { markMoran } from "../lib/statistic/marks/mark_moran.ts";
export { markWeightedK } from "../lib/statistic/marks/mark_weighted_k.ts";
export {
  markConnection,
  type MarkConnectionOptions,
} from "../lib/statistic/marks/mark_connection.ts";
export { crossKDifference, kDifference } from "../lib/statistic/marks/k_difference.ts";
export type { ShuffleOptions } from "../lib/inference/null_models/marks.ts";
export type {
  NeighbourCurve,
  NeighbourOptions,
} from "../lib/statistic/neighbours/neighbour_curve.ts";
export { crossG, gFunction } from "../lib/statistic/neighbours/g_function.ts";
export { fFunction } from "../lib/statistic/neighbours/f_function.ts";
export { crossJ, jFunction } from "../lib/statistic/neighbours/j_function.ts";
export type { Strata } from "../lib/pattern/strata.ts";
