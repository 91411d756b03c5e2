import { record } from "../value/check.ts";
import { shown } from "../value/format.ts";
import { type Row, type Value, viewOf } from "../value/kind.ts";
import { warningFields } from "../value/warning.ts";
import type { Outcome } from "../parallel/task.ts";

/** What a replicate returns: a number, one or more rows, or a Stipple value, whose rows are taken. */
export type ReplicateResult = number | Row | readonly Row[] | Value | readonly Value[];

export function isCell(value: unknown): boolean {
  return value === null || ["number", "string", "boolean"].includes(typeof value);
}

/** An outcome whose value is an array of rows, or an error that says why it cannot be. */
export function asRows(outcome: Outcome): Outcome {
  const { value, thrown: _, ...job } = outcome;
  if (job.error !== undefined) return job;
  const items = typeof value === "number" ? [{ value }] : [value].flat();
  const rows = items.flatMap((item) => viewOf(item)?.rows(item as Value) ?? [item as Row]);
  for (const row of rows) {
    if (!record.accepts(row)) {
      return {
        ...job,
        error: `it returned ${shown(row)}, in place of a number, rows or a Stipple value`,
        errorCode: "bad-result",
      };
    }
    for (const [column, cell] of Object.entries(row)) {
      if (!isCell(cell)) {
        return {
          ...job,
          error: `it returned ${shown(cell)} as ${column}. Return one row for each value`,
          errorCode: "bad-result",
        };
      }
    }
  }
  const warned = warningFields(...items.filter(viewOf) as Value[]);
  return { ...job, value: rows, ...warned.warnings.length > 0 && warned };
}

/** The same outcome, or an error if its rows would overwrite the scenario or one of the `reserved` columns. */
export function withOwnColumns(
  outcome: Outcome,
  scenario: Row,
  reserved: readonly string[],
): Outcome {
  const { value = [], ...job } = outcome;
  for (const row of value as Row[]) {
    const clash = Object.keys(row).find((column) =>
      reserved.includes(column) ||
      (Object.hasOwn(scenario, column) && scenario[column] !== row[column])
    );
    if (clash) {
      return {
        ...job,
        error: `it returned the column ${clash}, which the rows have already. Rename it`,
        errorCode: "bad-result",
      };
    }
  }
  return outcome;
}
