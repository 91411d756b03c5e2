// Spectra and partial curves
export type { Tapers } from "../lib/spectral/tapers.ts";
export type { Route } from "../lib/spectral/rings.ts";
export type { PartialOptions } from "../lib/spectral/question.ts";
export { type Spectra, spectra, type SpectraOptions } from "../lib/spectral/spectra.ts";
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
