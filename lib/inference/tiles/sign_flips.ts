// Where the parts of a sum are independent and as likely to be negative as positive, turning their
// signs at random gives the sum's null distribution.
import { createRandom, engineSeed } from "../../numeric/random.ts";

/** For each tile, its sign in each simulation. Statistics that share them can be adjusted together. */
export type Signs = readonly Int8Array[];

export function drawSigns(tiles: number, simulations: number, seed: number): Signs {
  const random = createRandom(engineSeed("sign flips", seed));
  return Array.from(
    { length: tiles },
    () => new Int8Array(simulations).map(() => random() < 0.5 ? -1 : 1),
  );
}

/** The observed value, and then the sum of the tiles' parts under each flip. */
export function flippedSums(
  observed: number,
  parts: ArrayLike<number>,
  signs: Signs,
): Float64Array {
  const sums = new Float64Array(signs[0].length + 1);
  sums[0] = observed;
  signs.forEach((sign, tile) => {
    const part = parts[tile];
    if (part !== 0) { for (let s = 0; s < sign.length; s++) sums[s + 1] += sign[s] * part; }
  });
  return sums;
}
