// From one table of points to its images, their subjects and their traits.
import type { CohortImage } from "../../pattern/cohort/cohort.ts";
import { type KeyColumns, traitOf } from "../../pattern/cohort/traits.ts";
import { type Column, makePattern, type Pattern, select } from "../../pattern/pattern.ts";
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";
import { bare } from "../table/names.ts";
import { isMissingLabel } from "../table/numbers.ts";
import { namesImage, namesTile } from "../table/roles.ts";

/** A batch or a site holds many subjects, so fewer names are trusted here than warn of an overlay. */
const SUBJECT =
  /^(patient|subject|donor|case|mouse|rat|animal|individual|participant)(id|name|number|no|nr|code)?$/;

/** The one column whose name says that it plays a part, if any does. */
function guessed(part: keyof KeyColumns, names: readonly string[]): string | undefined {
  if (names.length <= 1) return names[0];
  throw coded(
    "ambiguous-file",
    new RangeError(
      `each of ${
        listed(names.map(shown))
      } could name the ${part}s. Choose one with the option ${part}`,
    ),
  );
}

export function imageColumn(header: readonly string[]): string | undefined {
  return guessed("image", header.filter(namesImage)) ?? guessed("image", header.filter(namesTile));
}

export function subjectColumn(header: readonly string[]): string | undefined {
  return guessed("subject", header.filter((name) => SUBJECT.test(bare(name))));
}

/** The images in a table's points. Without a column of images it is one image, of the given name. */
export function splitImages(
  all: Pattern,
  { image, subject }: KeyColumns,
  fileName: string,
): CohortImage[] {
  const columns = all.columns ?? {};
  const [names, subjects] = [image, subject].map((key) =>
    key === undefined ? undefined : labelsOf(key, columns[key])
  );
  const others = Object.entries(columns).filter(([name]) => name !== image && name !== subject);
  const bare = makePattern({ ...all, columns: Object.fromEntries(others), warnings: [] });
  const rows = Map.groupBy(all.x.keys(), (i) => `${subjects?.[i]}\0${names?.[i]}`);
  return Array.from(rows.values(), (own) => {
    const name = names?.[own[0]] ?? fileName;
    return { name, subject: subjects?.[own[0]] ?? name, traits: {}, pattern: select(bare, own) };
  });
}

function labelsOf(key: string, column: Column): readonly string[] {
  const labels = column instanceof Float64Array
    ? Array.from(column, (value) => Number.isNaN(value) ? "" : String(value))
    : column;
  const missing = new Set([...new Set(labels)].filter(isMissingLabel));
  if (missing.size === 0) return labels;
  const lacking = labels.filter((label) => missing.has(label)).length;
  throw coded(
    "missing-values",
    new RangeError(
      `${counted(lacking, "point has", "points have")} no ${
        shown(key)
      }. Fill it in, or leave those rows out with the option where`,
    ),
  );
}

/** Columns that are the same throughout each image describe the image, and so become its traits. */
export function withColumnsAsTraits(images: readonly CohortImage[]): CohortImage[] {
  const isConstant = (column: Column = []) =>
    column.every((value: unknown) => Object.is(value, column[0]));
  const names = [...new Set(images.flatMap(({ pattern }) => Object.keys(pattern.columns ?? {})))];
  const traits = new Set(
    names.filter((name) => images.every(({ pattern }) => isConstant(pattern.columns?.[name]))),
  );
  return images.map((image) => {
    const { columns = {}, ...points } = image.pattern;
    const kept = Object.entries(columns).filter(([name]) => !traits.has(name));
    const values = [...traits].map((name) => [name, traitFromFile(columns[name]?.[0])]);
    return {
      ...image,
      traits: Object.fromEntries(values),
      pattern: makePattern({
        ...points,
        ...kept.length > 0 && { columns: Object.fromEntries(kept) },
      }),
    };
  });
}

/** A cell of a table as a trait, with the spellings of a missing value made one. */
export function traitFromFile(cell: unknown): ReturnType<typeof traitOf> {
  return typeof cell === "string" && isMissingLabel(cell) ? null : traitOf(cell);
}
