import { shown } from "../../value/format.ts";
import type { Records, TableOptions } from "../options.ts";
import { namesAxes } from "./axes.ts";
import { type RowVisitor, unguarded } from "./csv.ts";
import { type Decimal, isMissing, isNumber } from "./numbers.ts";

/** Rows of text under a header, from any kind of file. */
export interface Table {
  readonly header: readonly string[];
  /** No fewer than there are rows. */
  readonly capacity: number;
  /** What messages call a place in it. */
  readonly place: "line" | "row" | "record" | "feature";
  /** How it was read, for the user to check. */
  readonly choices: {
    encoding?: string;
    separator?: string;
    sheet?: string;
    header?: number | false;
    decimal?: Decimal;
  };
  /** The mark to assume where every number could be read either way. */
  readonly likelyDecimal?: Decimal;
  /** Visits the rows below the header that are not blank. */
  each(visit: RowVisitor): void;
}

/** A row near the top of a file. */
export interface SampleRow {
  readonly fields: readonly string[];
  readonly line: number;
}

export function isBlank(row: readonly string[]): boolean {
  return row.every((field) => field.trim() === "");
}

export function filled({ fields }: SampleRow): number {
  return fields.findLastIndex((field) => field.trim() !== "") + 1;
}

/** The header among the first rows, by the names of coordinates, with numbers somewhere below. */
export function namedHeader(
  sample: readonly SampleRow[],
  options: TableOptions,
): SampleRow | undefined {
  const named = sample.filter(({ fields }) => !fields.some(isNumber) || fields.length > 3).filter((
    { fields },
  ) => namesAxes(fields, options));
  const numbersBelow = (row: SampleRow) =>
    sample[sample.indexOf(row) + 1]?.fields.filter((field) => isNumber(field) || isMissing(field))
      .length >= 2;
  return named.find((row) => numbersBelow(row) && !isComment(row)) ?? named.find(numbersBelow) ??
    named[0];
}

export function isComment({ fields }: Pick<SampleRow, "fields">): boolean {
  return fields[0].startsWith("#");
}

/** The first row that is as wide as the table: its header, or its first row of numbers. */
export function firstFullRow(sample: readonly SampleRow[]): SampleRow | undefined {
  const rows = sample.filter((row) => !isComment(row));
  const widths = [...Map.groupBy(rows, filled)];
  const [usual] = widths.sort((a, b) => b[1].length - a[1].length || b[0] - a[0])[0] ?? [0];
  return rows.find((row) => filled(row) >= usual);
}

/** The names of the columns and the line of the header, which is false if there is none. */
export function headerOf(
  sample: readonly SampleRow[],
  options: TableOptions,
): { names: string[]; line: number | false; from: number } {
  const row = typeof options.header === "number"
    ? sample.find(({ line }) => line === options.header)
    : (options.header === false ? undefined : namedHeader(sample, options)) ?? firstFullRow(sample);
  if (!row) {
    throw new RangeError(
      typeof options.header === "number"
        ? `line ${options.header} is blank or missing. Check the option header`
        : "it has no rows",
    );
  }
  if (
    options.header === false ||
    (options.header === undefined && row.fields.filter(isNumber).length >= 2 &&
      !namesAxes(row.fields, options))
  ) {
    return {
      names: row.fields.slice(0, filled(row)).map((_, i) => `column ${i}`),
      line: false,
      from: row.line,
    };
  }
  const names = row.fields.slice(0, filled(row)).map((name, i) =>
    unguarded((i === 0 ? name.replace(/^(#|ï»¿)\s*(?=\S)/, "") : name).trim())
  );
  // R's write.table leaves the column of row names out of the header.
  const below = sample.filter(({ line }) => line > row.line);
  const firsts = below.map(({ fields }) => fields[0]);
  const areRowNames = firsts.every((name, i) =>
    /^\d+$/.test(name) ? +name > +(firsts[i - 1] ?? 0) : !isNumber(name)
  );
  if (below.length > 0 && below.every((data) => filled(data) === names.length + 1) && areRowNames) {
    names.unshift("");
  }
  return { names, line: row.line, from: row.line + 1 + row.fields.join("").split("\n").length - 1 };
}

/** Any cell as text. A number keeps every digit, and is written with the table's decimal mark. */
function cellText(cell: unknown): string {
  if (cell instanceof Date) {
    return Number.isNaN(+cell) ? "" : cell.toISOString().replace("T00:00:00.000Z", "");
  }
  return typeof cell === "object" && cell !== null ? JSON.stringify(cell) : String(cell ?? "");
}

/** A table of cells that are already in memory. `first` is the number of the first row. */
function memoryTable(
  header: readonly string[],
  rows: readonly (readonly unknown[])[],
  place: Table["place"],
  first: number,
): Table {
  return {
    header,
    capacity: rows.length,
    place,
    choices: {},
    each(visit) {
      rows.every((row, i) => {
        const fields = row.map(cellText);
        return (place === "row" && isBlank(fields)) || visit(fields, first + i) !== false;
      });
    },
  };
}

export function recordTable(records: Records, place: Table["place"] = "record"): Table {
  const names = new Set<string>();
  records.forEach((record, i) => {
    if (typeof record !== "object" || record === null) {
      throw new TypeError(`${place} ${i + 1} is ${shown(record)}, not an object`);
    }
    for (const name of Object.keys(record)) names.add(name);
  });
  const header = [...names];
  return memoryTable(
    header,
    records.map((record) => header.map((name) => Object.hasOwn(record, name) ? record[name] : "")),
    place,
    1,
  );
}

/** A table from rows of cells with perhaps a title above the header, as in a sheet. */
export function sheetTable(rows: readonly (readonly unknown[])[], options: TableOptions): Table {
  const { names, line, from } = headerOf(sampleOf(rows, options), options);
  return { ...memoryTable(names, rows.slice(from - 1), "row", from), choices: { header: line } };
}

export const SAMPLE_ROWS = 200;

export function sampleOf(
  rows: readonly (readonly unknown[])[],
  options: TableOptions,
): SampleRow[] {
  return rows.slice(0, SAMPLE_ROWS + (options.header || 0)).map((row, i) => ({
    fields: row.map(cellText),
    line: i + 1,
  })).filter(({ fields }) => !isBlank(fields));
}
