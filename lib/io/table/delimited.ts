import { decodeText, encodingOf } from "../decode.ts";
import type { TableOptions } from "../options.ts";
import { eachRow } from "./csv.ts";
import { isNumber } from "./numbers.ts";
import {
  filled,
  firstFullRow,
  headerOf,
  isBlank,
  namedHeader,
  SAMPLE_ROWS,
  type SampleRow,
  type Table,
} from "./table.ts";

const SEPARATORS = ["\t", ";", ",", "|", " "];

/** A table from delimited text, whose layout is found from its first rows. */
export function delimitedTable(bytes: Uint8Array, options: TableOptions): Table {
  const { encoding = encodingOf(bytes) } = options;
  const lines = decodeText(bytes.subarray(0, 2 ** 18), encoding).split(
    /\r\n?|\n/,
    SAMPLE_ROWS + (options.header || 0),
  );
  const declared = /^"?sep=(.)"?$/i.exec(lines[0])?.[1];
  const layouts = (options.separator ?? declared ? [options.separator ?? declared!] : SEPARATORS)
    .map((separator) => ({ separator, sample: sampled(lines, separator, declared ? 2 : 1) }))
    .map((layout) => ({ ...layout, score: plausibility(layout.sample, options) }));
  const { separator, sample } = layouts.reduce((best, layout) =>
    layout.score > best.score ? layout : best
  );
  const { names, line, from } = headerOf(sample, options);

  let capacity = 1;
  for (const ending of [10, 13]) {
    let count = 1;
    for (let at = bytes.indexOf(ending); at >= 0; at = bytes.indexOf(ending, at + 1)) count++;
    capacity = Math.max(capacity, count);
  }
  return {
    header: names,
    capacity,
    place: "line",
    choices: { encoding, separator, header: line },
    likelyDecimal: separator === ";" ? "," : undefined,
    each: (visit) =>
      eachRow(
        bytes,
        encoding,
        separator,
        from,
        (row, at) =>
          (row[0] === "" || row.length === 1 || row[0][0] === " ") && isBlank(row)
            ? true
            : visit(row, at),
      ),
  };
}

/** The first rows. A line that cannot be parsed, such as a title with a stray quote, is passed over. */
function sampled(lines: readonly string[], separator: string, from: number): SampleRow[] {
  const sample: SampleRow[] = [];
  const bytes = new TextEncoder().encode(lines.join("\n"));
  for (let tries = 0; tries < 10; tries++) {
    try {
      eachRow(bytes, "utf-8", separator, from, (fields, line) => {
        from = line + 1;
        if (!isBlank(fields)) sample.push({ fields, line });
      });
      break;
    } catch {
      from++;
    }
  }
  return sample;
}

/** 1 for a header that names coordinates, and up to 1 more for rows of its width that hold numbers. */
function plausibility(sample: readonly SampleRow[], options: TableOptions): number {
  const named = namedHeader(sample, options);
  const first = named ?? firstFullRow(sample);
  if (!first || filled(first) < 2) return 0;
  const below = sample.slice(sample.indexOf(first) + (named ? 1 : 0));
  const full = below.filter((row) =>
    row.fields.length >= filled(first) && filled(row) <= filled(first) + 1
  );
  const withNumbers = full.filter(({ fields }) => fields.filter(isNumber).length >= 2);
  return (named ? 1 : 0) + (full.length + withNumbers.length) / (2 * below.length || 1);
}
