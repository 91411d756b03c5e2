import type { Covariance } from "../numeric/covariance.ts";
import { DEFAULT_RESOLUTION } from "../field/field_from_function.ts";
import { type Grid, gridAcross } from "../geometry/grid.ts";
import type { Points } from "../geometry/points.ts";
import type { Surface } from "../field/surface.ts";
import type { Window } from "../geometry/window.ts";
import { checkOptions, count, either, finite, pairOf, record } from "../value/check.ts";
import { gaussianValues } from "./embedding.ts";
import { covarianceRules } from "./gaussian_field.ts";
import {
  aSurface,
  finishRun,
  type Run,
  type Seeded,
  type SimulatedPattern,
  startRun,
} from "./model.ts";
import { pairOfProfiles, poissonInCells, type Profile, profileOf, thinnedTo } from "./scatter.ts";

/** Options of {@linkcode simulateLgcp}. The covariance is that of the hidden Gaussian field. */
export interface LgcpOptions extends Covariance, Seeded {
  /** The expected number of points per unit of area, averaged over the hidden field. */
  readonly intensity: Surface;
  /** The hidden field's cells along the longer side. They should be well below `scale`. Default: 128. */
  readonly resolution?: number;
}

/** Poisson points whose intensity is the profile times exp(field), scaled to keep its mean. */
function coxPoints(
  run: Run,
  profile: Profile,
  grid: Grid,
  field: Float64Array,
  variance: number,
): Points {
  return thinnedTo(run, profile, (intensity) => {
    const driving = new Float64Array(field.length);
    for (let cell = 0; cell < field.length; cell++) {
      driving[cell] = intensity * Math.exp(field[cell] - variance / 2);
    }
    return poissonInCells(run, grid, driving);
  });
}

/**
 * A log-Gaussian Cox process: Poisson points under an intensity that is itself random.
 *
 * @example
 * ```ts
 * import { rectangle, simulateLgcp } from "../../mod.ts";
 * const square = rectangle({ x: [0, 1], y: [0, 1] });
 * simulateLgcp(square, { intensity: 400, variance: 1, scale: 0.05, seed: 1 });
 * ```
 */
export function simulateLgcp(window: Window, options: LgcpOptions): SimulatedPattern {
  const run = startRun("a log-Gaussian Cox process", window, options, {
    ...covarianceRules,
    intensity: aSurface,
    resolution: count,
  }, ["intensity", "scale"]);
  const { intensity, resolution = DEFAULT_RESOLUTION, seed: _, ...field } = options;
  const grid = gridAcross(window, resolution);
  const profile = profileOf(run, intensity);
  const points = coxPoints(
    run,
    profile,
    grid,
    gaussianValues(run.action, grid, field, run.random),
    field.variance ?? 1,
  );
  return finishRun(run, [points], { name: "log-Gaussian Cox", field }, [profile.stored]);
}

/** Options of {@linkcode simulateBivariateLgcp}. */
export interface BivariateLgcpOptions extends Seeded {
  /** The intensity of each type, or one for both. */
  readonly intensity: Surface | readonly [Surface, Surface];
  /** The hidden field that drives both types. */
  readonly shared: Covariance;
  /** Its coefficient in each type's log-intensity. Opposite signs segregate them. Default: [1, 1]. */
  readonly loadings?: readonly [number, number];
  /** A further hidden field for each type. Default: none. */
  readonly own?: readonly [Covariance, Covariance];
  /** The hidden fields' cells along the longer side. Default: 128. */
  readonly resolution?: number;
}

/**
 * Two log-Gaussian Cox processes that share a hidden field, as the types "1" and "2".
 *
 * @example
 * ```ts
 * import { rectangle, simulateBivariateLgcp } from "../../mod.ts";
 * const square = rectangle({ x: [0, 1], y: [0, 1] });
 * simulateBivariateLgcp(square, { intensity: 400, shared: { scale: 0.03 }, loadings: [1, -1], seed: 1 });
 * ```
 */
export function simulateBivariateLgcp(
  window: Window,
  options: BivariateLgcpOptions,
): SimulatedPattern {
  const rules = {
    intensity: either(aSurface, pairOf(aSurface)),
    shared: record,
    loadings: pairOf(finite),
    own: pairOf(record),
    resolution: count,
  };
  const run = startRun("a bivariate log-Gaussian Cox process", window, options, rules, [
    "intensity",
    "shared",
  ]);
  const { intensity, shared, loadings = [1, 1], own = [], resolution = DEFAULT_RESOLUTION } =
    options;
  const grid = gridAcross(window, resolution);
  for (const field of [shared, ...own]) checkOptions(run.action, field, covarianceRules, ["scale"]);
  const profiles = pairOfProfiles(run, intensity);
  const common = gaussianValues(run.action, grid, shared, run.random);
  const sets = profiles.map((profile, k) => {
    const field = own[k]
      ? gaussianValues(run.action, grid, own[k], run.random)
      : new Float64Array(common.length);
    for (let cell = 0; cell < field.length; cell++) field[cell] += loadings[k] * common[cell];
    return coxPoints(
      run,
      profile,
      grid,
      field,
      loadings[k] ** 2 * (shared.variance ?? 1) + (own[k] ? own[k].variance ?? 1 : 0),
    );
  });
  return finishRun(
    run,
    sets,
    { name: "bivariate log-Gaussian Cox", shared, loadings, own },
    profiles.map(({ stored }) => stored),
  );
}
