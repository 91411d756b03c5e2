import { printable } from "./format.ts";

/** What every Stipple value has. */
export interface Value {
  /** What the value is. It decides how the value prints, plots and turns into rows. */
  readonly kind: string;
  /** Doubts about this value and about those it was computed from. */
  readonly warnings: readonly string[];
}

/** One tidy record. */
export type Row = Record<string, string | number | boolean | null>;

/** How the values of one kind show themselves. */
export interface View<T> {
  /** A heading, and then a few lines of detail. Empty lines are left out. */
  lines(value: T): (string | false | undefined)[];
  rows(value: T): Row[];
}

type WithoutKind<T> = T extends unknown ? Omit<T, "kind"> : never;

const views = new Map<string, View<Value>>();

/** Declares a kind of value, and returns its constructor. */
export function defineKind<T extends Value>(
  kind: T["kind"],
  view: View<T>,
): (fields: WithoutKind<T>) => T {
  views.set(kind, view);
  return (fields) => withPrinting(Object.assign({ kind }, fields, { kind }) as unknown as T);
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

/** The warnings of the given values and lists, each once. */
export function warningsOf(
  ...sources: (Value | string | false | undefined | readonly string[])[]
): string[] {
  return [
    ...new Set(
      sources.flatMap((source) =>
        !source ? [] : typeof source === "object" && "warnings" in source ? source.warnings : source
      ),
    ),
  ];
}
