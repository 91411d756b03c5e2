/** Types as numbers, in the order in which they first occur. */
export interface TypeCodes {
  readonly names: readonly string[];
  readonly counts: readonly number[];
  /** The number of each point's type. */
  readonly codes: Int32Array;
}

export function codeTypes(type: readonly string[]): TypeCodes {
  const numbers = new Map<string, number>();
  const counts: number[] = [];
  const codes = new Int32Array(type.length);
  for (let i = 0; i < codes.length; i++) {
    let code = numbers.get(type[i]);
    if (code === undefined) numbers.set(type[i], code = counts.push(0) - 1);
    counts[codes[i] = code]++;
  }
  return { names: [...numbers.keys()], counts, codes };
}
