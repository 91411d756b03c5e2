// The landscapes and point processes on which covariateEffect is measured.
import {
  coarsenField,
  combineFields,
  type Field,
  loadBci,
  loadClm,
  type Pattern,
  polygon,
  rectangle,
  simulateGaussianField,
  simulateLgcp,
  simulateMaternII,
  simulatePoisson,
  simulateThomas,
  type Window,
} from "../mod.ts";
import { rasterOf } from "../lib/field/raster.ts";

/** A window with its covariates. Lengths are in units of which the BCI plot has 1000 × 500. */
export interface Place {
  readonly window: Window;
  /** The length that stands for one metre of the BCI plot, in a window of the same area. */
  readonly metre: number;
  /** The four nuisance covariates, of which the first is the elevation. */
  readonly nuisance: readonly Field[];
  /** The covariates that are tested. */
  readonly covariates: Readonly<Record<string, Field>>;
}

/** A field less its mean over the window, over its standard deviation there. */
export function standard(field: Field, window: Window): Field {
  const { values, area, mean } = rasterOf("standardise", field, window);
  const variance = values.reduce((total, value, k) => total + area[k] * (value - mean) ** 2, 0);
  const deviation = Math.sqrt(variance / window.area);
  return combineFields([field], (value) => (value - mean) / deviation, { name: field.name });
}

function placeOf(
  window: Window,
  [height, gradient]: readonly Field[],
  [x0, y0]: readonly number[],
  classes?: Field,
): Place {
  const metre = Math.sqrt(window.area / 5e5);
  const elevation = standard(height, window);
  const { nx, ny, x: [left, right], y: [bottom, top] } = elevation;
  const onGrid = (f: (x: number, y: number) => number): Field => ({
    ...elevation,
    values: elevation.values.map((_, k) =>
      f(
        left + (k % nx + 0.5) * (right - left) / nx,
        bottom + (Math.floor(k / nx) + 0.5) * (top - bottom) / ny,
      )
    ),
  });
  const noise = (seed: number, scale: number) => {
    const options = { scale: scale * metre, resolution: 64, seed };
    const field = simulateGaussianField(rectangle(elevation), options);
    return combineFields([elevation, field], (_, value) => value);
  };
  const mixed = (seed: number, share: number) =>
    combineFields([elevation, noise(seed, 100)], (a, b) => share * a + b);
  const covariates = {
    "real": gradient,
    "trend": onGrid((x) => x),
    "distance": onGrid((x, y) => Math.hypot(x - x0, y - y0)),
    "peak": onGrid((x, y) => Math.exp(-((x - x0) ** 2 + (y - y0) ** 2) / (2 * (40 * metre) ** 2))),
    "related": combineFields([elevation, noise(4, 50)], (a, b) => a + 0.3 * b),
    "classes": classes ??
      combineFields([noise(5, 80)], (z) => z < -0.5 ? "a" : z < 0.4 ? "b" : z < 1.2 ? "c" : "d"),
  };
  const nuisance = [elevation, mixed(1, 0), mixed(2, 1), mixed(3, 3)]
    .map((field, k) => ({ ...standard(field, window), name: `nuisance ${k + 1}` }));
  return { window, metre, nuisance, covariates };
}

function simulatedPlace(window: Window, spot: readonly number[], resolution: number): Place {
  const metre = Math.sqrt(window.area / 5e5);
  const fields = [[200, 11], [60, 12]].map(([scale, seed]) =>
    simulateGaussianField(window, { scale: scale * metre, resolution, seed })
  );
  return placeOf(window, fields, spot);
}

/** The names that end in "/2" have cells of twice the width, and run four times as fast. */
export const PLACES: Record<string, () => Promise<Place> | Place> = {
  "BCI": () => bci(1),
  "BCI/2": () => bci(2),
  "CLM": () => clm(1),
  "CLM/2": () => clm(2),
  "L shape": () =>
    simulatedPlace(
      polygon([[0, 0], [1000, 0], [1000, 250], [300, 250], [300, 1000], [0, 1000]]),
      [200, 150],
      100,
    ),
  "strip": () =>
    simulatedPlace(polygon([[0, 100], [100, 0], [2100, 2000], [2000, 2100]]), [700, 700], 200),
};

async function bci(factor: number): Promise<Place> {
  const { trees, elevation, gradient } = await loadBci();
  return placeOf(trees.window, coarse([elevation, gradient], factor), [300, 200]);
}

async function clm(factor: number): Promise<Place> {
  const { fires, elevation, gradient, landUse } = await loadClm();
  const [classes, ...fields] = coarse([landUse, elevation, gradient], factor);
  return placeOf(fires.window, fields, [180, 170], classes);
}

function coarse(fields: Field[], factor: number): Field[] {
  return factor > 1 ? fields.map((field) => coarsenField(field, factor)) : fields;
}

/** An intensity that is proportional to exp(logRate(…fields)), with so many points on average. */
export function intensityOf(
  { window }: Place,
  fields: readonly Field[],
  logRate: (...values: number[]) => number,
  points: number,
): Field {
  const shape = combineFields(fields, (...values) => Math.exp(logRate(...values)));
  const { mean, high } = rasterOf("scale", shape, window);
  return combineFields([shape], (value) => Math.min(value, high) * points / (mean * window.area));
}

/** The true response to no, one and four nuisance covariates. */
export const RESPONSES: Record<number, (...values: number[]) => number> = {
  0: () => 0,
  1: (a) => 0.7 * Math.min(a, 2),
  4: (a, b, c, d) => 0.4 * Math.min(a, 2) - 0.25 * b * b + 0.3 * c - 0.2 * d,
};

type Simulate = (place: Place, intensity: Field, seed: number) => Pattern;

function thomas(parents: number, sigma: number): Simulate {
  return ({ window, metre }, intensity, seed) =>
    simulateThomas(window, {
      parentIntensity: parents / metre ** 2,
      sigma: sigma * metre,
      intensity,
      seed,
    });
}

/** Each process, with its mean number of points. */
export const PROCESSES: Record<string, { points: number; simulate: Simulate }> = {
  "Poisson": {
    points: 500,
    simulate: ({ window }, intensity, seed) => simulatePoisson(window, { intensity, seed }),
  },
  "sparse": {
    points: 50,
    simulate: ({ window }, intensity, seed) => simulatePoisson(window, { intensity, seed }),
  },
  "regular": {
    points: 500,
    simulate({ window }, intensity, seed) {
      const { high } = rasterOf("simulate", intensity, window);
      return simulateMaternII(window, { intensity, radius: Math.sqrt(0.8 / Math.PI / high), seed });
    },
  },
  "tight": { points: 1500, simulate: thomas(2e-4, 15) },
  "middle": { points: 1500, simulate: thomas(5e-5, 27) },
  "widest": { points: 1500, simulate: thomas(2e-5, 80) },
  "Cox": {
    points: 1000,
    simulate: ({ window, metre }, intensity, seed) =>
      simulateLgcp(window, { intensity, scale: 50 * metre, resolution: 64, seed }),
  },
};
