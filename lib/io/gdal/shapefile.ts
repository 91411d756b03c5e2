// Shapefiles and their dBASE tables.
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import { type Warning, warning } from "../../value/warning.ts";
import { decodeText, encodingOf } from "../decode.ts";
import type { File } from "../file.ts";
import { unsupported } from "../format.ts";
import type { Feature, Features } from "../geo/features.ts";
import { neededSibling, optionalSibling, siblingCrs } from "../geo/sidecars.ts";
import { featuresOf } from "./layers.ts";
import { loadGdal } from "./module.ts";
import { Session } from "./session.ts";

const DRIVER = "ESRI Shapefile";
const HEADER_BYTES = 100;

function damaged(fault: string): Error {
  return coded("damaged-file", new RangeError(`${fault}. Export it again`));
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The .shx file of a .shp file, which is often lost on the way. Lengths count pairs of bytes. */
function indexOf(shp: Uint8Array): Uint8Array {
  const view = viewOf(shp);
  const entries: number[] = [];
  for (let at = HEADER_BYTES; at < shp.length; at += 8 + 2 * entries.at(-1)!) {
    const length = at + 12 <= shp.length ? view.getUint32(at + 4) : Infinity;
    if (length < 2 || at + 8 + 2 * length > shp.length) {
      throw damaged("the shapefile is damaged or cut short");
    }
    entries.push(at / 2, length);
  }
  const index = new Uint8Array(HEADER_BYTES + 4 * entries.length);
  index.set(shp.subarray(0, HEADER_BYTES));
  const out = viewOf(index);
  out.setUint32(24, index.length / 2);
  entries.forEach((entry, i) => out.setUint32(HEADER_BYTES + 4 * i, entry));
  return index;
}

/** The number of records of a table, once it is known to hold them all. */
function recordCount(dbf: Uint8Array): number {
  const view = viewOf(dbf);
  const [count, header, each] = dbf.length < 32
    ? [0, Infinity, 0]
    : [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (each > 0 && header + count * each <= dbf.length) return count;
  throw damaged("its .dbf file is damaged or cut short");
}

/** Code pages by the names that `TextDecoder` knows, where that is not "windows-" and the number. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  20866: "koi8-r",
  65001: "utf-8",
};

/** The label under which `TextDecoder` knows a code page such as "ANSI 1251", if it does. */
function labelOf(page: string): string | undefined {
  const number = /^(?:CP|ANSI|OEM|WINDOWS)?[ -]?(\d+)$/i.exec(page)?.[1];
  const part = /^(?:ISO.?)?8859.?(\d+)$/i.exec(page)?.[1];
  try {
    const label = part
      ? `iso-8859-${part}`
      : number
      ? CODE_PAGES[number] ?? `windows-${number}`
      : page;
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/**
 * The features of a mounted shapefile or table. The code page is the user's, that of the .cpg file
 * or that in the table's header. Writers put Latin-1 in the header by default, so it proves nothing.
 */
function decodedFeatures(
  session: Session,
  name: string,
  dbf: Uint8Array | undefined,
  stated: string | undefined,
  doubts: Warning[],
): Feature[] {
  const open = (page: string) =>
    session.open(session.path(name), "vector", DRIVER, [`ENCODING=${page}`]);
  // Latin-1 gives each byte a character of its own, from which the bytes can be had again.
  const dataset = open("ISO-8859-1");
  if (!dbf) return featuresOf(session, dataset);
  type Info = { layers: { metadata?: { SHAPEFILE?: { ENCODING_FROM_LDID?: string } } }[] };
  const inHeader = session.describe<Info>("GDALVectorInfo", dataset, ["-so", "-mdd", "SHAPEFILE"])
    .layers[0].metadata?.SHAPEFILE?.ENCODING_FROM_LDID;
  const guessed = encodingOf(dbf.subarray(viewOf(dbf).getUint16(8, true))) === "utf-8"
    ? "utf-8"
    : "1252";
  const page = stated ?? (inHeader && !/8859-1$|1252/.test(inHeader) ? inHeader : guessed);
  const dosPage = /^(?:CP|OEM|IBM)? ?(437|850)$/i.exec(page)?.[1];
  if (dosPage) return featuresOf(session, open(`CP${dosPage}`));
  const label = labelOf(page);
  const decoded = (text: string) => {
    if (!/[^\p{ASCII}]/u.test(text)) return text;
    if (!label && doubts.at(-1)?.code !== "unknown-encoding") {
      doubts.push(
        warning(
          "unknown-encoding",
          `its code page, ${
            shown(page)
          }, is unknown, so its text may be garbled. Set the option encoding`,
        ),
      );
    }
    return decodeText(
      Uint8Array.from(text, (character) => character.charCodeAt(0)),
      label ?? labelOf(guessed),
    );
  };
  return featuresOf(session, dataset).map((feature) => ({
    ...feature,
    properties: Object.fromEntries(
      Object.entries(feature.properties).map(([key, value]) => [
        decoded(key),
        typeof value === "string" ? decoded(value) : value,
      ]),
    ),
  }));
}

export async function shapefileFeatures(
  file: File,
  options: { crs?: string; encoding?: string },
): Promise<Features> {
  const shp = file.bytes;
  if (shp.length < HEADER_BYTES || 2 * viewOf(shp).getUint32(24) !== shp.length) {
    throw damaged("the shapefile is damaged or cut short");
  }
  const doubts: Warning[] = [];
  const dbf = await neededSibling(
    file,
    ".dbf",
    "Get access to it, or read the .shp file as bytes to do without attributes",
  );
  const shx = await optionalSibling(file, ".shx", []) ?? indexOf(shp);
  if (shx.length === shp.length && shp.length > HEADER_BYTES) {
    throw unsupported("the index of a shapefile", "Name the .shp file beside it");
  }
  const cpg = dbf && !options.encoding ? await optionalSibling(file, ".cpg", doubts) : undefined;
  const crs = await siblingCrs(file, options.crs);
  const shapes = (shx.length - HEADER_BYTES) / 8;
  if (dbf && recordCount(dbf) !== shapes) {
    throw damaged(`it has ${shapes} shapes, but its .dbf file has ${recordCount(dbf)} records`);
  }
  const features = Session.run(await loadGdal(), (session) => {
    session.mount("map.shp", shp);
    session.mount("map.shx", shx);
    session.mount("map.dbf", dbf);
    const page = options.encoding ?? (cpg && decodeText(cpg).trim() || undefined);
    return decodedFeatures(session, "map.shp", dbf, page, doubts);
  });
  return { features, claim: { crs }, warnings: doubts };
}

/** The records of a dBASE file, such as the table of a raster's classes. */
export async function dbfRecords(
  dbf: Uint8Array,
  page: string | undefined,
): Promise<Feature["properties"][]> {
  recordCount(dbf);
  return Session.run(await loadGdal(), (session) => {
    session.mount("table.dbf", dbf);
    return decodedFeatures(session, "table.dbf", dbf, page, []).map(({ properties }) => properties);
  });
}
