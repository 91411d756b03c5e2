import { randomPoisson } from "npm:d3-random@3.0.1";
import type { Random } from "./random.ts";

/** A source of Poisson counts with the given mean. */
export function poissonCounts(random: Random, mean: number): () => number {
  return randomPoisson.source(random)(mean);
}

// The ziggurat of Marsaglia and Tsang (2000): 128 layers of equal area under the normal density.
// Gaussian fields spend most of their time here, and it is three times as fast as d3's polar method.
const LAYERS = 128;
const TAIL = 3.442619855899;
const AREA = 9.91256303526217e-3;
const density = (x: number) => Math.exp(-x * x / 2);
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([AREA / density(TAIL), TAIL]);
for (let k = 2; k < LAYERS; k++) {
  WIDTHS[k] = Math.sqrt(-2 * Math.log(AREA / WIDTHS[k - 1] + density(WIDTHS[k - 1])));
}

/** A standard normal number. */
export function normal(random: Random): number {
  while (true) {
    const draw = LAYERS * random();
    const layer = draw | 0;
    const x = (2 * (draw - layer) - 1) * WIDTHS[layer];
    if (Math.abs(x) < WIDTHS[layer + 1]) return x;
    if (layer === 0) return Math.sign(x) * beyondTail(random);
    const below = density(WIDTHS[layer]);
    if (below + random() * (density(WIDTHS[layer + 1]) - below) < density(x)) return x;
  }
}

function beyondTail(random: Random): number {
  while (true) {
    const excess = -Math.log(1 - random()) / TAIL;
    if (-2 * Math.log(1 - random()) > excess * excess) return TAIL + excess;
  }
}
