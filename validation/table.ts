import type { Row } from "../mod.ts";

/** Prints rows as a table in Markdown, as docs/validation.md holds them. */
export function printTable(rows: readonly Row[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [
    columns,
    columns.map(() => "---"),
    ...rows.map((row) => columns.map((name) => row[name] ?? "")),
  ];
  console.log(lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
}
