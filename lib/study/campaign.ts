// What studies and batches share: which jobs there are, where they run, and the file that keeps them.
import { callable, check, count, either, pairOf, record, type Rule, text } from "../value/check.ts";
import { counted } from "../value/format.ts";
import type { Row } from "../value/kind.ts";
import { type ParallelOptions, parallelRules, runInParallel } from "../parallel/parallel.ts";
import { asRows, withOwnColumns } from "./rows.ts";
import {
  type Job,
  type Outcome,
  packed,
  type Queue,
  sourceOf,
  type Task,
  type Work,
} from "../parallel/task.ts";

/** What both a study and a batch take. */
export interface RunOptions extends ParallelOptions {
  /** A file that keeps what is finished. Run again, the work goes on from there. */
  readonly file?: string | URL;
  /** `[i, n]` runs only the ith of n shares, counted from 1, into its own `file`. See `mergeShards`. */
  readonly shard?: readonly [number, number];
  /** Runs on other machines: see `redisQueue` in queue.ts. The work must then be the URL of a module. */
  readonly queue?: Queue;
}

export const campaignRules: Record<keyof RunOptions, Rule> = {
  ...parallelRules,
  file: either(text, record),
  shard: pairOf(count),
  queue: {
    expected: "a queue (see redisQueue)",
    accepts: (value) => typeof (value as Queue)?.connect === "function",
  },
};

/** The jobs of a campaign. A batch has one scenario for each file, and one replicate of it. */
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

/** The outcomes of a campaign in the order of its scenarios, and what there is to say about them. */
export interface Harvest {
  readonly outcomes: readonly Outcome[];
  readonly notes: readonly (string | false)[];
}

export function inOrder(outcomes: Outcome[]): Outcome[] {
  return outcomes.sort((a, b) => a.scenario - b.scenario || a.replicate - b.replicate);
}

/** A batch gives its function the `paths`, and runs a file again when its stamp has changed. */
export async function runCampaign(
  action: string,
  work: Work | URL,
  given: Design,
  options: RunOptions,
  files?: { paths: readonly string[]; stamps: readonly string[] },
): Promise<Harvest> {
  check(
    action,
    "the first argument",
    work,
    either(callable, { expected: "a URL", accepts: (value) => value instanceof URL }),
  );
  const { file, shard, uses = {} } = options;
  const design = { ...given, shard };
  if (shard && (shard[0] > shard[1] || file === undefined)) {
    throw new RangeError(
      `Cannot ${action}: a shard is [i, n] with i from 1 to n, and needs a file of its own. Give both`,
    );
  }
  const task: Task = {
    code: work instanceof URL ? { module: work.href } : { source: sourceOf(work) },
    ...packed(uses),
    scenarios: files?.paths ?? design.scenarios,
    seed: design.seed,
  };
  const journal = file === undefined
    ? undefined
    : await (await import("./journal.ts")).openJournal(file, task, design);
  const stored = new Map(journal?.outcomes.map((outcome) => [idOf(design, outcome), outcome]));
  const all = jobsOf(design);
  const outcomes: Outcome[] = [];
  const jobs: Job[] = [];
  for (const job of all) {
    const known = stored.get(idOf(design, job));
    if (known && known.error === undefined && known.stamp === files?.stamps[job.scenario]) {
      outcomes.push({ ...known, ...job });
    } else jobs.push(job);
  }
  try {
    await runInParallel({
      action,
      task,
      local: async () => work instanceof URL ? (await import(work.href)).default : work,
      jobs,
      total: all.length,
      receive(batch) {
        const tidy = batch.map((outcome) => ({
          ...withOwnColumns(
            asRows(outcome),
            design.scenarios[outcome.scenario],
            files ? [] : ["replicate", "seed"],
          ),
          ...files && { stamp: files.stamps[outcome.scenario] },
        }));
        journal?.append(tidy);
        for (const outcome of tidy) outcomes.push(outcome);
      },
    }, options);
  } finally {
    journal?.close();
  }
  return {
    outcomes: inOrder(outcomes),
    notes: [
      Boolean(journal?.damaged) &&
      `${counted(journal!.damaged, "line")} of the file could not be read, and were run again`,
      shard !== undefined && shard[1] > 1 &&
      `this is only shard ${shard[0]} of ${shard[1]}. Join the files of all with mergeShards`,
    ],
  };
}
