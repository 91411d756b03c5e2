// Finds a column by its name, however that is spelt.
import { suggest } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";

/** A field that is longer than this is a note, whatever words it holds. */
const LONGEST_NAME = 200;

/** "CenterX_global_px" is center, x, global, px. A micro sign, however garbled, makes um. */
export function wordsOf(name: string): string[] {
  if (name.length > LONGEST_NAME) return [];
  return name.replace(/\P{ASCII}+m\b|\?+m\b|microns?/giu, " um").replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase().split(/[^a-z0-9]+/).filter(Boolean);
}

/** A name without its case, spaces and punctuation. */
export function bare(name: string): string {
  return wordsOf(name).join("");
}

/** The column with this position or name, in any case or spelling; −1 if there is none. */
export function findColumn(header: readonly string[], wanted: string | number): number {
  if (typeof wanted === "number") return wanted < header.length ? wanted : -1;
  const plain = bare(wanted);
  return header.includes(wanted) || plain === ""
    ? header.indexOf(wanted)
    : header.findIndex((name) => bare(name) === plain);
}

/** The same, or an error that names the option. */
export function columnOf(
  header: readonly string[],
  wanted: string | number,
  option: string,
): number {
  const column = findColumn(header, wanted);
  if (column >= 0) return column;
  throw coded(
    "not-found",
    new RangeError(
      `there is no column ${shown(wanted)} for the option ${option}. ` +
        `${suggest(String(wanted), header)}`,
    ),
  );
}

/** The first of the columns that has one of these names, in the order of the names; or −1. */
export function firstNamed(header: readonly string[], names: readonly string[]): number {
  const plain = header.map(bare);
  for (const name of names) {
    const column = header.includes(name) ? header.indexOf(name) : plain.indexOf(bare(name));
    if (column >= 0) return column;
  }
  return -1;
}
