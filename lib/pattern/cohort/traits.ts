// What is known of images and subjects, as rows of a table.
import { suggest } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";
import type { Row } from "../../value/kind.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";

/** An image, without its points. */
export interface ImageLabel {
  /** Its name, which no other image of the cohort has. */
  readonly name: string;
  /** The name of the subject, plot or animal that it was taken from. */
  readonly subject: string;
  /** What is known of it and of its subject, such as a group or an age. A missing value is null. */
  readonly traits: Readonly<Row>;
}

/** A table of what is known of each image or subject. */
export type TraitTable = readonly Readonly<Record<string, unknown>>[];

/** The columns that name the images and the subjects in such a table. */
export interface KeyColumns {
  /** The column that names the image. Default: "image". */
  readonly image?: string;
  /** The column that names the subject. Default: "subject". */
  readonly subject?: string;
}

/** A value as a trait. Empty text and NaN are missing. */
export function traitOf(value: unknown): Row[string] {
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "boolean") return value;
  return value === undefined || value === null || value === "" ? null : String(value);
}

/** The names of all the traits that any image has. */
export function traitNames(images: readonly ImageLabel[]): string[] {
  return [...new Set(images.flatMap(({ traits }) => Object.keys(traits)))];
}

/** Throws unless some image has the trait. */
export function checkTrait(action: string, images: readonly ImageLabel[], name: string): void {
  const known = traitNames(images);
  if (known.includes(name)) return;
  throw coded(
    "not-found",
    new RangeError(
      `Cannot ${action}: the cohort has no trait ${shown(name)}, and a trait must be the same ` +
        `throughout an image. ${suggest(name, known)}`,
    ),
  );
}

/** A row with an image's traits after its own columns, whose names they give way to. */
export function withTraits(own: Row, traits: Readonly<Row>): Row {
  const named = Object.entries(traits)
    .map(([name, value]) => [Object.hasOwn(own, name) ? `${name}_trait` : name, value]);
  return { ...own, ...Object.fromEntries(named) };
}

/**
 * Adds the columns of a table to the traits of the images. A table with the column of images has a
 * row for each image, and may name its subject. Any other has a row for each subject.
 */
export function joinTraits<Image extends ImageLabel>(
  action: string,
  images: readonly Image[],
  table: TraitTable,
  { image = "image", subject = "subject" }: KeyColumns,
): { images: Image[]; warnings: Warning[] } {
  const columns = [...new Set(table.flatMap(Object.keys))];
  const byImage = columns.includes(image);
  const key = byImage ? image : subject;
  if (!columns.includes(key)) {
    throw coded(
      "not-found",
      new RangeError(
        `Cannot ${action}: the table of traits has no column ${shown(image)} or ${
          shown(subject)
        }, ` +
          `only ${listed(columns.map(shown))}. Name its key with the option image or subject`,
      ),
    );
  }
  const rows = Map.groupBy(table, (row) => String(row[key]));
  const others = columns.filter((name) => name !== image && name !== subject);
  const unmatched = new Set<string>();
  const joined = images.map((known) => {
    const name = byImage ? known.name : known.subject;
    // Images of one name in two subjects were told apart as "subject/name".
    const found = rows.get(name) ?? rows.get(name.replace(`${known.subject}/`, ""))
      ?.filter((row) => byImage && String(row[subject]) === known.subject);
    if (!found?.length) unmatched.add(name);
    const row = onlyRow(action, name, found ?? []);
    const traits = others.map((
      column,
    ) => [column, traitOf(row[column]) ?? known.traits[column] ?? null]);
    return {
      ...known,
      subject: String(traitOf(row[subject]) ?? known.subject),
      traits: { ...known.traits, ...Object.fromEntries(traits) },
    };
  });
  const missing = unmatched.size > 0 && warning(
    "missing-values",
    `the table of traits has no row for ${
      counted(unmatched.size, byImage ? "image" : "subject")
    }, ` +
      `whose traits are missing: ${listed([...unmatched])}`,
  );
  return { images: joined, warnings: warningsOf(missing) };
}

function onlyRow(action: string, name: string, [first = {}, ...rest]: TraitTable): TraitTable[0] {
  const differing = Object.keys(first)
    .find((column) => rest.some((row) => !Object.is(row[column], first[column])));
  if (differing === undefined) return first;
  throw coded(
    "conflicting-traits",
    new RangeError(
      `Cannot ${action}: the table of traits gives ${shown(name)} more than one ` +
        `${shown(differing)}. Keep one row for it, or give a row for each image`,
    ),
  );
}
