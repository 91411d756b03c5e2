/** Points in any number of dimensions: one array for each coordinate. */
export type Coordinates = readonly Float64Array[];

/** The terms of the sums Σ weight · exp(−½ |(target − source) / bandwidth|²) over the sources. */
export interface GaussProblem {
  readonly sources: Coordinates;
  /** Several sets of weights share the work. */
  readonly weights: readonly Float64Array[];
  readonly targets: Coordinates;
  readonly bandwidths: readonly number[];
}
