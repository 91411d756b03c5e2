// Two labels, such as dead and alive, as numbers that sums over pairs can take.
import { completePoints } from "../../pattern/marks.ts";
import { type Pattern, typeCounts } from "../../pattern/pattern.ts";
import { columnNamed } from "../../pattern/strata.ts";
import { suggest } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";

/** The points that have a label, and the two labels to compare, once they are known to be sound. */
export function labelledPoints(
  action: string,
  given: Pattern,
  options: { readonly mark?: string; readonly between?: readonly (string | number)[] },
): { points: Pattern; mark: string; between: [string, string] } {
  const { mark = "type" } = options;
  const points = completePoints(action, given, [mark]);
  const counts = typeCounts(
    Array.from<string | number, string>(columnNamed(action, points, mark), String),
  );
  const labels = [...counts.keys()];
  const fail = (code: string, why: string) =>
    coded(code, new RangeError(`Cannot ${action}: ${why}`));
  if (labels.length === 1) {
    throw fail(
      "constant-mark",
      `every point has the label ${shown(labels[0])}. Name another column in mark`,
    );
  }
  if (!options.between && labels.length > 2) {
    throw fail(
      "bad-argument",
      `${mark} has ${counted(labels.length, "label")}. Set the option between to two of ` +
        listed(labels.map(shown)),
    );
  }
  const between = (options.between ?? labels).map(String) as [string, string];
  for (const label of between) {
    if (!counts.has(label)) {
      throw fail("not-found", `no point has the label ${shown(label)}. ${suggest(label, labels)}`);
    }
    if (counts.get(label)! < 2) {
      throw fail(
        "few-points",
        `only one point has the label ${shown(label)}. Pool it with another`,
      );
    }
  }
  return { points, mark, between };
}

/** For each of two labels, 1 at the points that have it and 0 at the others. */
export function indicatorsOf(
  action: string,
  points: Pattern,
  mark: string,
  between: readonly [string, string],
): [Float64Array, Float64Array] {
  const column = columnNamed(action, points, mark);
  const indicator = (label: string) => {
    const wanted = column instanceof Float64Array ? Number(label) : label;
    const values = new Float64Array(column.length);
    for (let i = 0; i < values.length; i++) values[i] = +(column[i] === wanted);
    return values;
  };
  return [indicator(between[0]), indicator(between[1])];
}
