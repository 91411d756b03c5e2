import { printable } from "./format.ts";
import {
  type Warned,
  type Warning,
  warningFields,
  warningsOf,
  type WarningSource,
} from "./warning.ts";

/** What every Stipple value has. */
export interface Value {
  /** What the value is. It decides how the value prints, plots and turns into rows. */
  readonly kind: string;
  /** Doubts about this value and about those it was computed from. */
  readonly warnings: readonly string[];
  /** A lasting code for each warning, in the same order. It is left out if no warning has one. */
  readonly warningCodes?: readonly string[];
}

/** One tidy record. */
export type Row = Record<string, string | number | boolean | null>;

/** How the values of one kind show themselves. */
export interface View<T> {
  /** A heading, and then a few lines of detail. Empty lines are left out. */
  lines(value: T): (string | false | undefined)[];
  rows(value: T): Row[];
}

/**
 * What the constructor of a kind takes: the value's own fields, and its warnings, for which the
 * values that it was computed from may stand.
 */
export type Fields<T> = T extends unknown
  ? Omit<T, "kind" | keyof Warned> & { readonly warnings?: readonly WarningSource[] }
  : never;

const views = new Map<string, View<Value>>();

/** Declares a kind of value, and returns its constructor. */
export function defineKind<T extends Value>(
  kind: T["kind"],
  view: View<T>,
): (fields: Fields<T>) => T {
  views.set(kind, view);
  return (fields) => {
    const { warnings: _, warningCodes: __, ...own } = fields as Partial<Warned>;
    const value = Object.assign({ kind }, own, { kind }, warningFields(givenWarnings(fields)));
    return withPrinting(value as unknown as T);
  };
}

/** The warnings among a constructor's fields. A copy of another value brings text and codes apart. */
export function givenWarnings(fields: Fields<Value>): Warning[] {
  const { warnings = [] } = fields;
  return warningsOf(
    warnings.every((item) => typeof item === "string") ? { ...fields, warnings } : warnings,
  );
}

/** How a value shows itself, or undefined if it is none of ours. */
export function viewOf(value: unknown): View<Value> | undefined {
  return views.get((value as Value | null)?.kind as string);
}

function summary(this: Value): string {
  const lines = viewOf(this)!.lines(this).filter((line) =>
    typeof line === "string" && line !== ""
  ) as string[];
  return [...lines, ...this.warnings.map((warning) => `Warning: ${warning}`)].map(printable).join(
    "\n  ",
  );
}

/** Makes a value print as a summary. The hooks are not enumerable, so it stays a plain record. */
export function withPrinting<T extends Value>(value: T): T {
  Object.defineProperty(value, Symbol.for("Deno.customInspect"), { value: summary });
  return Object.defineProperty(value, "toString", { value: summary });
}
