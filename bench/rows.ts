import type { BenchRow } from "./row.ts";

const folder = new URL("rows/", import.meta.url);
const files = Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
const topics = await Promise.all(files.map((name) => import(new URL(name, folder).href)));

/** Each file in rows/ exports one record of rows, whose name ends in "Rows". */
export const ROWS: Record<string, BenchRow> = Object.assign(
  {},
  ...topics.flatMap((topic) =>
    Object.keys(topic).filter((name) => name.endsWith("Rows")).map((name) => topic[name])
  ),
);
