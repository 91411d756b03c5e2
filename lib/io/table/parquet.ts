// Parquet, by hyparquet. Only the columns that are needed are read from the file.
import type * as Hyparquet from "npm:hyparquet@1.35.0";
import type * as Codecs from "npm:hyparquet-compressors@1.1.2";
import type { Column } from "../../pattern/pattern.ts";
import type { File } from "../file.ts";
import { unsupported } from "../format.ts";
import { checkLimit } from "../limits.ts";
import { importOnDemand } from "../on_demand.ts";
import type { ReadPatternOptions } from "../options.ts";
import { candidates } from "./coordinate_names.ts";
import { columnFrom, damaged, neededColumns, unlessDamaged } from "./stored.ts";
import { storedTable, type Table } from "./table.ts";

const FORMAT = "Parquet file";

export async function parquetTable(source: File, options: ReadPatternOptions): Promise<Table> {
  const library = await importOnDemand<typeof Hyparquet>("npm:hyparquet@1.35.0");
  const file = {
    byteLength: source.size,
    slice: (start: number, end = source.size) => source.part(start, end - start).slice().buffer,
  };
  return await unlessDamaged(FORMAT, async () => {
    const metadata = await library.parquetMetadataAsync(file, { geoparquet: false });
    // Lists and structures have no place in a table.
    const flat = library.parquetSchema(metadata).children
      .filter(({ children, element }) => !children.length && element.repetition_type !== "REPEATED")
      .map(({ element }) => element.name);
    const isMap = metadata.key_value_metadata?.some(({ key }) => key === "geo");
    if (isMap && options.x === undefined && candidates(flat).length === 0) {
      throw unsupported("GeoParquet", "Convert it to GeoPackage, or add columns of x and y");
    }
    const header = neededColumns(flat.filter((name) => !isMap || name !== "geometry"), options);
    const count = Number(metadata.num_rows);
    const chunks = checkedChunks(metadata, header, source.size);
    const compressors = await compressorsFor(chunks);
    const columns: Column[] = [];
    for (const name of header) {
      const parts: Hyparquet.ColumnData[] = [];
      const onChunk = (part: Hyparquet.ColumnData) => void parts.push(part);
      await library.parquetRead({ file, metadata, compressors, columns: [name], onChunk });
      const values = parts.sort((a, b) => a.rowStart - b.rowStart).map((part) => part.columnData);
      if (values.reduce((total, { length }) => total + length, 0) !== count) throw damaged(FORMAT);
      columns.push(columnFrom(values, count));
    }
    return storedTable(header, columns, count);
  });
}

/** The descriptions of the stretches to be read, once the sizes that they state are seen to be sound. */
function checkedChunks(
  metadata: Hyparquet.FileMetaData,
  header: readonly string[],
  size: number,
): Hyparquet.ColumnMetaData[] {
  const wanted = new Set(header);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map((c) => c.meta_data!))
    .filter(({ path_in_schema }) => wanted.has(path_in_schema[0]));
  const total = (sizes: bigint[]) => Number(sizes.reduce((a, b) => a + b, 0n));
  const rows = total(metadata.row_groups.map(({ num_rows }) => num_rows));
  const stored = total(chunks.map((chunk) => chunk.total_compressed_size));
  if (rows !== Number(metadata.num_rows) || rows < 0 || stored > size) throw damaged(FORMAT);
  checkLimit("columns in a table", header.length);
  checkLimit("cells in a table", rows * header.length);
  checkLimit("bytes after decompression", total(chunks.map((c) => c.total_uncompressed_size)));
  return chunks;
}

/** hyparquet itself knows only Snappy. */
async function compressorsFor(
  chunks: readonly Hyparquet.ColumnMetaData[],
): Promise<Hyparquet.Compressors | undefined> {
  if (chunks.every(({ codec }) => codec === "UNCOMPRESSED" || codec === "SNAPPY")) return undefined;
  return (await importOnDemand<typeof Codecs>("npm:hyparquet-compressors@1.1.2")).compressors;
}
