// The one vocabulary for models. Simulators record a Model, fits estimate one, and formulas take one.
import type { Covariance } from "../numeric/covariance.ts";

/** A model of how points interact, with its parameters under the names that its simulator takes. */
export type Model =
  | { readonly model: "poisson" }
  | { readonly model: "binomial"; readonly count: number }
  | { readonly model: "thomas"; readonly parentIntensity: number; readonly sigma: number }
  | { readonly model: "maternCluster"; readonly parentIntensity: number; readonly radius: number }
  | { readonly model: "clusters" }
  | ({ readonly model: "lgcp"; readonly variance: number } & Covariance)
  | {
    readonly model: "bivariateLgcp";
    readonly shared: Covariance;
    readonly loadings: readonly number[];
    readonly own: readonly Covariance[];
  }
  | {
    readonly model: "productShotNoise";
    readonly firstIntensity: number;
    readonly strength: number;
    readonly scale: number;
  }
  | { readonly model: "maternII"; readonly proposalIntensity: number; readonly radius: number }
  | { readonly model: "determinantal"; readonly scale: number }
  | {
    readonly model: "strauss";
    readonly interaction: number;
    readonly radius: number;
    readonly hardCore: number;
  }
  | { readonly model: "thinnedByNeighbours" };

/** What each model is called in print. */
export const MODEL_NAMES: { readonly [P in Process as P["model"]]: P["name"] } = {
  poisson: "Poisson",
  binomial: "binomial",
  thomas: "Thomas",
  maternCluster: "Matérn cluster",
  clusters: "clusters",
  lgcp: "log-Gaussian Cox",
  bivariateLgcp: "bivariate log-Gaussian Cox",
  productShotNoise: "product shot-noise Cox",
  maternII: "Matérn II",
  determinantal: "determinantal",
  strauss: "Strauss",
  thinnedByNeighbours: "thinned by neighbours",
};

/** The cluster models that can be fitted. The log-Gaussian Cox process has an exponential covariance. */
export type ClusterModel = "thomas" | "maternCluster" | "lgcp";

/** A cluster model with its fitted parameters. */
export type Clustering = Extract<Model, { model: ClusterModel }>;

/** How the points of a fitted model interact. */
export type Interaction = Extract<Model, { model: "poisson" | ClusterModel | "strauss" }>;

/**
 * The model that a pattern was simulated from, with its name in print. A log-Gaussian Cox process
 * also has its covariance as one value, `field`.
 */
export type Process = {
  [Key in Model["model"]]:
    & Extract<Model, { model: Key }>
    & {
      readonly name: {
        poisson: "Poisson";
        binomial: "binomial";
        thomas: "Thomas";
        maternCluster: "Matérn cluster";
        clusters: "clusters";
        lgcp: "log-Gaussian Cox";
        bivariateLgcp: "bivariate log-Gaussian Cox";
        productShotNoise: "product shot-noise Cox";
        maternII: "Matérn II";
        determinantal: "determinantal";
        strauss: "Strauss";
        thinnedByNeighbours: "thinned by neighbours";
      }[Key];
    }
    & (Key extends "lgcp" ? { readonly field: Covariance } : unknown);
}[Model["model"]];

export function processOf(model: Model): Process {
  return { name: MODEL_NAMES[model.model], ...model } as Process;
}

/** The model of a process. One from a file of the first release has only its name and `field`. */
export function modelOf(process: Process): Model {
  const [model] = Object.entries(MODEL_NAMES).find(([, name]) => name === process.name)!;
  return { ...process, ...process.name === MODEL_NAMES.lgcp && process.field, model } as Model;
}
