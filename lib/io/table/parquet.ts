// Parquet, by hyparquet. Only the columns that are needed are read from the file.
import { brotliDecompressSync, crc32, gunzipSync, zstdDecompressSync } from "node:zlib";
import type * as Hyparquet from "npm:hyparquet@1.35.0";
import type * as Pages from "npm:hyparquet@1.35.0/src/column.js";
import type * as Codecs from "npm:hyparquet-compressors@1.1.2";
import type { Column } from "../../pattern/pattern.ts";
import type { File } from "../file.ts";
import { unsupported } from "../format.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { importOnDemand } from "../on_demand.ts";
import type { ReadPatternOptions } from "../options.ts";
import { candidates } from "./coordinate_names.ts";
import { damaged, unlessDamaged } from "./damaged.ts";
import { columnFrom, neededColumns } from "./stored.ts";
import { storedTable, type Table } from "./table.ts";

const FORMAT = "Parquet file";

export async function parquetTable(source: File, options: ReadPatternOptions): Promise<Table> {
  const library = await importOnDemand<typeof Hyparquet>("npm:hyparquet@1.35.0");
  const { parquetHeader } = await importOnDemand<typeof Pages>(
    "npm:hyparquet@1.35.0/src/column.js",
  );
  const file = {
    byteLength: source.size,
    slice(start: number, end = source.size) {
      const part = source.part(start, end - start);
      return (part.length === part.buffer.byteLength ? part : part.slice()).buffer as ArrayBuffer;
    },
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
    for (const chunk of chunks) checkPages(source, chunk, count, parquetHeader);
    const compressors = await compressorsFor(chunks);
    const settings = { file, metadata, compressors, parsers: { stringFromBytes } };
    const columns: Column[] = [];
    for (const name of header) {
      const parts: Hyparquet.ColumnData[] = [];
      const onChunk = (part: Hyparquet.ColumnData) => void parts.push(part);
      await library.parquetRead({ ...settings, columns: [name], onChunk });
      const values = parts.sort((a, b) => a.rowStart - b.rowStart).map((part) => part.columnData);
      if (values.reduce((total, { length }) => total + length, 0) !== count) throw damaged(FORMAT);
      columns.push(columnFrom(values, count));
    }
    return storedTable(header, columns, count);
  });
}

const utf8 = new TextDecoder();

/** A million short identifiers cost more in calls to a decoder than in decoding. */
function stringFromBytes(bytes: Uint8Array): string {
  let bits = bytes.length > 64 ? 128 : 0;
  for (let i = 0; i < bytes.length && bits < 128; i++) bits |= bytes[i];
  return bits < 128 ? Reflect.apply(String.fromCharCode, null, bytes) : utf8.decode(bytes);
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

/** The library believes the header of each page, and a damaged one can keep it busy for ever. */
function checkPages(
  source: File,
  chunk: Hyparquet.ColumnMetaData,
  rows: number,
  headerAt: typeof Pages.parquetHeader,
): void {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = source.part(start, Number(chunk.total_compressed_size));
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  const within = (value: number | undefined, most: number) => value! >= 0 && value! <= most;
  for (let left = Number(chunk.num_values); left > 0;) {
    const page = headerAt(reader);
    const { compressed_page_size: size, data_page_header_v2: levels, crc } = page;
    const data = levels ?? page.data_page_header;
    const body = bytes.subarray(reader.offset, reader.offset += size);
    const isSound = body.length === size &&
      within(page.uncompressed_page_size, LIMITS["bytes after decompression"]) &&
      (data
        ? within(data.num_values, Math.min(left, rows))
        : within(page.dictionary_page_header?.num_values, 8 * page.uncompressed_page_size)) &&
      (!levels || within(levels.num_nulls, levels.num_values) &&
          within(levels.repetition_levels_byte_length, size) &&
          within(levels.definition_levels_byte_length, size)) &&
      (crc === undefined || crc >>> 0 === crc32(body));
    if (!isSound) throw damaged(FORMAT);
    left -= data?.num_values ?? 0;
  }
}

/** hyparquet itself knows only Snappy. The runtime's own codecs are fast, and check their input. */
async function compressorsFor(
  chunks: readonly Hyparquet.ColumnMetaData[],
): Promise<Hyparquet.Compressors> {
  const upTo = (size: number) => ({ maxOutputLength: Math.max(1, size) });
  const own: Hyparquet.Compressors = {
    GZIP: (page, size) => gunzipSync(page, upTo(size)),
    BROTLI: (page, size) => brotliDecompressSync(page, upTo(size)),
    ZSTD: (page, size) => zstdDecompressSync(page, upTo(size)),
  };
  if (chunks.some(({ codec }) => codec === "LZO")) {
    throw unsupported("compressed by LZO", "Write it again with Snappy or Zstandard");
  }
  if (!chunks.some(({ codec }) => codec.startsWith("LZ4"))) return own;
  const { compressors } = await importOnDemand<typeof Codecs>("npm:hyparquet-compressors@1.1.2");
  return { ...compressors, ...own };
}
