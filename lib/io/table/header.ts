// Finds the header among the first rows of a file or sheet, below whatever titles it has.
import { coded } from "../../value/error.ts";
import type { TableOptions } from "../options.ts";
import { isCoordinate } from "./angles.ts";
import { candidates } from "./coordinate_names.ts";
import { unguarded } from "./csv.ts";
import { findColumn } from "./names.ts";
import { isMissing, isNumber } from "./numbers.ts";
import { namesLabel } from "./roles.ts";
import { isComment } from "./table.ts";

/** A row near the top of a file. */
export interface SampleRow {
  readonly fields: readonly string[];
  readonly line: number;
  /** The line as it was written, if the file is text. */
  readonly text?: string;
}

export interface Header {
  readonly names: readonly string[];
  /** The line of the header, or false if there is none. */
  readonly line: number | false;
  /** The first line of the data. */
  readonly from: number;
}

/** The number of fields up to the last that is not blank. */
export function filled({ fields }: SampleRow): number {
  return fields.findLastIndex((field) => field.trim() !== "") + 1;
}

/** Whether a row has enough numbers to be a row of data, rather than a title or a footnote. */
export function holdsData({ fields }: SampleRow): boolean {
  const first = fields.findIndex(isCoordinate);
  return first >= 0 && fields.some((field, i) => i > first && isCoordinate(field)) &&
    !isComment(fields);
}

/** The columns that a row names as coordinates, if it were the header: a pair for each choice. */
function axesIn(fields: readonly string[], { x, y }: TableOptions): number[][] {
  const given = [x, y].filter((name) => typeof name === "string");
  if (given.length > 0) {
    const columns = given.map((name) => findColumn(fields, name));
    return columns.includes(-1) ? [] : [columns];
  }
  const names = fields.map((field) =>
    /[xy]|l[aon]|east|north|utm|col|row|cent/i.test(field) && field
  );
  const kept = [...names.keys()].filter((column) => names[column]).slice(0, 20_000);
  return candidates(kept.map((column) => fields[column])).map(({ x, y }) => [kept[x], kept[y]]);
}

/** The share of the rows that have coordinates in the columns of one of the pairs. */
function support(pairs: readonly number[][], rows: readonly SampleRow[], shift: number): number {
  const shares = pairs.slice(0, 10).map((columns) =>
    rows.filter(({ fields }) => columns.every((column) => isCoordinate(fields[column + shift])))
      .length / rows.length
  );
  return Math.max(0, ...shares.filter((share) => share > 0));
}

/**
 * The row that names coordinates, and the share of the rows below it that have numbers there. A
 * title may name them too, so the row must be the last one that does so before the numbers start.
 */
export function namedHeader(
  sample: readonly SampleRow[],
  options: TableOptions,
): { row: SampleRow; support: number } | undefined {
  let best: { row: SampleRow; support: number } | undefined;
  for (const [i, row] of sample.entries()) {
    if (best && best.support > 0 && holdsData(row)) break;
    const pairs = row.fields.length > 3 || !row.fields.some(isNumber)
      ? axesIn(row.fields, options)
      : [];
    if (pairs.length === 0) continue;
    const below = sample.slice(i + 1).filter(({ fields }) => !isComment(fields));
    const share = Math.max(support(pairs, below, 0), support(pairs, below, 1));
    const outweighs = !best || share > best.support ||
      (share === best.support && isComment(best.row.fields));
    if (outweighs) best = { row, support: share };
  }
  return best;
}

/** The first row that is as wide as the table: its header, or its first row of numbers. */
export function firstFullRow(sample: readonly SampleRow[]): SampleRow | undefined {
  const rows = sample.filter(({ fields }) => !isComment(fields));
  const widths = [...Map.groupBy(rows, filled)];
  const [usual] = widths.sort((a, b) => b[1].length - a[1].length || b[0] - a[0])[0] ?? [0];
  let first = rows.findIndex((row) => filled(row) >= usual);
  if (first < 0 || !holdsData(rows[first])) return rows[first];
  // A row of data, or a header, may well end before the others do.
  const isShort = (row?: SampleRow) =>
    row &&
    (holdsData(row) ? startsAlike(row, rows[first]) : filled(row) === usual - 1 && usual > 2);
  while (holdsData(rows[first]) && isShort(rows[first - 1])) first--;
  return rows[first];
}

function startsAlike(short: SampleRow, full: SampleRow): boolean {
  return short.fields.every((field, i) =>
    isMissing(field) || isCoordinate(field) === isCoordinate(full.fields[i])
  );
}

/** Whether a row is data: it has numbers, and no word above a column of numbers. */
function isData(row: SampleRow, below: readonly SampleRow[]): boolean {
  const data = below.filter(holdsData);
  return holdsData(row) &&
    !(data.length > 0 &&
      row.fields.some((field, i) =>
        !/\d/.test(field) && !isMissing(field) && data.every(({ fields }) => isNumber(fields[i]))
      ));
}

