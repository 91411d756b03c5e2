// Landscapes, and species that follow them, for the checks of the tests of pairs.
import {
  type Field,
  field,
  loadBci,
  loadClm,
  type Pattern,
  pattern,
  polygon,
  rectangle,
  simulateGaussianField,
  type Window,
} from "../mod.ts";
import { cellsOf } from "../lib/geometry/cells.ts";
import { containment } from "../lib/geometry/contains.ts";
import { cellFinder, gridOf, stepX, stepY } from "../lib/geometry/grid.ts";
import type { Random } from "../lib/numeric/random.ts";
import { dot, extent, lowerBound } from "../lib/numeric/summaries.ts";

/** A window and its habitat. The fields lie on one grid. */
export interface Landscape {
  readonly window: Window;
  readonly habitat: readonly Field[];
}

export const square = rectangle({ x: [0, 1], y: [0, 1] });
/** An L with a slanting edge. */
export const bent = polygon([[0, 0], [1, 0], [1, 0.45], [0.55, 0.55], [0.4, 1], [0, 1]]);

/** Gaussian fields of variance 1 and scale 0.12 on the unit square. */
export function gaussianLandscape(
  window: Window,
  seed: number,
  fields = 1,
  resolution = 64,
): Landscape {
  const habitat = Array.from(
    { length: fields },
    (_, k) =>
      simulateGaussianField(square, {
        scale: 0.12,
        resolution,
        name: `Z${k + 1}`,
        seed: 8 * seed + k,
      }),
  );
  return { window, habitat };
}

/** The first field cut into four classes. */
export function inClasses({ window, habitat: [first] }: Landscape): Landscape {
  const values = Array.from(first.values, (z) => "abcd"[+(z > -0.7) + +(z > 0) + +(z > 0.7)]);
  return { window, habitat: [field({ ...gridOf(first), values, name: "soil" })] };
}

export async function realLandscapes(): Promise<Record<string, Landscape>> {
  const bci = await loadBci();
  const clm = await loadClm();
  return {
    "BCI elevation": { window: bci.trees.window, habitat: [bci.elevation] },
    "BCI gradient and elevation": {
      window: bci.trees.window,
      habitat: [bci.gradient, bci.elevation],
    },
    "CLM elevation": { window: clm.fires.window, habitat: [clm.elevation] },
    "CLM land use": { window: clm.fires.window, habitat: [clm.landUse] },
  };
}

/** The relative intensity, from the fields in standard deviations, or from the code of a class. */
export const RESPONSES = {
  "even": () => 1,
  "log-linear": (z: number[]) => Math.exp(z.reduce((a, b) => a + b) / Math.sqrt(z.length)),
  "humped": (z: number[]) => Math.exp(-((z[0] - 0.3) ** 2) / (2 * 0.4 ** 2)),
  "step": (z: number[]) => z[0] > 0.3 ? 1 : 0.1,
  "ridge": (z: number[]) => Math.exp(-((z[0] - z[1]) ** 2) / 2),
  "by class": (z: number[]) => [0.2, 3, 1, 6, 0.5][z[0] % 5],
};

/** How a species clusters: not at all, as clusters thinned by the habitat, or about parents that follow it. */
export type Clustering = "none" | "thinned" | "parents";

/** Draws species of one response. Clusters have 8 points, and a σ of 2% of the root of the area. */
export interface Community {
  species(random: Random, count: number, clustering: Clustering): Pattern;
  /** The points, with a share of them moved to Gaussian offsets from points of `near`. */
  attracted(random: Random, points: Pattern, near: Pattern, share: number, sigma: number): Pattern;
}

export function communityOf(
  { window, habitat }: Landscape,
  response: (z: number[]) => number,
  { clusterSize = 8, spread = 0.02 } = {},
): Community {
  const cells = cellsOf(window, habitat[0]);
  const scores = habitat.map(({ values, labels }) => {
    const known = values.map((value, cell) => cells.area[cell] > 0 ? value : 0);
    const mean = dot(known, cells.area) / window.area;
    const variance = dot(known.map((value) => (value - mean) ** 2), cells.area) / window.area;
    return labels ? known : known.map((value) => (value - mean) / Math.sqrt(variance));
  });
  // A cap at 30 keeps a long tail from putting a species into a handful of cells.
  const rates = cells.area.map((area, cell) =>
    area > 0 ? Math.min(30, response(scores.map((score) => score[cell]))) : 0
  );
  const highest = extent(rates)[1];
  const meanRate = dot(rates, cells.area) / window.area;
  let running = 0;
  const cumulative = rates.map((rate) => running += rate);
  const contains = containment(window);
  const cellAt = cellFinder(cells);
  const sigma = spread * Math.sqrt(window.area);

  const place = (random: Random): number[] => {
    for (;;) {
      const cell = lowerBound(cumulative, running * random());
      const x = cells.x[0] + (cell % cells.nx + random()) * stepX(cells);
      const y = cells.y[0] + (Math.floor(cell / cells.nx) + random()) * stepY(cells);
      if (contains(x, y)) return [x, y];
    }
  };
  const near = (random: Random, [x, y]: number[], scale: number) => {
    const radius = scale * Math.sqrt(-2 * Math.log(1 - random()));
    const angle = 2 * Math.PI * random();
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  };
  const offspring = (random: Random, parent: number[], mean: number) => {
    const born = [];
    const wait = () => -Math.log(1 - random());
    for (let time = wait(); time < mean; time += wait()) {
      born.push(near(random, parent, sigma));
    }
    return born.filter(([x, y]) => contains(x, y));
  };
  const thinned = (random: Random, count: number) => {
    const [across, up] = [window.x, window.y].map(([low, high]) => high - low + 8 * sigma);
    const parents = count / clusterSize * across * up / window.area;
    return Array.from({ length: Math.round(parents) }, () => [
      window.x[0] - 4 * sigma + across * random(),
      window.y[0] - 4 * sigma + up * random(),
    ]).flatMap((parent) => offspring(random, parent, clusterSize * highest / meanRate))
      .filter(([x, y]) => random() * highest < rates[cellAt(x, y)]);
  };
  const asPattern = (places: number[][]) =>
    pattern({ x: places.map(([x]) => x), y: places.map(([, y]) => y) }, window);
  return {
    species(random, count, clustering) {
      for (;;) {
        const places = clustering === "none"
          ? Array.from({ length: count }, () => place(random))
          : clustering === "thinned"
          ? thinned(random, count)
          : Array.from({ length: Math.round(count / clusterSize) }, () => place(random))
            .flatMap((parent) => offspring(random, parent, clusterSize));
        if (places.length >= count / 2) return asPattern(places);
      }
    },
    attracted(random, { x, y }, hosts, share, scale) {
      return asPattern(Array.from(x, (_, i) => {
        const host = Math.floor(random() * hosts.x.length);
        const moved = near(random, [hosts.x[host], hosts.y[host]], scale);
        return random() < share && contains(moved[0], moved[1]) ? moved : [x[i], y[i]];
      }));
    },
  };
}
