export type { Function3d } from "../lib/field/voxels.ts";
export { type Box3d, type Cuboid, cuboid, type Points3d } from "../lib/geometry/cuboid.ts";
export type { Envelope3dOptions } from "../lib/inference/envelope/envelope.ts";
export type { Simulator3d } from "../lib/inference/null_models/solid.ts";
export type { Intensity3d, Weighted3d } from "../lib/intensity/solid/intensity3d.ts";
export type {
  KernelIntensity3d,
  KernelIntensity3dOptions,
} from "../lib/intensity/solid/kernel3d.ts";
export { loadOsteo, type Osteo } from "../lib/io/bundled.ts";
export type { ReadPattern3dOptions } from "../lib/io/options.ts";
export { readPattern3d } from "../lib/io/read.ts";
export type { Tensor } from "../lib/numeric/tensor.ts";
export type { AnyCohort, AnyPattern } from "../lib/pattern/cohort/cohort.ts";
export { type Pattern3d, pattern3d, type Pattern3dInput } from "../lib/pattern/solid/pattern3d.ts";
export type { Poisson3dOptions, Thomas3dOptions } from "../lib/simulate/solid.ts";
export type { Choices3d, Curve3d } from "../lib/statistic/solid/curve3d.ts";
export type { PairCorrelation3dOptions } from "../lib/statistic/solid/pair_curves3d.ts";
export type { AnySummary } from "../lib/statistic/statistic.ts";
export type { Spectra3d, Spectra3dOptions } from "../lib/spectral/spectra3d.ts";
export type { Partial3dOptions, PartialCurve3d } from "../lib/statistic/solid/partial3d.ts";
export type { ReadCohort3dOptions } from "../lib/io/cohort/options.ts";
