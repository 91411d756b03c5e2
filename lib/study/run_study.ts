import { callable, check, checkOptions, count, either, record, text } from "../value/check.ts";
import { counted, figure, listed, shown } from "../value/format.ts";
import { defineKind, type Row, type Value, viewOf, warningsOf } from "../value/kind.ts";
import { type ParallelOptions, parallelRules, runInParallel } from "./parallel.ts";
import {
  type Job,
  type Outcome,
  packed,
  type Replicate,
  replicateSeed,
  sourceOf,
  type Task,
} from "./task.ts";

/** What a replicate returns: a number, one or more rows, or a Stipple value, whose rows are taken. */
export type ReplicateResult = number | Row | readonly Row[] | Value;

/** Options of {@linkcode runStudy}. */
export interface StudyOptions<S> extends ParallelOptions {
  /** The number of replicates of each scenario. */
  readonly replicates: number;
  /** A list of scenarios, or the values of each factor, of which every combination is run. */
  readonly scenarios?: readonly S[] | { readonly [K in keyof S]: readonly S[K][] };
  /** A file that keeps the finished replicates. Run again, the study goes on from there. */
  readonly file?: string | URL;
}

/** A replicate that threw, or whose worker died. */
export interface Failure {
  /** Its scenario. */
  readonly scenario: Row;
  /** Its number. */
  readonly replicate: number;
  /** Its seed. */
  readonly seed: number;
  /** What went wrong. */
  readonly message: string;
}

/** The result of a simulation study. */
export interface Study extends Value {
  /** Always "study". */
  readonly kind: "study";
  /** Each row that a replicate returned, after its scenario, `replicate` and `seed`, in that order. */
  readonly rows: readonly Row[];
  /** The replicates that gave no rows. */
  readonly failures: readonly Failure[];
  /** The scenarios. */
  readonly scenarios: readonly Row[];
  /** The number of replicates of each. */
  readonly replicates: number;
  /** The seed. */
  readonly seed: number;
}

const make = defineKind<Study>("study", {
  lines: ({ rows, scenarios, replicates, seed }) => [
    `Study: ${counted(scenarios.length, "scenario")} × ` +
    `${counted(replicates, "replicate")}, seed ${seed}`,
    `${counted(rows.length, "row")} of ${listed(Object.keys(rows[0] ?? {}), 14)}`,
  ],
  rows: ({ rows }) => rows.map((row) => ({ ...row })),
});

const ACTION = "run the study", MOST_JOBS = 1e7;

/**
 * Runs a function for every scenario and replicate, on all cores. Replicate i has the same seed in
 * every scenario, and the rows do not depend on the number of workers. In place of the function,
 * give the URL of a module whose default export it is.
 *
 * @example
 * ```ts
 * import { rectangle, runStudy, simulatePoisson } from "../../mod.ts";
 * const square = rectangle({ x: [0, 1], y: [0, 1] });
 * const study = await runStudy(
 *   ({ intensity }, { seed }) => ({ count: simulatePoisson(square, { intensity, seed }).x.length }),
 *   { scenarios: { intensity: [10, 100] }, replicates: 50, uses: { square } },
 * );
 * ```
 */
export async function runStudy<S extends Row = Row>(
  work: ((scenario: S, replicate: Replicate) => ReplicateResult | Promise<ReplicateResult>) | URL,
  options: StudyOptions<S>,
): Promise<Study> {
  check(
    ACTION,
    "the first argument",
    work,
    either(callable, { expected: "a URL", accepts: (value) => value instanceof URL }),
  );
  checkOptions(ACTION, options, {
    ...parallelRules,
    replicates: count,
    scenarios: record,
    file: either(text, record),
  }, ["replicates"]);
  const { replicates, seed = 1, uses = {}, file } = options;
  const scenarios = scenariosOf(options.scenarios ?? [{}]);
  const total = scenarios.length * replicates;
  if (total > MOST_JOBS) {
    throw new RangeError(
      `Cannot ${ACTION}: ${figure(total)} replicates are beyond the limit of ` +
        `${figure(MOST_JOBS, 15)}. Split the study`,
    );
  }
  const task: Task = {
    code: work instanceof URL ? { module: work.href } : { source: sourceOf(work) },
    ...packed(uses),
    scenarios,
    seed,
  };

  const journal = file === undefined
    ? undefined
    : await (await import("./journal.ts")).openJournal(file, task);
  const outcomes = new Array<Outcome | undefined>(total);
  const slot = ({ scenario, replicate }: Job) => scenario * replicates + replicate;
  for (const outcome of journal?.finished ?? []) {
    if (outcome.replicate < replicates) outcomes[slot(outcome)] = outcome;
  }
  // Replicates come before scenarios, so that an interrupted study has some of each.
  const jobs = Array.from(
    { length: total },
    (_, k) => ({ scenario: k % scenarios.length, replicate: Math.floor(k / scenarios.length) }),
  ).filter((job) => !outcomes[slot(job)]);
  try {
    await runInParallel({
      action: ACTION,
      task,
      local: async () => work instanceof URL ? (await import(work.href)).default : work,
      jobs,
      total,
      receive(batch) {
        const tidy = batch.map((outcome) => withRows(outcome, scenarios[outcome.scenario]));
        journal?.append(tidy.filter(({ error }) => error === undefined));
        for (const outcome of tidy) outcomes[slot(outcome)] = outcome;
      },
    }, options);
  } finally {
    journal?.close();
  }
  return gathered(outcomes as Outcome[], { scenarios, replicates, seed }, journal?.damaged ?? 0);
}

