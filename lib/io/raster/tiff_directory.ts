// The tags of the images in a TIFF or BigTIFF file.
import { coded } from "../../value/error.ts";
import type { Readable } from "../gdal/session.ts";

export const TAG = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripLengths: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileLengths: 325,
  sampleFormat: 339,
  jpegTables: 347,
} as const;

/** The bytes of a SHORT, a LONG and a LONG8. The other types that we read are single bytes. */
const SIZES: Readonly<Record<number, number>> = { 3: 2, 4: 4, 16: 8 };

export interface Directory {
  readonly isLittleEndian: boolean;
  /** Where each tag's values lie in the file, the bytes in each, and their number. */
  readonly entries: ReadonlyMap<number, { start: number; size: number; count: number }>;
  /** One of a tag's whole numbers, or `otherwise` if it has no such. */
  value(tag: number, otherwise: number, index?: number): number;
  bytes(tag: number): Uint8Array;
  /** The directory of the next image: an overview, a mask or another page. */
  next(): Directory | undefined;
}

/** The directory at an offset, or else the first. */
export function directoryOf(file: Readable, offset?: number): Directory {
  const isLittleEndian = file.part(0, 1)[0] === 0x49;
  const numberAt = (start: number, size: number) => {
    if (start + size > file.size) {
      throw coded("damaged-file", new RangeError("it is damaged or cut short. Export it again"));
    }
    const bytes = file.part(start, size);
    return (isLittleEndian ? bytes.toReversed() : bytes).reduce((sum, byte) => 256 * sum + byte, 0);
  };
  const isBig = numberAt(2, 2) === 43;
  const [word, countSize] = isBig ? [8, 8] : [4, 2];
  const first = offset ?? numberAt(word, word);
  const entries = new Map<number, { start: number; size: number; count: number }>();
  const tagCount = Math.min(4096, numberAt(first, countSize));
  for (let k = 0, at = first + countSize; k < tagCount; k++, at += 4 + 2 * word) {
    const size = SIZES[numberAt(at + 2, 2)] ?? 1;
    const count = numberAt(at + 4, word);
    // Values that fit in an entry lie there, in place of their offset.
    const start = size * count <= word ? at + 4 + word : numberAt(at + 4 + word, word);
    entries.set(numberAt(at, 2), { start, size, count });
  }
  return {
    isLittleEndian,
    entries,
    value(tag, otherwise, index = 0) {
      const { start = 0, size = 0, count = 0 } = entries.get(tag) ?? {};
      return index < count ? numberAt(start + index * size, size) : otherwise;
    },
    bytes(tag) {
      const { start = 0, count = 0 } = entries.get(tag) ?? {};
      return file.part(start, count);
    },
    next() {
      const offset = numberAt(first + countSize + tagCount * (4 + 2 * word), word);
      return offset > 0 ? directoryOf(file, offset) : undefined;
    },
  };
}

/** The file as it would be if some of its images named another compression, of a code below 256. */
export function withCompression(
  file: Readable,
  images: readonly Directory[],
  code: number,
): Readable {
  const changes = new Map<number, number>();
  for (const { entries, isLittleEndian } of images) {
    const { start, size } = entries.get(TAG.compression)!;
    for (let k = 0; k < size; k++) {
      changes.set(start + k, k === (isLittleEndian ? 0 : size - 1) ? code : 0);
    }
  }
  return {
    size: file.size,
    part(start, length) {
      const bytes = Uint8Array.from(file.part(start, length));
      for (const [at, byte] of changes) {
        if (at >= start && at < start + bytes.length) bytes[at - start] = byte;
      }
      return bytes;
    },
  };
}
