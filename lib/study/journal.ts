// The file in which a study keeps its finished replicates: a header line, and then one line for
// each replicate, which starts with its own checksum. A line cut short by a crash is dropped. Each
// run first adds a line with its design, by which shards are merged.
import { createHash } from "node:crypto";
import { tagged, untagged } from "../io/json.ts";
import { checksum } from "../value/checksum.ts";
import { writeFile } from "../io/write_file.ts";
import { coded } from "../value/error.ts";
import { shown } from "../value/format.ts";
import type { Design } from "./design.ts";
import { sourceOf } from "../parallel/send.ts";
import type { Code, Outcome, Task } from "../parallel/task.ts";

const FORMAT = "stipple-study";
const VERSION = 1;

export interface Journal {
  /** In the order in which they were written. */
  readonly outcomes: Outcome[];
  /** The number of complete lines that failed their checksum. */
  readonly damaged: number;
  append(outcomes: readonly Outcome[]): void;
  close(): void;
}

/** Source text without its spaces and line breaks, which change with the formatter and with Deno's transpiler. */
function withoutLayout(text: string): string {
  return text.replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`)|\s+/g, "$1");
}

function digest(value: unknown): string {
  const replacer = (key: string, value: unknown) =>
    value instanceof Map || value instanceof Set
      ? [...value]
      : typeof value === "bigint"
      ? String(value)
      : tagged(key, value);
  return createHash("sha256").update(JSON.stringify(value, replacer)).digest("hex").slice(0, 16);
}

/** A digest of a module's own text. */
export async function moduleDigest(url: string): Promise<string> {
  const response = await fetch(url).catch((error) =>
    url.startsWith("file:") && !(error instanceof Deno.errors.NotCapable)
      ? undefined
      : Promise.reject(error)
  );
  if (!response?.ok) {
    throw coded("not-found", new Error(`Cannot read the module ${url}. Check its name`));
  }
  return digest(withoutLayout(await response.text()));
}

async function codeDigest(code: Code): Promise<string> {
  if ("module" in code) return await moduleDigest(code.module);
  const functions = "work" in code ? [code.work] : Object.values(code.parts);
  return digest(withoutLayout(functions.map(sourceOf).join()));
}

/** A digest of each thing that decides the rows. The number of replicates does not, nor the inputs of a batch. */
async function identityOf(
  { code, functions, data, scenarios, seed }: Task,
  { keys }: Design,
  fingerprint: string | undefined,
): Promise<Record<string, string>> {
  const uses = [
    Object.entries(data),
    Object.entries(functions).map(([name, f]) => [name, withoutLayout(sourceOf(f))]),
  ].flat().sort(([a], [b]) => a < b ? -1 : 1);
  return {
    function: fingerprint ? digest(withoutLayout(fingerprint)) : await codeDigest(code),
    uses: digest(uses),
    scenarios: keys ? "batch" : digest(scenarios),
    seed: digest(seed),
  };
}

/** Opens or makes the file of a study. `fingerprint` stands for the text of its function. */
export async function openJournal(
  path: string | URL,
  task: Task,
  design: Design,
  fingerprint?: string,
): Promise<Journal> {
  const study = await identityOf(task, design, fingerprint);
  const header = `${JSON.stringify({ format: FORMAT, version: VERSION, study })}\n`;
  const refusal = (code: string, why: string) =>
    coded(code, new Error(`Cannot keep the study in ${shown(String(path))}: ${why}`));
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
    const bytes = await Deno.readFile(path);
    const { lines, completeBytes } = linesOf(bytes);
    if (lines.length > 0 || !header.startsWith(new TextDecoder().decode(bytes))) {
      const stored = storedIdentity(lines[0], refusal);
      const changed = Object.keys(study).filter((part) => stored[part] !== study[part]);
      if (changed.length > 0) {
        throw refusal(
          "different-study",
          `it belongs to another study, which differs in its ${changed.join(" and ")}. Choose ` +
            "another name, or delete the file to start again",
        );
      }
    }
    await file.truncate(completeBytes);
    if (lines.length === 0) write(header);
    const append = (entries: readonly object[]) =>
      write(
        entries.map((entry) => JSON.stringify(entry, tagged)).map((json) =>
          `${checksum(json)} ${json}\n`
        ).join(""),
      );
    const { design: before, ...entries } = entriesOf(lines);
    if (digest([before]) !== digest([design])) append([{ design }]);
    return { ...entries, append, close: () => file.close() };
  } catch (error) {
    file.close();
    throw error;
  }
}

/** The whole of a file that is only to be read. */
export async function readJournal(
  action: string,
  path: string | URL,
): Promise<{ study: object; design: Design; outcomes: Outcome[] }> {
  const refusal = (code: string, why: string) =>
    coded(code, new Error(`Cannot ${action} from ${shown(String(path))}: ${why}`));
  const { lines } = linesOf(
    await Deno.readFile(path).catch((error) => {
      throw error instanceof Deno.errors.NotFound
        ? refusal("not-found", "there is no such file. Run that shard first")
        : error;
    }),
  );
  const study = storedIdentity(lines[0], refusal);
  const { design, outcomes } = entriesOf(lines);
  if (!design) {
    throw refusal("damaged-file", "it does not say which jobs there are. Run it once more");
  }
  return { study, design, outcomes };
}

/** The complete lines, and the bytes that they take. */
function linesOf(bytes: Uint8Array): { lines: string[]; completeBytes: number } {
  const lines = [];
  const decoder = new TextDecoder();
  let completeBytes = 0;
  for (let end; (end = bytes.indexOf(10, completeBytes)) >= 0; completeBytes = end + 1) {
    lines.push(decoder.decode(bytes.subarray(completeBytes, end)).replace(/\r$/, ""));
  }
  return { lines, completeBytes };
}

function entriesOf(
  lines: readonly string[],
): { design?: Design; outcomes: Outcome[]; damaged: number } {
  const entries = lines.slice(1).filter((line) => line.slice(0, 8) === checksum(line.slice(9)))
    .map((line) => untagged(JSON.parse(line.slice(9))) as Outcome & { design?: Design });
  return {
    design: entries.findLast(({ design }) => design)?.design,
    outcomes: entries.filter(({ design }) => !design),
    damaged: Math.max(0, lines.length - 1 - entries.length),
  };
}

function storedIdentity(
  line: string | undefined,
  refusal: (code: string, why: string) => Error,
): Record<string, string> {
  let stored;
  try {
    stored = JSON.parse(line ?? "");
  } catch { /* refused just below */ }
  if (stored?.format !== FORMAT) {
    throw refusal("unsupported-format", "the file holds something else. Choose another name");
  }
  if (stored.version !== VERSION) {
    throw refusal(
      "unsupported-format",
      `its format version is ${shown(stored.version)}, and this Stipple reads version ` +
        `${VERSION}. Upgrade Stipple`,
    );
  }
  return stored.study ?? {};
}