function isCell(value: unknown): boolean {
  return value === null || ["number", "string", "boolean"].includes(typeof value);
}

function scenariosOf(given: readonly object[] | object): Row[] {
  const scenarios = Array.isArray(given)
    ? given
    : Object.entries(given).reduce<object[]>((partial, [factor, values]) => {
      if (!Array.isArray(values)) {
        throw new TypeError(
          `Cannot ${ACTION}: the factor ${factor} is ${shown(values)}. Give an array of its values`,
        );
      }
      return partial.flatMap((scenario) =>
        values.map((value) => ({ ...scenario, [factor]: value }))
      );
    }, [{}]);
  if (scenarios.length === 0) {
    throw new RangeError(
      `Cannot ${ACTION}: there are no scenarios. Give each factor at least one value`,
    );
  }
  for (const scenario of scenarios) {
    check(ACTION, "a scenario", scenario, record);
    for (const [factor, value] of Object.entries(scenario)) {
      if (factor === "replicate" || factor === "seed") {
        throw new TypeError(
          `Cannot ${ACTION}: the rows have a column ${factor} of their own. Rename the factor`,
        );
      }
      if (!isCell(value)) {
        throw new TypeError(
          `Cannot ${ACTION}: the factor ${factor} has ${shown(value)} as a value. Use a ` +
            "name for it, and pass the thing itself in uses",
        );
      }
    }
  }
  return scenarios as Row[];
}

/** An outcome whose value is an array of rows, or an error that says why it cannot be. */
function withRows(outcome: Outcome, scenario: Row): Outcome {
  if (outcome.error !== undefined) return outcome;
  const { value, ...job } = outcome;
  const rows: Row[] = typeof value === "number"
    ? [{ value }]
    : [value].flat().flatMap((item) => viewOf(item)?.rows(item as Value) ?? [item as Row]);
  for (const row of rows) {
    if (!record.accepts(row)) {
      return {
        ...job,
        error: `it returned ${shown(row)}, in place of a number, rows or a Stipple value`,
      };
    }
    for (const [column, cell] of Object.entries(row)) {
      if (!isCell(cell)) {
        return {
          ...job,
          error: `it returned ${shown(cell)} as ${column}. Return one row for each value`,
        };
      }
      if (
        column === "replicate" || column === "seed" ||
        (Object.hasOwn(scenario, column) && scenario[column] !== cell)
      ) {
        return {
          ...job,
          error: `it returned the column ${column}, which the study's rows have already. Rename it`,
        };
      }
    }
  }
  return { ...job, value: rows };
}

function gathered(
  outcomes: readonly Outcome[],
  design: Pick<Study, "scenarios" | "replicates" | "seed">,
  damaged: number,
): Study {
  const rows: Row[] = [], failures: Failure[] = [];
  for (const { scenario: at, replicate, value, error } of outcomes) {
    const scenario = design.scenarios[at], seed = replicateSeed(design.seed, replicate);
    if (error !== undefined) failures.push({ scenario, replicate, seed, message: error });
    else for (const row of value as Row[]) rows.push({ ...scenario, replicate, seed, ...row });
  }
  const [first] = failures;
  const failed = first &&
    `${figure(failures.length, 15)} of ${counted(outcomes.length, "replicate")} failed, ` +
      `first replicate ${first.replicate} of ${JSON.stringify(first.scenario)} with seed ` +
      `${first.seed}: ${first.message}`;
  if (failures.length === outcomes.length) throw new Error(`Cannot ${ACTION}: ${failed}`);
  return make({
    rows,
    failures,
    ...design,
    warnings: warningsOf(
      failed,
      damaged > 0 &&
        `${counted(damaged, "line")} of the study's file could not be read, and were run again`,
    ),
  });
}
