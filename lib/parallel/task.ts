// What a study runs, in a form that can be sent to wherever the work is done.
import type { Team } from "./parts.ts";
import { createRandom, streamSeed, withSeedSource } from "../numeric/random.ts";

/** What a replicate is told, beside its scenario. */
export interface Replicate {
  /** Its number, from 0. */
  readonly index: number;
  /** Its seed, which depends only on the study's seed and on that number. */
  readonly seed: number;
  /** Another seed at each call. Simulators that are given no seed call this by themselves. */
  nextSeed(): number;
  /** Uniform numbers on [0, 1), in place of `Math.random`. */
  random(): number;
}

/** One replicate of one scenario. */
export interface Job {
  readonly scenario: number;
  readonly replicate: number;
  /** What its seed depends on, in place of that number. */
  readonly key?: number;
}

/** What came of a job: a value, or the message of what went wrong. */
export interface Outcome extends Job {
  readonly value?: unknown;
  readonly error?: string;
  readonly warnings?: readonly string[];
  /** For an input of a batch, the state that it was in. */
  readonly stamp?: string;
}

/** All that a runner needs, as plain data. */
export interface Task {
  /** The function: its source text, or the URL of a module whose default export it is. */
  readonly code: { readonly source: string } | { readonly module: string };
  /** The names that the function uses from outside itself: data, and the source of other functions. */
  readonly data: Readonly<Record<string, unknown>>;
  readonly functions: Readonly<Record<string, string>>;
  readonly scenarios: readonly unknown[];
  readonly seed: number;
  /** The team that its workers join, if they all work on one analysis. */
  readonly team?: Team;
}

/** Somewhere to run jobs, one batch at a time. */
export interface Lane {
  /** Rejects only if the lane has died, in which case none of the jobs counts as done. */
  run(jobs: readonly Job[]): Promise<Outcome[]>;
  /** How long its last jobs took to run, if they also had to wait. */
  readonly milliseconds?: number;
  close(): void;
}

/** Where work runs. Anything that can open lanes can run a study. */
export interface Runner {
  /** How many lanes it can keep busy. */
  readonly lanes: number;
  open(task: Task): Promise<Lane>;
  /** Rejects if no lane can go on. */
  readonly failure?: Promise<never>;
}

/** A runner on other machines. */
export interface Connection extends Runner {
  close(): Promise<void>;
}

/** Somewhere else to run studies and batches. See `redisQueue` in queue.ts. */
export interface Queue {
  /** @internal Its lanes give up a job after `timeout` seconds. */
  connect(task: Task, timeout: number | undefined): Promise<Connection>;
}

export type Work = (scenario: never, replicate: Replicate) => unknown;

export function replicateSeed(seed: number, index: number): number {
  return streamSeed(seed, index);
}

export async function runJobs(
  work: Work,
  { scenarios, seed: studySeed }: Task,
  jobs: readonly Job[],
): Promise<Outcome[]> {
  const outcomes = [];
  for (const job of jobs) {
    let drawn = 0;
    const seed = replicateSeed(studySeed, job.key ?? job.replicate);
    const nextSeed = () => streamSeed(seed, ++drawn);
    const replicate = {
      index: job.replicate,
      seed,
      nextSeed,
      random: createRandom(streamSeed(seed, 0)),
    };
    try {
      outcomes.push({
        ...job,
        value: await withSeedSource(
          nextSeed,
          () => work(scenarios[job.scenario] as never, replicate),
        ),
      });
    } catch (error) {
      outcomes.push({ ...job, error: String(error) });
    }
  }
  return outcomes;
}

/** The source of a function as an expression. A method's own text is not one. */
export function sourceOf(f: (...values: never[]) => unknown): string {
  const source = f.toString();
  if (/\{\s*\[native code\]\s*\}$/.test(source)) {
    throw new TypeError(
      `Cannot send ${f.name || "a function"} to a worker: it is built in or bound. Wrap it ` +
        "in an arrow function",
    );
  }
  return /^(async\s*)?(function\b|\(|[\w$]+\s*=>)|^class\b/.test(source)
    ? `(${source})`
    : `Object.values({ ${source} })[0]`;
}

/** Sorts what a function uses into data and the source of other functions. */
export function packed(uses: Readonly<Record<string, unknown>>): Pick<Task, "data" | "functions"> {
  const entries = Object.entries(uses);
  const data = Object.fromEntries(entries.filter(([, value]) => typeof value !== "function"));
  for (const [name, value] of Object.entries(data)) {
    try {
      structuredClone(value);
    } catch {
      throw new TypeError(
        `Cannot send ${name} to a worker: it holds functions, or something else that cannot be copied. List each function in uses by itself`,
      );
    }
  }
  return {
    data,
    functions: Object.fromEntries(
      entries.filter(([, value]) => typeof value === "function").map((
        [name, f],
      ) => [name, sourceOf(f as () => unknown)]),
    ),
  };
}
