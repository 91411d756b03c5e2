import type { Job, Outcome } from "../parallel/task.ts";
import type { Row } from "../value/kind.ts";

/** The jobs of a study or a batch. A batch has one scenario for each file, and one replicate of it. */
export interface Design {
  readonly scenarios: readonly Row[];
  readonly replicates: number;
  readonly seed: number;
  /** For a batch, what stands for each file. */
  readonly keys?: readonly number[];
  readonly shard?: readonly [number, number];
}

/** The jobs of a design, or of its shard. Replicates come first, so that an interrupted study has some of each. */
export function jobsOf(
  { scenarios: { length }, replicates, keys, shard: [i, n] = [1, 1] }: Design,
): Job[] {
  return Array.from({ length: length * replicates }, (_, k) => ({
    scenario: k % length,
    replicate: Math.floor(k / length),
    ...keys && { key: keys[k] },
  })).filter(({ scenario, replicate }) => (scenario + replicate) % n === i - 1);
}

/** What a job is known by in a file. A batch's files keep theirs when others are added. */
export function idOf({ scenarios }: Design, { scenario, replicate, key }: Job): number {
  return key ?? replicate * scenarios.length + scenario;
}

/** Sorts outcomes by scenario, and then by replicate. */
export function inOrder(outcomes: Outcome[]): Outcome[] {
  return outcomes.sort((a, b) => a.scenario - b.scenario || a.replicate - b.replicate);
}
