// Judges a row that has fewer or more fields than the header: has a field slid out of its column?
import { coded } from "../../value/error.ts";
import { isCoordinate } from "./angles.ts";
import { type Cell, isMissing } from "./numbers.ts";
import { firstRows, isBlank, isComment, type Table } from "./table.ts";

/** Throws if a row's fields have slid, and says whether they may have. */
export type RaggedJudge = (row: readonly Cell[], line: number) => boolean;

/** What the whole rows have in a column. */
interface Holding {
  numbers: boolean;
  text: boolean;
}

export function raggedJudge(table: Table, coordinates: readonly number[]): RaggedJudge {
  const { header, place } = table;
  const width = header.length;
  const last = Math.max(-1, ...coordinates);
  let sample: { holdings: Holding[]; usual: number } | undefined;
  const refusal = (row: readonly Cell[], line: number, remedy: string) =>
    coded(
      "ragged-row",
      new RangeError(
        `${place} ${line} has ${row.length} fields, but the header has ${width}. ${remedy}`,
      ),
    );
  return (row, line) => {
    if (isComment(row) && !coordinates.some((column) => isCoordinate(row[column]))) return false;
    const { holdings, usual } = sample ??= sampleOf(table, coordinates);
    /** Whether the cells from `from` on would suit the columns that lie `shift` further right. */
    const suit = (from: number, shift: number) =>
      row.slice(from, width).every((cell, i) =>
        isMissing(cell) || holdings[from + i + shift][isCoordinate(cell) ? "numbers" : "text"]
      );
    if (row.length > width) {
      // A separator too many pushes a field into the last column, which is often an empty one.
      const isPushed = row.length > usual && last < width - 1 && usual >= width &&
        !suit(last + 1, 0);
      if (isBlank(row.slice(width)) && !isPushed) return false;
      throw refusal(
        row,
        line,
        "Put quotes round text or decimals that hold the separator, or set the option separator " +
          "or rowNames",
      );
    }
    if (last < 0 || !coordinates.every((column) => isCoordinate(row[column]))) return false;
    // Had a field before the last coordinate been left out, all from there on would be too far left.
    const shifts = Array.from({ length: Math.min(width - row.length, 20) }, (_, k) => k + 1);
    if (!shifts.some((shift) => suit(last, shift))) return false;
    const isSpaced = table.choices.separator === " ";
    if (!isSpaced && !contradicts(row, holdings)) return true;
    throw refusal(
      row,
      line,
      `It is not clear which is missing. Write NA in its place${
        isSpaced ? ", or save the file as CSV" : ""
      }`,
    );
  };
}

/** Whether a row has a number in a column of text, or text in a column of numbers. */
function contradicts(row: readonly Cell[], holdings: readonly Holding[]): boolean {
  return row.some((cell, column) => {
    const { numbers, text } = holdings[column];
    return !isMissing(cell) && numbers !== text && numbers !== isCoordinate(cell);
  });
}

function sampleOf(
  table: Table,
  coordinates: readonly number[],
): { holdings: Holding[]; usual: number } {
  const rows = firstRows(table).filter((row) => coordinates.every((i) => isCoordinate(row[i])));
  const byLength = [...Map.groupBy(rows, ({ length }) => length)];
  const [usual] = byLength.sort((a, b) => b[1].length - a[1].length || a[0] - b[0])[0] ?? [0];
  const width = table.header.length;
  const whole = rows.filter(({ length }) => length === Math.max(width, usual));
  const holdings = table.header.map((_, column) => {
    const cells = whole.map((row) => row[column]).filter((cell) => !isMissing(cell));
    // With no whole row to go by, any column could hold anything.
    return {
      numbers: whole.length === 0 || cells.some(isCoordinate),
      text: whole.length === 0 || !cells.every(isCoordinate),
    };
  });
  return { holdings, usual };
}
