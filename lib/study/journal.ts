// The file in which a study keeps its finished replicates: a header line, and then one line for
// each replicate, which starts with its own checksum. A line cut short by a crash is dropped.
import { createHash } from "node:crypto";
import { checksum, tagged, untagged } from "../io/json.ts";
import { writeFile } from "../io/write_file.ts";
import { shown } from "../value/format.ts";
import type { Outcome, Task } from "./task.ts";

const FORMAT = "stipple-study", VERSION = 1;

export interface Journal {
  readonly finished: Outcome[];
  /** The number of complete lines that failed their checksum. */
  readonly damaged: number;
  append(outcomes: readonly Outcome[]): void;
  close(): void;
}

/** A digest of each thing that decides a study's rows. The number of replicates does not. */
async function identityOf(
  { code, functions, data, scenarios, seed }: Task,
): Promise<Record<string, string>> {
  const source = "source" in code ? code.source : await (await fetch(code.module)).text();
  // Layout is left out, since it changes with the formatter and with Deno's transpiler.
  const squeezed = (text: string) =>
    text.replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`)|\s+/g, "$1");
  const uses = [
    Object.entries(data),
    Object.entries(functions).map(([name, text]) => [name, squeezed(text)]),
  ].flat().sort(([a], [b]) => a < b ? -1 : 1);
  const replacer = (key: string, value: unknown) =>
    value instanceof Map || value instanceof Set
      ? [...value]
      : typeof value === "bigint"
      ? String(value)
      : tagged(key, value);
  const digest = (value: unknown) =>
    createHash("sha256").update(JSON.stringify(value, replacer)).digest("hex").slice(0, 16);
  return {
    function: digest(squeezed(source)),
    uses: digest(uses),
    scenarios: digest(scenarios),
    seed: digest(seed),
  };
}

export async function openJournal(path: string | URL, task: Task): Promise<Journal> {
  const study = await identityOf(task);
  const header = `${JSON.stringify({ format: FORMAT, version: VERSION, study })}\n`;
  const refusal = (why: string) =>
    new Error(`Cannot keep the study in ${shown(String(path))}: ${why}`);
  const file = await Deno.open(path, { read: true, append: true }).catch(async (error) => {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    await writeFile(path, "");
    return await Deno.open(path, { read: true, append: true });
  });
  const write = (text: string) => {
    for (let bytes = new TextEncoder().encode(text); bytes.length > 0;) {
      bytes = bytes.subarray(file.writeSync(bytes));
    }
  };
  try {
    const bytes = await Deno.readFile(path), lines: string[] = [], decoder = new TextDecoder();
    let whole = 0;
    for (let end; (end = bytes.indexOf(10, whole)) >= 0; whole = end + 1) {
      lines.push(decoder.decode(bytes.subarray(whole, end)));
    }
    if (lines.length > 0 || !header.startsWith(decoder.decode(bytes))) {
      checkHeader(lines[0], study, refusal);
    }
    await file.truncate(whole);
    if (lines.length === 0) write(header);
    const sound = lines.slice(1).filter((line) => line.slice(0, 8) === checksum(line.slice(9)));
    return {
      finished: sound.map((line) => untagged(JSON.parse(line.slice(9))) as Outcome),
      damaged: Math.max(0, lines.length - 1 - sound.length),
      append: (outcomes) =>
        write(
          outcomes.map((outcome) => JSON.stringify(outcome, tagged)).map((json) =>
            `${checksum(json)} ${json}\n`
          ).join(""),
        ),
      close: () => file.close(),
    };
  } catch (error) {
    file.close();
    throw error;
  }
}

function checkHeader(
  line: string | undefined,
  study: Record<string, string>,
  refusal: (why: string) => Error,
): void {
  let stored;
  try {
    stored = JSON.parse(line ?? "");
  } catch { /* refused just below */ }
  if (stored?.format !== FORMAT) {
    throw refusal("the file holds something else. Choose another name");
  }
  if (stored.version !== VERSION) {
    throw refusal(
      `its format version is ${shown(stored.version)}, and this Stipple reads version ` +
        `${VERSION}. Upgrade Stipple`,
    );
  }
  const changed = Object.keys(study).filter((part) => stored.study?.[part] !== study[part]);
  if (changed.length > 0) {
    throw refusal(
      `it belongs to another study, which differs in its ${changed.join(" and ")}. Choose ` +
        "another name, or delete the file to start again",
    );
  }
}
