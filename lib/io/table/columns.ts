import type { Column } from "../../pattern/pattern.ts";
import { counted, listed, shown } from "../../value/format.ts";
import { checkLimit } from "../limits.ts";
import { unguarded } from "./csv.ts";
import { type Decimal, decimalOf, isMissing, isNumber, parseNumber } from "./numbers.ts";
import { isComment, type Table } from "./table.ts";

/** What the columns of a table must become. The rest are numbers if they can be, and else text. */
export interface ColumnPlan {
  /** A row in which one of these is missing is left out. */
  readonly coordinates: readonly number[];
  readonly text: readonly number[];
  readonly decimal?: Decimal;
}

export interface Columns {
  /** In the order of the header. */
  readonly columns: Column[];
  /** The line of each row. */
  readonly lines: Int32Array;
  /** The lines that had no coordinates. */
  readonly skipped: number[];
  readonly decimal: Decimal;
}

export function readColumns(table: Table, plan: ColumnPlan): Columns {
  checkLimit("cells in a table", table.capacity * table.header.length);
  const decimal = plan.decimal ?? findDecimal(table, plan);
  const isText = table.header.map((_, column) => plan.text.includes(column));
  // Most text shows in the first rows. Text further down costs one more pass.
  readPass(table, plan, decimal, isText, 1000);
  const first = readPass(table, plan, decimal, isText, table.capacity);
  return first.settled ? first : readPass(table, plan, decimal, isText, table.capacity);
}

/** Reads up to `most` rows, and marks in `isText` the columns that turn out not to be numbers. */
function readPass(
  table: Table,
  { coordinates }: ColumnPlan,
  decimal: Decimal,
  isText: boolean[],
  most: number,
): Columns & { settled: boolean } {
  const { header, place } = table;
  const lines = new Int32Array(most);
  const skipped: number[] = [];
  const numbers = header.map((_, column) => isText[column] ? undefined : new Float64Array(most));
  const texts = header.map(() => [] as string[]);
  const known = header.map(() => new Map<string, string>());
  const others = [...header.keys()].filter((column) => !coordinates.includes(column));
  let count = 0;
  let settled = true;
  table.each((row, line) => {
    if (
      row.length > header.length && row.slice(header.length).some((field) => field.trim() !== "") &&
      !isComment({ fields: row })
    ) {
      throw new RangeError(
        `${place} ${line} has ${row.length} fields, but the header has ${header.length}. Put quotes round text or decimals that hold the separator, or set the option separator`,
      );
    }
    if (/^\s*(grand )?(total|sum|mean|average):?\s*$/i.test(row[0])) return void skipped.push(line);
    for (const column of coordinates) {
      const value = parseNumber(row[column] ?? "", decimal);
      if (value === undefined && !isAside(row, header, coordinates)) {
        throw new RangeError(
          `${place} ${line} has ${shown(row[column])} in the column ` +
            `${shown(header[column])}, which is not a number with the decimal mark ` +
            `"${decimal}". ` +
            "Correct it, or set the option decimal or header",
        );
      }
      if (value === undefined || Number.isNaN(value)) return void skipped.push(line);
      numbers[column]![count] = value;
    }
    for (const column of others) {
      const field = row[column] ?? "";
      const values = numbers[column];
      if (!values) texts[column].push(shared(field, known[column], place === "line"));
      else if (!isText[column]) {
        const value = parseNumber(field, decimal);
        // A tag such as 007, or an identifier too long for a number, must keep its digits.
        if (
          value === undefined ||
          ((field[0] === "0" || field.length > 15) && /^(0\d+|\d{16,})$/.test(field))
        ) [isText[column], settled] = [true, false];
        else values[count] = value;
      }
    }
    lines[count++] = line;
    return count < most;
  });
  const columns = numbers.map((values, column) =>
    values
      ? (count > 0.9 * most ? values.subarray(0, count) : values.slice(0, count))
      : texts[column]
  );
  return { columns, lines: lines.subarray(0, count), skipped, decimal, settled };
}

/** Whether a row is a comment, a footnote, a row of units or the header again. */
function isAside(
  row: readonly string[],
  header: readonly string[],
  coordinates: readonly number[],
): boolean {
  const fields = coordinates.map((column) => row[column] ?? "");
  return isComment({ fields: row }) ||
    fields.every((field, i) => field.trim() === header[coordinates[i]] || !/\d/.test(field)) ||
    (fields.some(isMissing) && !fields.some(isNumber));
}

/** One string for each distinct text, as long as there are few: a million cells have twenty types. */
function shared(field: string, known: Map<string, string>, isCsv: boolean): string {
  let text = known.size < 5000 ? known.get(field) : undefined;
  if (text === undefined) {
    text = isCsv ? unguarded(field.trim()) : field.trim();
    // V8 keeps a whole piece of the file alive for the sake of a long slice of it, unless it is copied.
    if (text.length >= 13) text = JSON.parse(JSON.stringify(text)) as string;
    if (known.size < 5000) known.set(field, text);
  }
  return text;
}

/** The first coordinate that can be read in only one way decides; failing that, any other number. */
function findDecimal(table: Table, { coordinates, text }: ColumnPlan): Decimal {
  let certain: Decimal | undefined;
  let hinted: Decimal | undefined;
  let doubt: { field: string; line: number } | undefined;
  let rows = 0;
  table.each((row, line) => {
    row.forEach((field, column) => {
      const isCoordinate = coordinates.includes(column);
      if (!isCoordinate && (hinted || rows > 1000 || text.includes(column))) return;
      const mark = decimalOf(field);
      if (mark === "either") {
        doubt ??= isCoordinate || !coordinates.length ? { field, line } : undefined;
      } else if (isCoordinate) certain ??= mark;
      else hinted = mark;
    });
    rows++;
    return !certain;
  });
  if (certain ?? hinted) return (certain ?? hinted)!;
  if (!doubt) return table.likelyDecimal ?? ".";
  if (doubt.field.includes(".")) return ".";
  if (table.likelyDecimal) return table.likelyDecimal;
  throw new RangeError(
    `${shown(doubt.field)} in ${table.place} ${doubt.line} could have a decimal comma or a ` +
      `thousands separator. Set the option decimal to "," or "."`,
  );
}

/** The warning for rows that were left out. */
export function skippedWarning(skipped: readonly number[], place: Table["place"]): string | false {
  return skipped.length > 0 &&
    `${counted(skipped.length, "row")} without coordinates ` +
      `${skipped.length === 1 ? "was" : "were"} left out: ` +
      `${place}${skipped.length > 1 ? "s" : ""} ${listed(skipped, 20)}`;
}
