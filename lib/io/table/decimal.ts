// Finds the decimal mark of a table. Labels and notes have no say in it.
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import { type Cell, type Decimal, decimalOf, isMissing, isNumber } from "./numbers.ts";
import { namesLabel } from "./roles.ts";
import { firstRows, isComment, type Table } from "./table.ts";

/** The first coordinate that can be read in only one way decides. */
export function findDecimal(
  table: Table,
  coordinates: readonly number[],
  text: readonly number[],
): Decimal {
  let certain: Decimal | undefined;
  let doubt: { field: string; line: number } | undefined;
  let marked = 0;
  let small = 0;
  table.each((row, line) => {
    if (isComment(row)) return true;
    for (const column of coordinates) {
      const field = row[column] ?? "";
      const mark = decimalOf(field);
      if (mark === "either") {
        doubt ??= { field: field as string, line };
        marked++;
      } else if (mark) certain ??= mark;
      else if (doubt && typeof field === "string" && /^\s*-?\d{3}\s*$/.test(field)) small++;
    }
    return !certain;
  });
  if (certain) return certain;

  const { separator } = table.choices;
  const measured = markOfMeasurements(table, new Set([...coordinates, ...text]));
  if (!doubt) return measured ?? (separator === ";" ? "," : ".");
  const written = doubt.field.includes(".") ? "." : ",";
  if (measured === written || (written === "." && separator === ",")) return written;
  // Among numbers such as 987, and with always three digits after it, a point may part thousands.
  const isUsual = written === "." ? marked < 3 || small < 3 : separator === ";";
  if (measured === undefined && isUsual) return written;
  throw coded(
    "ambiguous-file",
    new RangeError(
      `${shown(doubt.field)} in ${table.place} ${doubt.line} could have a decimal ` +
        `${written === "." ? "point" : "comma"} or a thousands separator. Set the option ` +
        'decimal to "," or "."',
    ),
  );
}

/** The mark of the other columns that hold numbers throughout, if they all agree on one. */
function markOfMeasurements(table: Table, others: ReadonlySet<number>): Decimal | undefined {
  const rows = firstRows(table, 1000);
  const marks = new Set<Decimal | "either" | undefined>();
  table.header.forEach((name, column) => {
    if (others.has(column)) return;
    const cells: Cell[] = rows.map((row) => row[column] ?? "").filter((cell) => !isMissing(cell));
    const own = new Set(cells.map(decimalOf));
    const isMeasured = (own.has(".") || own.has(",")) &&
      cells.filter(isNumber).length >= 0.8 * cells.length && !namesLabel(name);
    if (isMeasured) own.forEach((mark) => marks.add(mark));
  });
  // A label such as "1,1" is more common than a decimal comma beside a decimal point.
  if (marks.has(".")) return marks.has(",") && table.choices.separator === ";" ? undefined : ".";
  return marks.has(",") ? "," : undefined;
}
