import type { Pattern } from "../../pattern/pattern.ts";

/** What to call two patterns: by their types if each has just one, and otherwise by their places. */
export function namesOf(a: Pattern, b: Pattern): [string, string] {
  const [first, second] = [a, b].map(({ type }) =>
    type?.every((name) => name === type[0]) ? type[0] : undefined
  );
  return first === second
    ? ["the first pattern", "the second"]
    : [first ?? "the first pattern", second ?? "the second pattern"];
}
