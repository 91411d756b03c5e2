import { randomNormal, randomPoisson } from "npm:d3-random@3.0.1";
import type { Random } from "./random.ts";

/** A source of standard normal numbers. */
export function normals(random: Random): () => number {
  return randomNormal.source(random)();
}

/** A source of Poisson counts with the given mean. */
export function poissonCounts(random: Random, mean: number): () => number {
  return randomPoisson.source(random)(mean);
}
