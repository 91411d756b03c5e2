/** One comparison. Both sides return a few numbers, which must agree. */
export interface BenchRow {
  readonly title: string;
  /** The function in bench/r/ that is the baseline, or the name of another row to compare with. */
  readonly baseline: { readonly r: string } | { readonly row: string } | undefined;
  /** Writes files that both sides read. */
  readonly prepare?: (scratch: string) => Promise<void>;
  /** Loads the input, and returns a function that makes one fresh, timed piece of work. */
  readonly load: (scratch: string) => Promise<() => () => number[] | Promise<number[]>>;
  /** How far each number may be from the baseline's, or undefined if they cannot be compared. */
  readonly tolerance?: readonly { readonly absolute?: number; readonly relative?: number }[];
  /** "growth" compares it with a tenth of itself, and "none" is only another row's baseline. */
  readonly table?: "growth" | "none";
  /** Whether it may use every core. */
  readonly parallel?: boolean;
}

/** Each run gets its own copy of the input, so that it finds no plan from an earlier run. */
export function onCopies<T>(
  input: T,
  work: (copy: T) => number[] | Promise<number[]>,
): () => () => number[] | Promise<number[]> {
  return () => {
    const copy = structuredClone(input);
    return () => work(copy);
  };
}
