// The compressions that the GDAL we run was built without: LERC, Zstandard and JPEG. GDAL still
// reads all else about such a file, once it has been told that the compression is one it knows.
import { inflateSync, zstdDecompressSync } from "node:zlib";
import { coded, codeOf } from "../../value/error.ts";
import { unsupported } from "../format.ts";
import type { Gdal } from "../gdal/module.ts";
import { type Readable, Session } from "../gdal/session.ts";
import { checkLimit } from "../limits.ts";
import { importOnDemand } from "../on_demand.ts";
import type { Block } from "./raster_file.ts";
import { type Directory, directoryOf, TAG, withCompression } from "./tiff_directory.ts";

const DEFLATE = 8;
const JPEG = 7;
const LERC = 34887;
const ZSTANDARD = 50000;
const NOT_READ: Readonly<Record<number, string>> = {
  6: "old-style JPEG",
  33003: "JPEG 2000",
  33005: "JPEG 2000",
  34712: "JPEG 2000",
  34925: "LZMA",
  50001: "WebP",
  50002: "JPEG XL",
  52546: "JPEG XL",
};

/** The cells of a strip or tile. `sample` is the band's place among the `samples` of each pixel. */
type Decoder = (bytes: Uint8Array, tile: Tile) => ArrayLike<number>;

interface Tile {
  readonly width: number;
  readonly height: number;
  readonly sample: number;
  readonly samples: number;
}

export interface OwnCodec {
  /** The file as GDAL will open it. Its cells must not be read through GDAL. */
  readonly disguised: Readable;
  /** The cells of a block whose rows count from the top. Those of absent tiles are `absent`. */
  cells(band: number, block: Block, absent: number): Float64Array;
}

/** Undefined if GDAL can read the file by itself. */
export async function ownCodec(file: Readable, gdal: Gdal): Promise<OwnCodec | undefined> {
  const directory = directoryOf(file);
  const compression = directory.value(TAG.compression, 1);
  if (NOT_READ[compression]) {
    throw unsupported(
      `a TIFF compressed by ${NOT_READ[compression]}`,
      "Convert it, for instance with: gdal_translate -co COMPRESS=DEFLATE FILE out.tif",
    );
  }
  if (![JPEG, LERC, ZSTANDARD].includes(compression)) return undefined;
  // Overviews share the compression, and GDAL looks at them all on its way to the mask.
  const images = [directory];
  for (let next; images.length < 64 && (next = images.at(-1)!.next());) images.push(next);
  const alike = images.filter(({ value }) => value(TAG.compression, 1) === compression);
  const decode = compression === LERC
    ? await lercDecoder()
    : compression === JPEG
    ? jpegDecoder(directory, gdal)
    : zstandardDecoder(directory);
  return {
    disguised: withCompression(file, alike, DEFLATE),
    cells(band, block, absent) {
      try {
        return gathered(file, directory, decode, band, block, absent);
      } catch (cause) {
        throw ["too-large", "damaged-file"].includes(`${codeOf(cause)}`)
          ? cause
          : damaged("its cells cannot be unpacked", cause);
      }
    },
  };
}

function damaged(fault: string, cause?: unknown): Error {
  return coded(
    "damaged-file",
    new Error(`it is damaged or cut short (${fault}). Export it again`, { cause }),
  );
}

function gathered(
  file: Readable,
  { value }: Directory,
  decode: Decoder,
  band: number,
  { column, row, nx, ny }: Block,
  absent: number,
): Float64Array {
  const [columns, rows] = [value(TAG.width, 0), value(TAG.height, 0)];
  const isTiled = value(TAG.tileWidth, 0) > 0;
  const width = isTiled ? value(TAG.tileWidth, 0) : columns;
  const height = isTiled ? value(TAG.tileHeight, 0) : Math.min(rows, value(TAG.rowsPerStrip, rows));
  const areBandsApart = value(TAG.planarConfiguration, 1) === 2;
  const [sample, samples] = areBandsApart ? [0, 1] : [band - 1, value(TAG.samplesPerPixel, 1)];
  checkLimit("cells in a raster", width * height * samples);
  const across = Math.ceil(columns / width);
  const first = areBandsApart ? (band - 1) * across * Math.ceil(rows / height) : 0;
  const out = new Float64Array(nx * ny).fill(absent);
  for (let top = row - row % height; top < row + ny; top += height) {
    for (let left = column - column % width; left < column + nx; left += width) {
      const index = first + top / height * across + left / width;
      const start = value(isTiled ? TAG.tileOffsets : TAG.stripOffsets, NaN, index);
      const length = value(isTiled ? TAG.tileLengths : TAG.stripLengths, NaN, index);
      if (length === 0) continue;
      if (!(start + length <= file.size)) throw damaged("a tile lies beyond the end");
      const tile = {
        width,
        height: isTiled ? height : Math.min(height, rows - top),
        sample,
        samples,
      };
      const cells = decode(file.part(start, length), tile);
      if (cells.length < width * tile.height) throw damaged("a tile has too few cells");
      for (let j = Math.max(row, top); j < Math.min(row + ny, top + height); j++) {
        for (let i = Math.max(column, left); i < Math.min(column + nx, left + width); i++) {
          out[(j - row) * nx + i - column] = cells[(j - top) * width + i - left];
        }
      }
    }
  }
  return out;
}

interface Lerc {
  decode(buffer: ArrayBuffer, options: object): {
    width: number;
    pixels: ArrayLike<number>[];
    mask: Uint8Array | null;
    bandMasks?: Uint8Array[];
  };
}

