// Turns the rows of a table into columns of numbers and of text.
import { take } from "../../numeric/summaries.ts";
import type { Column } from "../../pattern/pattern.ts";
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";
import { type Warning, warning } from "../../value/warning.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { isCoordinate, parseAngle } from "./angles.ts";
import { unguarded } from "./csv.ts";
import { findDecimal } from "./decimal.ts";
import { type Cell, type Decimal, isMissing, parseNumber } from "./numbers.ts";
import { raggedJudge } from "./ragged.ts";
import { isSummaryLabel, summaryRows } from "./summary_rows.ts";
import { isComment, type Table } from "./table.ts";

/** What the columns of a table must become. The rest are numbers if they can be, and else text. */
export interface ColumnPlan {
  /** Columns of x and of y in turn. A row in which one of these is missing is left out. */
  readonly coordinates: readonly number[];
  /** Whether the names of the coordinates say that they are degrees. */
  readonly degrees?: boolean;
  readonly text: readonly number[];
  readonly decimal?: Decimal;
}

/** Why a row was left out: it has no coordinates, only some of them, other words, or totals. */
export type Omission = "empty" | "incomplete" | "aside" | "summary";

export interface Columns {
  /** In the order of the header. */
  readonly columns: Column[];
  /** The line of each row. */
  readonly lines: Int32Array;
  /** The lines that were left out, in order. */
  readonly omitted: ReadonlyMap<number, Omission>;
  /** The lines that were short of a field, where that may have been any of several. */
  readonly short: readonly number[];
  /** The lines that were kept, although they are labelled like a summary. */
  readonly suspects?: readonly number[];
  /** Whether some coordinates were written as angles, which makes them degrees. */
  readonly hasAngles: boolean;
  readonly decimal?: Decimal;
}

export function readColumns(table: Table, plan: ColumnPlan): Columns {
  checkLimit("columns in a table", table.header.length);
  if (table.stored && plan.coordinates.every((i) => table.stored![i] instanceof Float64Array)) {
    return storedColumns(table, plan);
  }
  const capacity = rowCapacity(table);
  const decimal = plan.decimal ?? findDecimal(table, plan.coordinates, plan.text);
  const readWithout = (summaries: ReadonlySet<number>) => {
    const isText = table.header.map(() => false);
    for (const column of plan.text) if (column >= 0) isText[column] = true;
    const pass = (most: number) => readPass(table, { ...plan, decimal }, isText, summaries, most);
    // Most text shows in the first rows. Text further down costs one more pass.
    if (capacity > 1000) pass(1000);
    const first = pass(capacity);
    return first.settled ? first : pass(capacity);
  };
  const all = readWithout(new Set());
  if (plan.coordinates.length === 0) return all;
  const { summaries, suspects } = summaryRows(all.columns, plan.coordinates);
  const linesOf = (rows: readonly number[]) => rows.map((i) => all.lines[i]);
  // The labels of summaries may have made a column of numbers look like text.
  const points = summaries.length === 0 ? all : readWithout(new Set(linesOf(summaries)));
  return { ...points, suspects: linesOf(suspects) };
}

/** Blank lines do not count towards the limit, so near it the rows themselves are counted. */
function rowCapacity(table: Table): number {
  const width = table.header.length;
  if (table.capacity * width <= LIMITS["cells in a table"]) return table.capacity;
  let count = 0;
  table.each(() => checkLimit("cells in a table", ++count * width));
  return count;
}

/** Reads up to `most` rows, and marks in `isText` the columns that turn out not to be numbers. */
function readPass(
  table: Table,
  plan: ColumnPlan & { decimal: Decimal },
  isText: boolean[],
  summaries: ReadonlySet<number>,
  most: number,
): Columns & { settled: boolean } {
  const { header } = table;
  const { coordinates, decimal } = plan;
  const lines = new Int32Array(most);
  const omitted = new Map<number, Omission>();
  const short: number[] = [];
  const numbers = header.map((_, column) => isText[column] ? undefined : new Float64Array(most));
  const texts = header.map((_, column) => isText[column] ? [] as string[] : undefined);
  const known = header.map((_, column) => isText[column] ? new Map<Cell, string>() : undefined);
  const others = [...header.keys()].filter((column) => !coordinates.includes(column));
  const isCsv = table.choices.separator !== undefined;
  const mayHaveSlid = raggedJudge(table, coordinates);
  let count = 0;
  let settled = true;
  let hasAngles = false;
  table.each((row, line) => {
    if (summaries.size > 0 && summaries.has(line)) return void omitted.set(line, "summary");
    if (row.length !== header.length && mayHaveSlid(row, line)) short.push(line);
    for (let k = 0; k < coordinates.length; k++) {
      let value = parseNumber(row[coordinates[k]] ?? "", decimal);
      if (value === undefined) {
        value = angleIn(row, k, line, table, plan);
        hasAngles ||= !Number.isNaN(value);
      }
      if (Number.isNaN(value)) return void omitted.set(line, omissionOf(row, coordinates));
      numbers[coordinates[k]]![count] = value;
    }
    for (const column of others) {
      const field = row[column] ?? "";
      const values = numbers[column];
      if (!values) texts[column]!.push(shared(field, known[column]!, isCsv));
      else if (!isText[column]) {
        const value = parseNumber(field, decimal);
        if (value === undefined || (typeof field === "string" && isTag(field))) {
          [isText[column], settled] = [true, false];
        } else values[count] = value;
      }
    }
    lines[count++] = line;
    return count < most || most >= table.capacity;
  });
  const columns = numbers.map((values, column) =>
    values
      ? (count > 0.9 * most ? values.subarray(0, count) : values.slice(0, count))
      : texts[column]!
  );
  return { columns, lines: lines.subarray(0, count), omitted, short, hasAngles, decimal, settled };
}

