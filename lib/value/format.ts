/** A number to a few significant digits, with thousands separated. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || value === 0) return String(value);
  if (size < 1e-4 || size >= 1e15) return Number(value.toPrecision(digits)).toExponential();
  const rounded = size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return String(rounded).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** "1 point", "3,604 points". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${formatNumber(count, 15)} ${count === 1 ? noun : plural}`;
}

/** A share as a percentage. */
export function percent(share: number): string {
  return `${formatNumber(100 * share, 3)}%`;
}

/** A number and its unit, if it has one. */
export function withUnit(value: number, unit: string | undefined): string {
  return unit ? `${formatNumber(value)} ${unit}` : formatNumber(value);
}

/** The first few items, and how many more there are. */
export function listed(items: readonly (string | number)[], most = 8): string {
  return items.slice(0, most).join(", ") +
    (items.length > most ? ` and ${formatNumber(items.length - most, 15)} more` : "");
}

/** Text with its control characters spelt out, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** A short description of whatever a user passed, for an error message. */
export function shown(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise (is an await missing?)";
  if (Array.isArray(value)) {
    return `[${listed(value.slice(0, 5).map((item) => Array.isArray(item) ? "[…]" : shown(item)))}${
      value.length > 5 ? ", …" : ""
    }]`;
  }
  return "kind" in value ? `a value of kind ${shown(value.kind)}` : "an object";
}

/** Rows as the lines of a table, with a header. A long table loses its end. */
export function tabulated(rows: readonly Readonly<Record<string, unknown>>[], most = 40): string[] {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const text = (cell: unknown) =>
    typeof cell === "number" ? formatNumber(cell) : printable(String(cell ?? ""));
  const cells = [
    columns,
    ...rows.slice(0, most).map((row) => columns.map((column) => text(row[column]))),
  ];
  const widths = columns.map((_, k) => Math.max(...cells.map((line) => line[k].length)));
  const lines = cells.map((line) =>
    line.map((cell, k) => cell.padEnd(widths[k])).join("  ").trimEnd()
  );
  return rows.length > most ? [...lines, `and ${counted(rows.length - most, "more row")}`] : lines;
}