export function headerOf(sample: readonly SampleRow[], options: TableOptions): Header {
  const named = options.header === undefined ? namedHeader(sample, options)?.row : undefined;
  const row = typeof options.header === "number"
    ? sample.find(({ line }) => line === options.header)
    : named ?? firstFullRow(sample);
  if (!row) {
    throw typeof options.header === "number"
      ? coded(
        "not-found",
        new RangeError(`line ${options.header} is blank or missing. Check the option header`),
      )
      : coded("empty-file", new RangeError("it has no rows"));
  }
  const below = sample.filter(({ line }) => line > row.line);
  const data = below.filter(holdsData);
  if (options.header === false || (options.header === undefined && !named && isData(row, below))) {
    const alike = data.filter(({ fields }) => fields.length === data[0].fields.length);
    const length = Math.max(filled(row), ...alike.map(filled));
    return { names: Array.from({ length }, (_, i) => `column ${i}`), line: false, from: row.line };
  }
  const names = namesIn(row, sample.slice(0, sample.indexOf(row)).slice(-2), data);
  if (options.rowNames ?? hasRowNames(row, names, data.length > 0 ? data : below, options)) {
    if (names[0] !== "") names.unshift("");
  }
  // A column may lack a name, so long as the header has a field for it.
  const sameLength = data.filter(({ fields }) => fields.length === row.fields.length);
  const width = Math.max(0, ...sameLength.map(filled));
  while (names.length < width) names.push("");
  return { names, line: row.line, from: row.line + row.fields.join("").split("\n").length };
}

/** In a header of two rows, such as "Position" over x and y, the upper one names the other columns. */
function namesIn(
  row: SampleRow,
  above: readonly SampleRow[],
  data: readonly SampleRow[],
): string[] {
  const longest = Math.max(0, ...data.map(({ fields }) => fields.length));
  const used = (fields: readonly string[]) => fields.filter((field) => field.trim() !== "").length;
  const [upper = []] = above.filter((other) => !holdsData(other)).map(({ fields }) => fields)
    .filter(({ length }) => length >= row.fields.length && length <= longest)
    .filter((fields) => used(fields) >= 2 && !isComment(fields))
    .sort((a, b) => used(b) - used(a));
  const names = Array.from({ length: Math.max(upper.length, row.fields.length) }, (_, i) => {
    const own = (row.fields[i] ?? "").trim();
    if (own === "" && data.some(({ fields }) => fields[i]?.trim())) return upper[i]?.trim() ?? "";
    return unguarded(i === 0 ? own.replace(/^(#|ï»¿)\s*(?=\S)/, "") : own);
  });
  return names.slice(0, names.findLastIndex((name) => name !== "") + 1);
}

/** R's write.table leaves the column of row names out of the header, so every name is one off. */
function hasRowNames(
  header: SampleRow,
  names: readonly string[],
  rows: readonly SampleRow[],
  options: TableOptions,
): boolean {
  const width = names.length;
  if (rows.length === 0 || names[0] === "") return false;
  if (!rows.every((row) => row.fields.length > width && filled(row) <= width + 1)) return false;
  const lastIsUsed = rows.some((row) => filled(row) > width);
  const headerIsShort = header.fields.length === width;
  if (!lastIsUsed && !headerIsShort) return false;

  const firsts = rows.map(({ fields }) => fields[0]);
  // R puts quotes round row names, but not round numbers.
  const areQuoted = rows.every(({ text = "" }) =>
    /^"[^"]*".*[^\w".][-\d]/.test(text.slice(0, 999))
  );
  const areWhole = firsts.every((name) => /^\d+$/.test(name));
  const rise = areWhole && firsts.every((name, i) => i === 0 || +name > +firsts[i - 1]);
  const areDistinct = new Set(firsts).size === firsts.length;
  const areNames = !firsts.some(isNumber) ||
    (areDistinct && (areQuoted || rise || (areWhole && !header.text?.includes(","))));
  if (!areNames) return false;
  if (lastIsUsed && headerIsShort) return true;

  // Either a separator ends each row, or the last column is empty; or else it lacks a name.
  const pairs = axesIn(names, options);
  const [asWritten, shifted] = [0, 1].map((shift) => support(pairs, rows, shift));
  if (asWritten !== shifted) return shifted > asWritten;
  if (areQuoted && areWhole && headerIsShort) return true;
  const count = rise && rows.length >= 3 && +firsts[0] <= 1 && +firsts.at(-1)! <= rows.length;
  if (namesLabel(names[0]) || !(count || (lastIsUsed && rise))) return false;
  throw coded(
    "ambiguous-file",
    new RangeError(
      `the rows below line ${header.line} have one more field than it has names, which could ` +
        "be the first, as R's row names are, or the last. Set the option rowNames to true or false",
    ),
  );
}
