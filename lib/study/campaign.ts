// What studies and batches share: which jobs there are, where they run, and the file that keeps them.
import { callable, check, count, either, pairOf, record, type Rule, text } from "../value/check.ts";
import { coded } from "../value/error.ts";
import { counted } from "../value/format.ts";
import { type Warning, warning } from "../value/warning.ts";
import { type ParallelOptions, parallelRules, runInParallel } from "../parallel/parallel.ts";
import {
  type Code,
  type Job,
  type Outcome,
  packed,
  type Queue,
  type Task,
  type Work,
} from "../parallel/task.ts";
import { type Design, idOf, inOrder, jobsOf } from "./design.ts";
import { asRows, withOwnColumns } from "./rows.ts";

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

/** What a campaign runs. */
export interface Program {
  /** As it travels to workers. */
  readonly code: Code;
  /** As it runs in this thread. */
  local(): Work | Promise<Work>;
  /** The text by which a file knows the program. Default: that of the function or of the module. */
  readonly fingerprint?: string;
}

/** The program of a user's function or module. */
export function programOf(action: string, work: Work | URL): Program {
  const aUrl: Rule = { expected: "a URL", accepts: (value) => value instanceof URL };
  check(action, "the first argument", work, either(callable, aUrl));
  return work instanceof URL
    ? { code: { module: work.href }, local: async () => (await import(work.href)).default }
    : { code: { work }, local: () => work };
}

/** The outcomes of a campaign in the order of its scenarios, and the warnings about the run itself. */
export interface CampaignResult {
  readonly outcomes: readonly Outcome[];
  readonly warnings: readonly (Warning | false)[];
}

/** The inputs of a batch. Its function gets a path, and runs again when that input's stamp has changed. */
interface InputFiles {
  readonly paths: readonly string[];
  readonly stamps: readonly string[];
}

/** Runs those jobs of a design that its file does not hold yet, and gives the outcomes of all. */
export async function runCampaign(
  action: string,
  program: Program,
  given: Design,
  options: RunOptions,
  files?: InputFiles,
): Promise<CampaignResult> {
  const { file, shard, uses = {} } = options;
  const design = { ...given, shard };
  if (shard && (shard[0] > shard[1] || file === undefined)) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${action}: a shard is [i, n] with i from 1 to n, and needs a file of its own. Give both`,
      ),
    );
  }
  const task: Task = {
    code: program.code,
    ...packed(uses),
    scenarios: files?.paths ?? design.scenarios,
    seed: design.seed,
  };
  const journal = file === undefined
    ? undefined
    : await (await import("./journal.ts")).openJournal(file, task, design, program.fingerprint);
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
  const reserved = files ? [] : ["replicate", "seed"];
  const receive = (batch: readonly Outcome[]) => {
    const tidy = batch.map((outcome) => ({
      ...withOwnColumns(asRows(outcome), design.scenarios[outcome.scenario], reserved),
      ...files && { stamp: files.stamps[outcome.scenario] },
    }));
    journal?.append(tidy);
    for (const outcome of tidy) outcomes.push(outcome);
  };
  try {
    const { local } = program;
    await runInParallel({ action, task, local, jobs, total: all.length, receive }, options);
  } finally {
    journal?.close();
  }
  const damaged = journal?.damaged ?? 0;
  return {
    outcomes: inOrder(outcomes),
    warnings: [
      damaged > 0 &&
      warning(
        "damaged-file",
        `${counted(damaged, "line")} of the file could not be read, and were run again`,
      ),
      shard !== undefined && shard[1] > 1 &&
      warning(
        "one-shard",
        `this is only shard ${shard[0]} of ${shard[1]}. Join the files of all with mergeShards`,
      ),
    ],
  };
}
