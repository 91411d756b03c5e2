import { createRandom } from "../../lib/numeric/random.ts";
import { mean } from "../../lib/numeric/summaries.ts";
import { readPattern } from "../../mod.ts";
import type { BenchRow } from "../row.ts";

/** A table shaped like a Xenium export. */
function cellTable(rows: number): string {
  const random = createRandom(1);
  const below = (limit: number) => Math.floor(random() * limit);
  const id = () => String.fromCharCode(...Array.from({ length: 8 }, () => 97 + below(16)));
  const lines = Array.from(
    { length: rows },
    () =>
      [
        `"${id()}-1"`,
        (random() * 8000).toFixed(6),
        (random() * 6000).toFixed(6),
        below(900),
        below(3),
        below(2),
        below(900),
        (random() * 400).toFixed(5),
        (random() * 90).toFixed(5),
      ].join(),
  );
  const header =
    "cell_id x_centroid y_centroid transcript_counts control_probe_counts control_codeword_counts total_counts cell_area nucleus_area";
  return `${header.split(" ").map((name) => `"${name}"`).join()}\n${lines.join("\n")}\n`;
}

/** The same table as Parquet, with Snappy compression, as Xenium writes it. */
async function parquetTable(rows: number): Promise<Uint8Array> {
  const { parquetWriteBuffer } = await import("npm:hyparquet-writer@0.17.0");
  const { x, y, columns } = await readPattern(cellTable(rows));
  const columnData = Object.entries({ x_centroid: x, y_centroid: y, ...columns })
    .map(([name, data]) => ({
      name,
      data: name.endsWith("counts") ? Int32Array.from(data as Float64Array) : data as Float64Array,
    }));
  return new Uint8Array(parquetWriteBuffer({ columnData }));
}

function readRow(
  title: string,
  rows: number,
  baseline: BenchRow["baseline"],
  ending: "csv" | "parquet" = "csv",
): BenchRow {
  const path = (scratch: string) => `${scratch}/cells-${rows}.${ending}`;
  return {
    title,
    baseline,
    prepare: async (scratch) =>
      ending === "csv"
        ? await Deno.writeTextFile(path(scratch), cellTable(rows))
        : await Deno.writeFile(path(scratch), await parquetTable(rows)),
    load: (scratch) =>
      Promise.resolve(() => async () => {
        const { x, y } = await readPattern(path(scratch));
        return [x.length, mean(x), mean(y)];
      }),
    tolerance: baseline && [{}, { relative: 1e-9 }, { relative: 1e-9 }],
  };
}

export const readRows: Record<string, BenchRow> = {
  "read": readRow("Read 1,000,000 cells, 9 columns", 1e6, { r: "read_cells" }),
  "read-parquet": readRow(
    "Read the same from Parquet, against CSV",
    1e6,
    { row: "read" },
    "parquet",
  ),
  "read-tenth": readRow("Read 100,000 cells, 9 columns", 1e5, undefined),
};
