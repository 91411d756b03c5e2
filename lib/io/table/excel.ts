import readWorkbook from "npm:read-excel-file@9.3.17/universal";
import { suggest } from "../../value/check.ts";
import { listed, shown } from "../../value/format.ts";
import { decodeText } from "../decode.ts";
import { unzipped } from "../file.ts";
import { checkLimit } from "../limits.ts";
import type { TableOptions } from "../options.ts";
import { namedHeader, sampleOf, sheetTable, type Table } from "./table.ts";

/** The sheet that the user named, or else the only one that has coordinates. */
export async function excelTable(bytes: Uint8Array, options: TableOptions): Promise<Table> {
  checkSize(bytes);
  const sheets = await readWorkbook(bytes.slice().buffer, { trim: false });
  const names = sheets.map(({ sheet }) => sheet);
  const withData = sheets.filter(({ data }) => data.length > 0);
  const withAxes = withData.filter(({ data }) => namedHeader(sampleOf(data, options), options));
  const found = options.sheet === undefined
    ? (withAxes.length > 0 ? withAxes : withData)
    : sheets.filter(({ sheet }) => sheet === options.sheet);
  if (found.length === 1) {
    const table = sheetTable(found[0].data, options);
    return { ...table, choices: { ...table.choices, sheet: found[0].sheet } };
  }
  if (options.sheet !== undefined) {
    throw new RangeError(
      `there is no sheet ${shown(options.sheet)}. ${suggest(options.sheet, names)}`,
    );
  }
  throw new RangeError(
    found.length === 0 ? "the workbook is empty" : "several sheets could hold the data: " +
      `${listed(found.map(({ sheet }) => shown(sheet)))}. Name one with the option sheet`,
  );
}

/** The library fills every cell up to the last one named, however few of them are in the file. */
function checkSize(bytes: Uint8Array): void {
  for (const [name, xml] of unzipped(bytes, (name) => name.endsWith(".xml"))) {
    checkLimit("bytes of JSON, WKT or workbook XML", xml.length);
    if (!name.includes("worksheets/")) continue;
    let columns = 0;
    let rows = 0;
    for (const [, letters, row] of decodeText(xml).matchAll(/\br=["']([A-Z]*)(\d+)["']/g)) {
      columns = Math.max(
        columns,
        [...letters].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0),
      );
      rows = Math.max(rows, Number(row));
    }
    checkLimit("cells in a table", Math.max(1, columns) * rows);
  }
}