/** A tag such as 007, or an identifier too long for a number, must keep its digits. */
function isTag(field: string): boolean {
  return (field[0] === "0" || field.length > 15) && /^(0\d+|-?\d{16,})$/.test(field);
}

/** The k-th coordinate of a row where that is no plain number: an angle, or NaN in a remark. */
function angleIn(
  row: readonly Cell[],
  k: number,
  line: number,
  { header, place }: Table,
  { coordinates, degrees = false, decimal }: ColumnPlan,
): number {
  const column = coordinates[k];
  const angle = parseAngle(String(row[column]), degrees);
  const axis = k % 2 === 0 ? "x" : "y";
  if (angle && (angle.axis ?? axis) === axis) return angle.degrees;
  if (!angle && isAside(row, header, coordinates)) return NaN;
  const fault = angle
    ? `is a ${axis === "x" ? "latitude" : "longitude"}. Correct it, or set the options x and y`
    : `is not a number with the decimal mark "${decimal}"${degrees ? ", nor an angle" : ""}. ` +
      "Correct it, or set the option decimal or header";
  throw coded(
    "not-a-number",
    new RangeError(
      `${place} ${line} has ${shown(row[column])} in the column ${shown(header[column])}, ` +
        `which ${fault}`,
    ),
  );
}

/** Whether a row is a comment, a footnote, a row of units or the header again. */
function isAside(
  row: readonly Cell[],
  header: readonly string[],
  coordinates: readonly number[],
): boolean {
  const fields = coordinates.map((column) => String(row[column] ?? ""));
  return isComment(row) ||
    isSummaryLabel(row[0]) && (coordinates.includes(0) || !fields.some(isCoordinate)) ||
    fields.every((field, i) => field.trim() === header[coordinates[i]] || !/\d/.test(field)) ||
    (fields.some(isMissing) && !fields.some(isCoordinate));
}

function omissionOf(row: readonly Cell[], coordinates: readonly number[]): Omission {
  const fields = coordinates.map((column) => row[column] ?? "");
  if (isComment(row) || isSummaryLabel(row[0])) return "aside";
  if (fields.some(isCoordinate)) return "incomplete";
  const saysSo = fields.every((field) => field !== "" && isMissing(field));
  return saysSo || row.every(isMissing) ? "empty" : "aside";
}

/** One string for each distinct text, as long as there are few: a million cells have twenty types. */
function shared(field: Cell, known: Map<Cell, string>, isCsv: boolean): string {
  let text = known.size < 5000 ? known.get(field) : undefined;
  if (text === undefined) {
    text = typeof field === "number" ? labelOf(field) : field.trim();
    if (isCsv) text = unguarded(text);
    // V8 keeps a whole piece of the file alive for the sake of a long slice of it, unless it is copied.
    if (text.length >= 13) text = JSON.parse(JSON.stringify(text)) as string;
    if (known.size < 5000) known.set(field, text);
  }
  return text;
}

function labelOf(value: number): string {
  return Number.isNaN(value) ? "" : String(value);
}

/** The values of a column as text. A missing number is empty. */
export function labelsOf(column: Column): readonly string[] {
  if (!(column instanceof Float64Array)) return column;
  const known = new Map<Cell, string>();
  return Array.from(column, (value) => shared(value, known, false));
}

/** The values of a column at the given rows. */
export function rowsOf(column: Column, rows: ArrayLike<number>): Column {
  return column instanceof Float64Array ? take(column, rows) : Array.from(rows, (i) => column[i]);
}

/** Columns that are stored as such need no parsing, only the rows without coordinates taken out. */
function storedColumns(table: Table, { coordinates, text }: ColumnPlan): Columns {
  const stored = table.stored!;
  const omitted = new Map<number, Omission>();
  const lines = new Int32Array(table.capacity);
  let count = 0;
  const axes = coordinates.map((column) => stored[column] as Float64Array);
  for (let i = 0; i < lines.length; i++) {
    let present = 0;
    for (const axis of axes) present += +Number.isFinite(axis[i]);
    if (present === axes.length) lines[count++] = i + 1;
    else omitted.set(i + 1, present > 0 ? "incomplete" : "empty");
  }
  const kept = lines.subarray(0, count);
  const rows = omitted.size > 0 && kept.map((line) => line - 1);
  const columns = stored.map((column) => rows ? rowsOf(column, rows) : column)
    .map((column, i) => text.includes(i) ? labelsOf(column) : column);
  return { columns, lines: kept, omitted, short: [], hasAngles: false };
}

/** Places in a table, as in "lines 4, 9". */
export function placesOf(lines: readonly number[], place: Table["place"]): string {
  return `${place}${lines.length > 1 ? "s" : ""} ${listed(lines, 20)}`;
}

/** The warning for rows that were left out. */
export function skippedWarning(
  skipped: readonly number[],
  place: Table["place"],
  why = "without coordinates",
): Warning | false {
  return skipped.length > 0 &&
    warning(
      "skipped-rows",
      `${counted(skipped.length, "row")} ${why} ${skipped.length === 1 ? "was" : "were"} ` +
        `left out: ${placesOf(skipped, place)}`,
    );
}
