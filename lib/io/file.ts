// Gets the bytes of whatever the user named, unpacks them, and tells the format from the contents.
import { Gunzip, unzipSync } from "npm:fflate@0.8.3";
import { formatNumber, listed, shown } from "../value/format.ts";
import { decodeText } from "./decode.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import type { Source } from "./options.ts";

export type Format =
  | "delimited text"
  | "Excel"
  | "JSON"
  | "WKT"
  | "shapefile"
  | "ASCII grid"
  | "GeoTIFF";

/** An unpacked file. */
export interface File {
  readonly format: Format;
  readonly bytes: Uint8Array;
  /** The file beside this one with another ending, such as ".prj". "+" keeps the present ending. */
  sibling(ending: string): Promise<Uint8Array | undefined>;
}

/** Whether a string is the contents of a file, rather than its name. */
function isText(source: string): boolean {
  return /[\r\n]|^\s*\{|^\s*(SRID=\d+;)?(MULTI|GEOMETRY)?(POLYGON|LINESTRING|POINT|COLLECTION)\s*[ZM]*\s*\(/i
    .test(source);
}

/** How messages refer to a source: by its file name, never by its folder or its query. */
export function sourceName(source: unknown): string {
  if (Array.isArray(source)) return "the records";
  if (source instanceof URL) {
    return source.protocol === "data:" ? "the data" : source.pathname.split("/").at(-1)!;
  }
  if (typeof source !== "string") return "the bytes";
  return isText(source)
    ? "the text"
    : URL.canParse(source) && isUrl(source)
    ? sourceName(new URL(source))
    : source.split(/[\\/]/).at(-1)!;
}

function isUrl(source: string): boolean {
  return /^(https?|file|data|blob):/i.test(source);
}

export async function openFile(source: Source): Promise<File> {
  if (typeof source === "string" && isText(source)) {
    return unpacked(new TextEncoder().encode(source));
  }
  if (source instanceof Blob) return unpacked(await collected(source.stream(), source.size));
  if (source instanceof ArrayBuffer) return unpacked(new Uint8Array(source));
  if (source instanceof Uint8Array) return unpacked(source);
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new TypeError(`the source is ${shown(source)}. Give a path, a URL, text or bytes`);
  }
  const place = typeof source === "string" && isUrl(source) ? new URL(source) : source;
  const bytes = await fetched(place);
  if (!bytes) {
    throw new Error(
      `there is no file at ${shown(typeof place === "string" ? place : place.pathname)}. ` +
        "Check the name and the working folder",
    );
  }
  return unpacked(bytes, async (ending) => {
    if (place instanceof URL && !/^(https?|file):/.test(place.protocol)) return undefined;
    for (const spelling of [ending, ending.toUpperCase()]) {
      const found = await fetched(
        typeof place === "string"
          ? renamed(place, spelling)
          : new URL(renamed(place.pathname, spelling) + place.search, place),
        true,
      );
      if (found) return found;
    }
  });
}

function renamed(name: string, ending: string): string {
  return ending.startsWith("+")
    ? name + ending.slice(1)
    : name.replace(/(\.[^./\\]*)?(\.gz)?$/i, ending);
}

/** The bytes at a path or URL, or undefined if nothing is there. */
async function fetched(place: string | URL, optional = false): Promise<Uint8Array | undefined> {
  if (place instanceof URL && place.protocol !== "file:") {
    const response = await fetch(place);
    // Many servers answer for a missing file with a refusal, or with a web page.
    const isPage = optional && response.headers.get("content-type")?.includes("html");
    if (response.ok && !isPage) {
      return await collected(
        response.body ?? new Blob().stream(),
        Number(response.headers.get("content-length")),
      );
    }
    await response.body?.cancel();
    if (response.status === 404 || (optional && response.status < 500)) return undefined;
    throw new Error(
      `the server answered ${response.status} ${response.statusText}. Check the address, or download the file first`,
    );
  }
  try {
    const { size, isDirectory } = await Deno.stat(place);
    if (isDirectory) throw new Error("it is a folder. Name a file in it");
    checkLimit("bytes in a file", size);
    return size > 0
      ? await Deno.readFile(place)
      : await collected((await Deno.open(place)).readable, 0);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** Gathers chunks into one array, in a single allocation if they have the expected size. */
function gatherer(
  what: Parameters<typeof checkLimit>[0],
  expected: number,
): { add(chunk: Uint8Array): void; bytes(): Uint8Array } {
  checkLimit(what, expected);
  let all = new Uint8Array(expected);
  let size = 0;
  return {
    add(chunk) {
      checkLimit(what, size + chunk.length);
      if (size + chunk.length > all.length) {
        all = new Uint8Array(all.buffer.transfer(size + Math.max(chunk.length, size >> 1)));
      }
      all.set(chunk, size);
      size += chunk.length;
    },
    bytes: () => all.subarray(0, size),
  };
}

async function collected(
  stream: ReadableStream<Uint8Array>,
  expected: number,
): Promise<Uint8Array> {
  let all;
  for await (const chunk of stream) (all ??= gatherer("bytes in a file", expected)).add(chunk);
  return all?.bytes() ?? new Uint8Array();
}

function startsWith(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte);
}

function gunzipped(bytes: Uint8Array): Uint8Array {
  // The last four bytes claim the size, but in a truncated file they are noise.
  const claimed = bytes.length < 18
    ? 0
    : new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  const plausible = claimed <= 1032 * bytes.length; // deflate's best ratio
  if (plausible && claimed > LIMITS["bytes after decompression"]) {
    throw new RangeError(
      `it is cut short, or else has ${formatNumber(claimed, 15)} bytes after decompression, ` +
        "beyond the limit of 1 GiB. Fetch it again, or split it",
    );
  }
  const all = gatherer("bytes after decompression", plausible ? claimed : 0);
  const stream = new Gunzip(all.add);
  const step = 2 ** 14;
  try {
    for (let at = 0; at < bytes.length; at += step) {
      stream.push(bytes.subarray(at, at + step), at + step >= bytes.length);
    }
  } catch (error) {
    if (String(error).includes("beyond the limit")) throw error;
    throw new Error(
      `the gzip data are damaged or cut short (${(error as Error).message}). Fetch the file again`,
    );
  }
  return all.bytes();
}

/** The entries of a zip archive that `wanted` accepts. */
export function unzipped(
  bytes: Uint8Array,
  wanted: (name: string) => boolean,
): Map<string, Uint8Array> {
  let total = 0;
  unzipSync(bytes, {
    filter: (
      { originalSize },
    ) => (checkLimit("bytes after decompression", total += originalSize), false),
  });
  return new Map(Object.entries(unzipSync(bytes, { filter: ({ name }) => wanted(name) })));
}

function unpacked(
  packed: Uint8Array,
  sibling: File["sibling"] = () => Promise.resolve(undefined),
): File {
  checkLimit("bytes in a file", packed.length);
  const bytes = startsWith(packed, 0x1f, 0x8b) ? gunzipped(packed) : packed;
  if (!startsWith(bytes, 0x50, 0x4b, 3, 4)) return { format: formatOf(bytes), bytes, sibling };

  const names: string[] = [];
  unzipped(bytes, (name) => (names.push(name), false));
  if (names.includes("xl/workbook.xml")) return { format: "Excel", bytes, sibling };
  const data = names.filter((name) =>
    /\.(shp|csv|tsv|txt|asc|tiff?|(geo)?json|wkt)$/i.test(name) && !/(^|\/)(__MACOSX|\.)/.test(name)
  );
  const shapes = data.filter((name) => /\.shp$/i.test(name));
  const candidates = shapes.length > 0 ? shapes : data;
  if (candidates.length !== 1) {
    throw new Error(
      `the archive holds ${
        candidates.length > 1
          ? `several data files (${listed(candidates)}). Unpack it and name one`
          : "no file in a format that Stipple reads. Save the data as CSV or .xlsx"
      }`,
    );
  }
  const entry = (wanted: string) =>
    [...unzipped(bytes, (name) => name.toLowerCase() === wanted.toLowerCase()).values()].at(0);
  const inner = entry(candidates[0])!;
  return {
    format: formatOf(inner),
    bytes: inner,
    sibling: (ending) => Promise.resolve(entry(renamed(candidates[0], ending))),
  };
}

function formatOf(bytes: Uint8Array): Format {
  if (startsWith(bytes, 0, 0, 0x27, 0x0a)) return "shapefile";
  if (
    [42, 43].some((version) =>
      startsWith(bytes, 0x49, 0x49, version, 0) || startsWith(bytes, 0x4d, 0x4d, 0, version)
    )
  ) return "GeoTIFF";
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new Error("it is an old or encrypted Excel workbook. Save it as .xlsx or CSV");
  }
  const start = decodeText(bytes.subarray(0, 2048)).trimStart();
  if (start === "" && bytes.length <= 2048) throw new Error("it is empty");
  if (start.includes("\0")) {
    throw new Error(
      "it is binary, in no format that Stipple reads. Export it as CSV, GeoJSON or GeoTIFF",
    );
  }
  if (/^<(!doctype|html|\?xml)/i.test(start)) {
    throw new Error("it is a web page or XML. Give the address of the raw data file");
  }
  if (/^(\{\s*["}]|\[\s*[[{\]])/.test(start)) return "JSON";
  if (
    /^(SRID=\d+;\s*)?(MULTI|GEOMETRY)?(POLYGON|LINESTRING|POINT|COLLECTION)\s*[ZM]*\s*(\(|EMPTY)/i
      .test(start)
  ) return "WKT";
  return /^(ncols|nrows|[xy]llc(orner|ent(er|re))|cellsize|d[xy]|nodata_value)[ \t]+[-+.\dn]/i.test(
      start,
    )
    ? "ASCII grid"
    : "delimited text";
}

/** Runs a reader, and has any failure say what was being read. */
export async function reading<T>(
  what: string,
  source: unknown,
  read: () => Promise<T>,
): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    throw new Error(
      `Cannot read ${what} from ${sourceName(source)}: ${message.replace(/^Cannot [^:]*: /, "")}`,
      { cause },
    );
  }
}
