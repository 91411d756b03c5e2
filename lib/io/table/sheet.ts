// A table from rows of cells with perhaps a title above the header, as in a sheet of a workbook.
import type { TableOptions } from "../options.ts";
import { headerOf, type SampleRow } from "./header.ts";
import { cellOf, isBlank, SAMPLE_ROWS, type Table } from "./table.ts";

export type Sheet = readonly (readonly unknown[])[];

export function sheetTable(rows: Sheet, options: TableOptions): Table {
  const { names, line, from } = headerOf(sampleOf(rows, options), options);
  const start = line === false ? from - 1 : line;
  // Where all rows are equally long no cell can have slid, so one beyond the names is a note.
  const isGrid = rows.every(({ length }) => length === rows[0].length);
  const width = rows.slice(start).reduce(
    (most, row) => Math.max(most, row.findLastIndex((cell) => cellOf(cell) !== "") + 1),
    0,
  );
  return {
    header: isGrid && width > names.length
      ? Array.from({ length: width }, (_, i) => names[i] ?? "")
      : names,
    capacity: rows.length - start,
    place: "row",
    choices: { header: line },
    each(visit) {
      for (let i = start; i < rows.length; i++) {
        const cells = Array.from(rows[i], cellOf);
        if (!isBlank(cells) && visit(cells, i + 1) === false) return;
      }
    },
  };
}

/** The first rows that are not blank. */
export function sampleOf(rows: Sheet, options: TableOptions): SampleRow[] {
  const sample: SampleRow[] = [];
  for (let i = 0; i < rows.length && sample.length < SAMPLE_ROWS + (options.header || 0); i++) {
    const fields = Array.from(rows[i], (cell) => String(cellOf(cell)));
    if (!isBlank(fields)) sample.push({ fields, line: i + 1 });
  }
  return sample;
}
