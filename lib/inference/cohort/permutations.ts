// The null model of a cohort: its subjects exchange their places in the design.
import { createRandom, engineSeed, shuffle } from "../../numeric/random.ts";
import type { Design } from "./contrasts.ts";

/** Each order gives, for every place in the design, the unit that takes it. No exchange comes first. */
export interface Permutations {
  readonly orders: readonly Int32Array[];
  /** Whether these are all that there are. */
  readonly exact: boolean;
}

/** All the distinct permutations if there are no more than `wanted`, and else that many random ones. */
export function permutationsOf(
  { blocks, roles }: Design,
  wanted: number,
  seed: number,
): Permutations {
  const identity = Int32Array.from(roles.keys());
  const total = blocks.reduce(
    (product, block) => product * arrangementCount(block.map((u) => roles[u])),
    1,
  );
  if (total <= wanted + 1) {
    const orders = blocks.reduce(
      (orders, block) => orders.flatMap((order) => [...arrangements(order, block, block, roles)]),
      [identity] as Int32Array[],
    );
    return { orders, exact: true };
  }
  const random = createRandom(engineSeed("subject permutations", seed));
  const drawn = Array.from({ length: wanted }, () => {
    const order = identity.slice();
    for (const block of blocks) {
      const units = block.slice();
      shuffle(random, units);
      block.forEach((place, k) => order[place] = units[k]);
    }
    return order;
  });
  return { orders: [identity, ...drawn], exact: false };
}

/** The multinomial coefficient of some roles. */
function arrangementCount(roles: readonly number[]): number {
  const seen = new Map<number, number>();
  return roles.reduce((count, role, k) => {
    seen.set(role, (seen.get(role) ?? 0) + 1);
    return count * (k + 1) / seen.get(role)!;
  }, 1);
}

/** Every way to give the units the free places, of which those with one role are not told apart. */
function* arrangements(
  order: Int32Array,
  [unit, ...rest]: readonly number[],
  free: readonly number[],
  roles: readonly number[],
): Generator<Int32Array> {
  if (unit === undefined) return yield order;
  for (const place of free) {
    if (free.find((other) => roles[other] === roles[place]) !== place) continue;
    yield* arrangements(
      order.with(place, unit),
      rest,
      free.filter((other) => other !== place),
      roles,
    );
  }
}
