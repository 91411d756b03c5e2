// What the name of a column says of its part in a table: types, images, tiles, keys or labels.
import { bare, firstNamed, wordsOf } from "./names.ts";

/** Names of a column of types, from the most trusted down. */
const TYPE_NAMES = [
  "type",
  "sp",
  "species",
  "spcode",
  "mnemonic",
  "classification",
  "celltype",
  "phenotype",
  "cluster",
  "class",
  "marks",
  "scientificname",
  "leiden",
  "louvain",
];
const DARWIN_CORE = [
  "decimalLatitude",
  "gbifID",
  "occurrenceID",
  "basisOfRecord",
  "scientificName",
  "kingdom",
];

/** The column that most likely holds the types, or −1. */
export function typeColumnOf(header: readonly string[]): number {
  // In species records, type is the medium of the record, and class a rank such as Aves. But a
  // table that starts with x, y and type is one that writePattern wrote.
  const isOwn = header.slice(0, 3).join() === "x,y,type";
  const taxon = isOwn || firstNamed(header, DARWIN_CORE) < 0
    ? -1
    : firstNamed(header, ["species", "scientificName", "acceptedScientificName", "genus"]);
  return taxon >= 0 ? taxon : firstNamed(header, TYPE_NAMES);
}

/** Matches a bare name that is one of the words, or the number or name of such a thing. */
function naming(words: string): RegExp {
  const after = "id|name|number|num|no|nr|n|index|idx|code|label|file|filename|location|path|key";
  return new RegExp(`^(metadata|unique)?(${words})s?(${after})?$`);
}

const IMAGE = naming(
  "image|img|slide|slice|section|sample|specimen|roi|core|tma|tmacore|scene|acquisition|" +
    "library|origident|file|well|plot|stand|replicate|frame",
);
const TILE = naming("fov|fieldofview|field|tile|quadrat|quadrate|quad|subplot|subquadrat");
const SUBJECT = naming("patient|subject|donor|case|mouse|animal|batch|site|region");

/** Whether a column tells apart the tiles or quadrats of one slide or plot. */
export function namesTile(name: string): boolean {
  return TILE.test(bare(name));
}

/** Whether a column tells apart images or plots, each of which is a pattern of its own. */
export function namesImage(name: string): boolean {
  return IMAGE.test(bare(name));
}

/** Whether a column tells apart the subjects or places that images come from. */
export function namesSubject(name: string): boolean {
  return SUBJECT.test(bare(name));
}

/** Whether a column identifies each row, so that two tables can be joined on it. */
export function namesKey(name: string): boolean {
  return /(^|cell|object|tree|stem|entity)(id|tag|barcode)$|^(cell|label|code|obsnames|objectnumber)$/
    .test(bare(name));
}

const LABEL =
  /^(id|fid|no|nr|num|number|index|row|tag|tree|stem|point|label|code|name|post|stake|station|notes?|comments?|remarks?|version|date|time)$/;

/** Whether a column holds labels or notes, which may look like numbers and measure nothing. */
export function namesLabel(name: string): boolean {
  return LABEL.test(wordsOf(name).at(-1) ?? "") ||
    [namesKey, namesTile, namesImage].some((names) => names(name));
}
