// Delimited text, in and out. The only file that knows which CSV parser is in use.
import Papa from "npm:papaparse@5.7.1";
import type { Row } from "../../value/kind.ts";
import { checkLimit } from "../limits.ts";

/** Receives a row and the line on which it starts. Returning false stops the reading. */
export type RowVisitor = (row: readonly string[], line: number) => boolean | void;

interface Parsed {
  readonly data: string[][];
  readonly errors: { code: string; row: number }[];
}

const CHUNK_BYTES = 2 ** 16;

/** The text in pieces that end with a line, so that a large file is never one string. */
function* pieces(bytes: Uint8Array, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  let rest = "";
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const last = at + CHUNK_BYTES >= bytes.length;
    const text = rest + decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: !last });
    // A final \r may be half of \r\n.
    const end = last
      ? text.length
      : Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r", text.length - 2)) + 1;
    rest = text.slice(end);
    checkLimit("characters in a row", rest.length);
    if (end > 0) yield text.slice(0, end).replace(/\r\n?/g, "\n").replace(/\n$/, "");
  }
}

/** Calls `visit` with each row from line `from` on. */
export function eachRow(
  bytes: Uint8Array,
  encoding: string,
  separator: string,
  from: number,
  visit: RowVisitor,
): void {
  let line = 1;
  let open: string | undefined;
  let retryAt = 0;
  const deliver = (text: string, last: boolean): boolean | undefined => {
    const quoted = text.includes('"');
    const { data, errors } = parsed(text, separator, quoted);
    if (!last && errors.some(({ code }) => code === "MissingQuotes")) return undefined;
    for (let i = 0; i < data.length; i++) {
      if (i === errors[0]?.row) {
        throw new SyntaxError(
          `line ${line} has a quotation mark that is not closed properly. Close it, or double any " inside quoted text`,
        );
      }
      if (visit(data[i], line++) === false) return false;
      if (quoted) {
        for (const field of data[i]) {
          if (field.includes("\n")) line += field.split("\n").length - 1;
        }
      }
    }
    return true;
  };
  for (let piece of pieces(bytes, encoding)) {
    if (line < from) {
      const lines = piece.split("\n");
      const skipped = Math.min(from - line, lines.length);
      line += skipped;
      if (skipped === lines.length) continue;
      piece = lines.slice(skipped).join("\n");
    }
    // A quoted field may run on into the next piece. Waiting until the text has doubled stays linear.
    open = open === undefined ? piece : `${open}\n${piece}`;
    if (open.length < retryAt) continue;
    const going = deliver(open, open.length > 2 ** 23);
    if (going === false) return;
    [open, retryAt] = going ? [undefined, 0] : [open, 2 * open.length];
  }
  if (open !== undefined) deliver(open, true);
}

function parsed(text: string, separator: string, quoted: boolean): Parsed {
  if (text === "") return { data: [[""]], errors: [] };
  if (separator === " ") {
    text = text.replace(
      /("[^"\n]*")|^[ \t]+|[ \t]+$|([ \t]+)/gm,
      (_, field, gap) => field ?? (gap ? " " : ""),
    );
  } else if (quoted && text.includes(`${separator} `)) {
    // The parser sees quotes only right after the separator, but people type a space there.
    text = text.replace(/("(?:[^"]|"")*")|(?<=[,;|\t]) +(?=")/g, (_, field) => field ?? "");
  }
  // Papa.parse wraps this in a streamer that holds on to every row, which costs a third more memory.
  return new Papa.Parser({ delimiter: separator, newline: "\n" }).parse(text, 0, false);
}

/** Text that a spreadsheet would run as a formula, and text that looks like our guard against that. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** Takes off the apostrophe that `toCsv` puts before a formula. */
export function unguarded(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}

/** Rows as CSV. Text that starts like a formula gets an apostrophe, so that it stays text. */
export function toCsv(rows: readonly Row[], leading: readonly string[] = []): string {
  const names = new Set(leading);
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  const cell = (value: unknown) =>
    typeof value === "string" && FORMULA.test(value) ? `'${value}` : value;
  const table = [
    [...names],
    ...rows.map((row) => [...names].map((name) => Object.hasOwn(row, name) ? row[name] : null)),
  ];
  return `${Papa.unparse(table.map((row) => row.map(cell)), { newline: "\n" })}\n`;
}