/** LERC keeps missing cells in a mask of its own, and may be wrapped in a second compression. */
async function lercDecoder(): Promise<Decoder> {
  const { default: lerc } = await importOnDemand<{ default: Lerc }>("npm:lerc@3.0.0");
  return (packed, { width, height, sample, samples }) => {
    const limit = { maxOutputLength: 16 * width * height * samples + 4096 };
    const bytes = packed[0] === 0x28
      ? zstdDecompressSync(packed, limit)
      : packed[0] === 0x78
      ? inflateSync(packed, limit)
      : packed;
    checkLerc(bytes, width, height, samples);
    const found = lerc.decode(new Uint8Array(bytes).buffer, { returnPixelInterleavedDims: true });
    const isBanded = found.pixels.length > 1;
    const pixels = found.pixels[isBanded ? sample : 0];
    const mask = found.bandMasks?.[sample] ?? found.mask;
    return new Float64Array(width * height).map((_, i) =>
      mask && !mask[i] ? NaN : pixels[isBanded ? i : i * samples + sample]
    );
  };
}

/** The library believes the sizes in a header, and does not look at the checksum. */
function checkLerc(bytes: Uint8Array, width: number, height: number, samples: number): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (index: number) => view.getUint32(6 + 4 * index, true);
  const hasDepth = word(0) >= 4;
  const end = word(hasDepth ? 7 : 6);
  if (word(0) < 3 || word(2) !== height || word(3) !== width || (hasDepth && word(4) > samples)) {
    throw damaged("a LERC header does not fit its tile");
  }
  // Fletcher's checksum, over pairs of bytes.
  let low = 0;
  let high = 0;
  for (let at = 14; at < end; at += 2) {
    low = (low + (view.getUint8(at) << 8) + (at + 1 < end ? bytes[at + 1] : 0)) % 0xffff;
    high = (high + low) % 0xffff;
  }
  if ((word(1) & 0xffff) % 0xffff !== low || (word(1) >>> 16) % 0xffff !== high) {
    throw damaged("a LERC tile does not match its checksum");
  }
}

/** A tile is a JPEG image, once it has the tables that all tiles share. */
function jpegDecoder(directory: Directory, gdal: Gdal): Decoder {
  const tables = directory.bytes(TAG.jpegTables);
  return (bytes, { sample }) =>
    Session.run(gdal, (session) => {
      const whole = tables.length > 4
        ? new Uint8Array([...tables.subarray(0, -2), ...bytes.subarray(2)])
        : bytes;
      session.mount("tile.jpg", whole);
      const image = session.open(session.path("tile.jpg"), "raster", "JPEG");
      return session.translateRaster(image, "tile.raw", ["-of", "ENVI", "-b", `${sample + 1}`]);
    });
}

/** By the tags SampleFormat and BitsPerSample. */
const NUMBER_TYPES = {
  "1:8": Uint8Array,
  "1:16": Uint16Array,
  "1:32": Uint32Array,
  "2:8": Int8Array,
  "2:16": Int16Array,
  "2:32": Int32Array,
  "3:16": Float16Array,
  "3:32": Float32Array,
  "3:64": Float64Array,
};

function zstandardDecoder({ value, isLittleEndian }: Directory): Decoder {
  const bits = value(TAG.bitsPerSample, 1);
  const Numbers = NUMBER_TYPES[`${value(TAG.sampleFormat, 1)}:${bits}` as "1:8"];
  if (!Numbers) {
    throw unsupported(
      `a TIFF of ${bits}-bit cells compressed by Zstandard`,
      "Convert it, for instance with: gdal_translate -co COMPRESS=DEFLATE FILE out.tif",
    );
  }
  const size = bits / 8;
  const predictor = value(TAG.predictor, 1);
  return (packed, { width, height, sample, samples }) => {
    const rowBytes = width * samples * size;
    const bytes = new Uint8Array(zstdDecompressSync(packed, { maxOutputLength: 2 ** 30 }));
    if (bytes.length < height * rowBytes) return [];
    for (let j = 0; j < height; j++) {
      const row = bytes.subarray(j * rowBytes, (j + 1) * rowBytes);
      if (predictor === 3) undoFloatPredictor(row, size, samples);
      else if (!isLittleEndian) {
        for (let at = 0; at < rowBytes; at += size) row.subarray(at, at + size).reverse();
      }
      if (predictor === 2) undoDifferences(row, size, samples);
    }
    const all = new Numbers(bytes.buffer, 0, width * height * samples);
    return samples === 1 ? all : all.filter((_, k) => k % samples === sample);
  };
}

/** Each word holds its difference from the same band's in the pixel before. Low bytes come first. */
function undoDifferences(row: Uint8Array, size: number, samples: number): void {
  const stride = size * samples;
  for (let at = stride; at < row.length; at += size) {
    for (let k = at, carry = 0; k < at + size; k++) {
      const sum = row[k] + row[k - stride] + carry;
      row[k] = sum;
      carry = sum >> 8;
    }
  }
}

/** TIFF Technical Note 3: a row holds all its highest bytes first, and so on, as differences. */
function undoFloatPredictor(row: Uint8Array, size: number, samples: number): void {
  undoDifferences(row, 1, samples);
  const planes = row.slice();
  const count = row.length / size;
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < size; k++) row[i * size + k] = planes[(size - 1 - k) * count + i];
  }
}
