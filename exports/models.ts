// Parametric fits
export type { InformationCriterion, LogLinearFit } from "../lib/fit/fit.ts";
export type { FitOptions, OffsetOptions } from "../lib/fit/model_frame.ts";
export { logLinearIntensity } from "../lib/fit/log_linear_intensity.ts";
export { type ClusterFit, fitCluster, type FitClusterOptions } from "../lib/fit/fit_cluster.ts";
export { fitStrauss, type FitStraussOptions } from "../lib/fit/fit_strauss.ts";
export { type WaldTest, waldTest } from "../lib/fit/wald.ts";
export { simulateFit, type SimulateFitOptions } from "../lib/fit/simulate_fit.ts";
export {
  type ResponseCurve,
  responseCurve,
  type ResponseCurveOptions,
} from "../lib/fit/response_curve.ts";
export type { FittedModelOptions } from "../lib/inference/null_models/fitted_model.ts";

// Simulation
export type { Covariance } from "../lib/numeric/covariance.ts";
export type {
  Clustering,
  ClusterModel,
  Interaction,
  Model,
  Process,
} from "../lib/simulate/process.ts";
export type { Seeded, SimulatedPattern } from "../lib/simulate/model.ts";
export {
  type GaussianFieldOptions,
  type GaussianPairOptions,
  type SimulatedField,
  simulateGaussianField,
  simulateGaussianPair,
} from "../lib/simulate/gaussian_field.ts";
export {
  type BinomialOptions,
  type PoissonOptions,
  simulateBinomial,
  simulatePoisson,
} from "../lib/simulate/poisson.ts";
export {
  type ClusterProcessOptions,
  type ClustersOptions,
  type MaternClusterOptions,
  simulateClusters,
  simulateMaternCluster,
  simulateThomas,
  type ThomasOptions,
} from "../lib/simulate/cluster.ts";
export {
  type BivariateLgcpOptions,
  type LgcpOptions,
  simulateBivariateLgcp,
  simulateLgcp,
} from "../lib/simulate/lgcp.ts";
export {
  type ProductShotNoiseOptions,
  simulateProductShotNoise,
} from "../lib/simulate/shot_noise.ts";
export { type MaternIIOptions, simulateMaternII } from "../lib/simulate/matern_hard_core.ts";
export { simulateStrauss, type StraussOptions } from "../lib/simulate/strauss.ts";
export { type DeterminantalOptions, simulateDeterminantal } from "../lib/simulate/determinantal.ts";
export {
  thin,
  thinByNeighbours,
  type ThinByNeighboursOptions,
  type ThinOptions,
} from "../lib/simulate/thin.ts";
export { type Theory, theory, type TheoryOptions } from "../lib/simulate/theory.ts";
