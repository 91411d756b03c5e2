/** A doubt about a result. Programs go by its code, and people by its message. */
export interface Warning {
  /** A few words in kebab case that name the cause, such as "few-points". */
  readonly code: string;
  readonly message: string;
}

/** How a value holds its warnings. */
export interface Warned {
  /** Doubts about this value and about those it was computed from. */
  readonly warnings: readonly string[];
  /** A lasting code for each warning, in the same order. It is left out if no warning has one. */
  readonly warningCodes?: readonly string[];
}

/** The code of a warning that came as text alone, from a user's own kind or from a stored file. */
export const UNCODED = "other";

export function warning(code: string, message: string): Warning {
  return { code, message };
}

/** Whatever can hold warnings. A condition that did not hold leaves false, 0 or undefined. */
export type WarningSource =
  | Warned
  | Warning
  | string
  | false
  | 0
  | undefined
  | readonly WarningSource[];

/** The warnings of the given values and lists, each once. */
export function warningsOf(...sources: WarningSource[]): Warning[] {
  const byMessage = new Map<string, Warning>();
  for (const found of sources.flatMap(unpacked)) {
    if (!byMessage.has(found.message)) byMessage.set(found.message, found);
  }
  return [...byMessage.values()];
}

function unpacked(source: WarningSource): Warning[] {
  if (!source) return [];
  if (typeof source === "string") return [warning(UNCODED, source)];
  if ("length" in source) return source.flatMap(unpacked);
  if ("message" in source) return [source];
  return source.warnings.map((text, k) => warning(source.warningCodes?.[k] ?? UNCODED, text));
}

/** The fields in which a value holds the given warnings. */
export function warningFields(...sources: WarningSource[]): Warned {
  const all = warningsOf(...sources);
  const warnings = all.map(({ message }) => message);
  const warningCodes = all.map(({ code }) => code);
  return warningCodes.some((code) => code !== UNCODED) ? { warnings, warningCodes } : { warnings };
}
