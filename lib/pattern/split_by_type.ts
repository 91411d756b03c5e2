import { check } from "../value/check.ts";
import { aPattern, type Pattern, select, typeCounts } from "./pattern.ts";

/**
 * One pattern for each type, by name.
 *
 * @example
 * ```ts
 * import { loadLansing, splitByType } from "../../mod.ts";
 * const { hickory, maple } = splitByType((await loadLansing()).trees);
 * ```
 */
export function splitByType(points: Pattern): Record<string, Pattern> {
  const type = typesOf("split by type", points);
  const indices = new Map([...typeCounts(type).keys()].map((name) => [name, [] as number[]]));
  type.forEach((name, i) => indices.get(name)!.push(i));
  return Object.fromEntries([...indices].map(([name, ofType]) => [name, select(points, ofType)]));
}

/** The types of a pattern that must have them. */
export function typesOf(action: string, points: Pattern): readonly string[] {
  check(action, "the first argument", points, aPattern);
  if (points.type) return points.type;
  throw new TypeError(
    `Cannot ${action}: the pattern has no types. Give type when you make or read it, or use relabel`,
  );
}
