// Writes plain rows, or the rows of several results, as one table.
import { coded } from "../value/error.ts";
import { shown } from "../value/format.ts";
import { type Row, type Value, viewOf } from "../value/kind.ts";
import { toRows } from "../value/to_rows.ts";
import { toCsv } from "./table/csv.ts";
import { writeFile } from "./write_file.ts";

/** `items` is a list of rows and results, or a record of results by name. */
export async function writeRows(action: string, items: object, path: string | URL): Promise<void> {
  const isList = Array.isArray(items);
  const parts = Object.entries(items).map(([key, item]) => {
    const label = isList ? Number(key) + 1 : key;
    return { label, rows: viewOf(item) ? toRows(item as Value) : [plainRow(action, label, item)] };
  });
  // Where each item of a list is one row, their order tells them apart.
  const needsLabel = !isList || parts.some(({ rows }) => rows.length !== 1);
  const isTaken = (name: string) => parts.some(({ rows }) => rows.some((row) => name in row));
  let name = "result";
  while (needsLabel && isTaken(name)) name += "_";
  const rows = parts.flatMap(({ label, rows }) =>
    needsLabel ? rows.map((row) => ({ [name]: label, ...row })) : rows
  );
  await writeFile(path, toCsv(rows));
}

function plainRow(action: string, label: string | number, item: unknown): Row {
  const refusal = (fault: string) =>
    coded("bad-argument", new TypeError(`Cannot ${action}: item ${label} ${fault}`));
  if (typeof item !== "object" || item === null || Symbol.iterator in item) {
    throw refusal(`is ${shown(item)}. Give results, or rows such as { site: "A", p: 0.03 }`);
  }
  if (item instanceof Promise) throw refusal("is a promise. Await it first");
  for (const [name, cell] of Object.entries(item)) {
    if (Object(cell) !== cell || cell instanceof Date) continue;
    throw refusal(`has ${shown(cell)} under ${shown(name)}. A cell holds one number or text`);
  }
  return item as Row;
}
