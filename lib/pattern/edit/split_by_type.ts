import { check } from "../../value/check.ts";
import { aPattern, makePattern, type Pattern, select } from "../pattern.ts";

/**
 * One pattern for each type, by name.
 *
 * @example
 * ```ts
 * import { loadLansing, splitByType } from "../../../mod.ts";
 * const { hickory, maple } = splitByType((await loadLansing()).trees);
 * ```
 */
export function splitByType(points: Pattern): Record<string, Pattern> {
  const indices = typeIndices(typesOf("split by type", points));
  const untyped = { ...points, type: undefined };
  return Object.fromEntries([...indices].map(([name, ofType]) => [
    name,
    makePattern({ ...select(untyped, ofType), type: new Array<string>(ofType.length).fill(name) }),
  ]));
}

/** The indices of the points of each type, in the order of the names. */
export function typeIndices(type: readonly string[]): Map<string, number[]> {
  const indices = new Map<string, number[]>();
  for (let i = 0; i < type.length; i++) {
    const known = indices.get(type[i]);
    if (known) known.push(i);
    else indices.set(type[i], [i]);
  }
  return new Map([...indices].sort(([a], [b]) => a < b ? -1 : 1));
}

/** The types of a pattern that must have them. */
export function typesOf(action: string, points: Pattern): readonly string[] {
  check(action, "the first argument", points, aPattern);
  if (points.type) return points.type;
  throw new TypeError(
    `Cannot ${action}: the pattern has no types. Give type when you make or read it, or use relabel`,
  );
}
