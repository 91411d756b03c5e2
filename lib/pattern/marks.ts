// Reads the marks and labels of a pattern's columns, and says what is wrong with those that cannot be used.
import { extent, mean } from "../numeric/summaries.ts";
import { coded } from "../value/error.ts";
import { counted, formatNumber, listed, shown } from "../value/format.ts";
import { warning } from "../value/warning.ts";
import { assemble, type Column, type Pattern, select } from "./pattern.ts";
import { columnNamed } from "./strata.ts";

/** The name of the mark that was asked for, or else of the pattern's only numeric column. */
export function markName(action: string, points: Pattern, asked: string | undefined): string {
  if (asked !== undefined) return asked;
  const numeric = numericColumns(points);
  if (numeric.length === 1) return numeric[0];
  throw coded(
    "bad-argument",
    new TypeError(
      `Cannot ${action}: the pattern has ${counted(numeric.length, "numeric column")}. ` +
        (numeric.length > 0
          ? `Set the option mark to one of ${listed(numeric.map(shown))}`
          : "Give the marks to pattern() in columns, or read them with the points"),
    ),
  );
}

export function numericColumns({ columns = {} }: Pattern): string[] {
  return Object.keys(columns).filter((name) => columns[name] instanceof Float64Array);
}

/** Beyond this, the product of two marks summed over all pairs would overflow. */
const LARGEST = 1e100;

/** A column of numbers, in which NaN is missing. */
export function markValues(action: string, points: Pattern, name: string): Float64Array {
  const column = columnNamed(action, points, name);
  if (!(column instanceof Float64Array)) {
    const example = column.find((text) => Number.isNaN(Number(text))) ?? column[0] ?? "";
    throw coded(
      "text-mark",
      new TypeError(
        `Cannot ${action}: the column ${shown(name)} holds text, such as ${shown(example)}. ` +
          "Name a column of numbers, or for labels use markConnection, kDifference or relativeRisk",
      ),
    );
  }
  const [low, high] = extent(column);
  if (low >= -LARGEST && high <= LARGEST) return column;
  const extreme = column.findIndex((value) => Math.abs(value) > LARGEST);
  throw coded(
    "bad-argument",
    new RangeError(
      `Cannot ${action}: ${name} is ${column[extreme]} at the point of index ${extreme}. ` +
        "Correct it, or make it NaN, which is missing",
    ),
  );
}

/** The points at which all the columns have a value, with a warning that counts the others. */
export function completePoints(action: string, points: Pattern, names: readonly string[]): Pattern {
  const columns = names.map((name) => columnNamed(action, points, name));
  const isMissing = (value: Column[number]) => value === "" || Number.isNaN(value);
  if (!columns.some((column) => column.some(isMissing))) return points;
  const kept = [...points.x.keys()].filter((i) => !columns.some((column) => isMissing(column[i])));
  const lacking = `${[...new Set(names)].join(" or ")} is missing at ` +
    `${formatNumber(points.x.length - kept.length, 15)} of ${counted(points.x.length, "point")}`;
  if (kept.length < 2) {
    throw coded(
      "missing-values",
      new RangeError(`Cannot ${action}: ${lacking}. Check how the column was read`),
    );
  }
  const complete = select(points, kept);
  return assemble({
    ...complete,
    warnings: [complete, warning("missing-values", `${lacking}, which were left out`)],
  });
}

/** The points that have the numeric marks, none of which may be constant. */
export function markedPoints(action: string, points: Pattern, names: readonly string[]): Pattern {
  for (const name of names) markValues(action, points, name);
  const complete = completePoints(action, points, names);
  for (const name of names) checkMarkVaries(action, name, markValues(action, complete, name));
  return complete;
}

export function checkMarkVaries(action: string, name: string, values: Float64Array): void {
  const [low, high] = extent(values);
  if (high - low > Math.max(1e-100, 1e-13 * Math.max(high, -low))) return;
  throw coded(
    "constant-mark",
    new RangeError(
      `Cannot ${action}: ${name} is ${formatNumber(low)} at every point, so it can depend on ` +
        "nothing. Name another column",
    ),
  );
}

/** Throws unless the marks are amounts, such as sizes: none negative, and their mean above 0. */
export function checkAmounts(
  action: string,
  name: string,
  values: Float64Array,
  remedy: string,
): void {
  const [low, high] = extent(values);
  if (Math.abs(mean(values)) <= 1e-9 * Math.max(high, -low)) {
    throw coded(
      "zero-mean",
      new RangeError(`Cannot ${action}: ${name} has a mean of zero, so it is no amount. ${remedy}`),
    );
  }
  if (low >= 0) return;
  const negative = values.filter((value) => value < 0).length;
  throw coded(
    "negative-mark",
    new RangeError(
      `Cannot ${action}: ${name} is negative at ${counted(negative, "point")}, down to ` +
        `${formatNumber(low)}, so it is no amount. ${remedy}`,
    ),
  );
}

/** The values less their mean. */
export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  const out = new Float64Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = values[i] - centre;
  return out;
}
