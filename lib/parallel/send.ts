// A function reaches a worker as text, without the variables around it. The worker has Stipple's
// exports and globals of its own, and must not take one of them for a user's variable of the same
// name. So each function goes with the list of the names that the worker may fill in.
import { coded } from "../value/error.ts";
import { type Scope, scopesAround } from "./closure.ts";
import type { AnyFunction, Code, Task } from "./task.ts";

/** The exports of mod.ts. */
export type Library = Readonly<Record<string, unknown>>;

/** A function on its way to a worker. */
export type SentFunction =
  /** One of Stipple's own, which the worker has already. */
  | { readonly exported: string }
  | {
    readonly source: string;
    /** The words of the source that may stand for an export of Stipple or for a global. */
    readonly provided: readonly string[];
    /** Whether that list comes from the function's real scopes, and not from its text alone. */
    readonly isCertain: boolean;
  };

/** Globals that are of no use to a replicate, and whose names users give to their own variables. */
const EVERYDAY_GLOBALS = new Set([
  "alert",
  "caches",
  "close",
  "closed",
  "confirm",
  "escape",
  "global",
  "location",
  "name",
  "prompt",
]);

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const COMMENTS_AND_TEXT = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*|\/\*[^]*?\*\//g;

/** The source of a function as an expression. A method's own text is not one. */
export function sourceOf(f: AnyFunction): string {
  const source = f.toString();
  if (/\{\s*\[native code\]\s*\}$/.test(source)) {
    throw coded(
      "cannot-send",
      new TypeError(
        `Cannot send ${f.name || "a function"} to a worker: it is built in or bound. Wrap it ` +
          "in an arrow function",
      ),
    );
  }
  return /^(async\s*)?(function\b|\(|[\w$]+\s*=>)|^class\b/.test(source)
    ? `(${source})`
    : `Object.values({ ${source} })[0]`;
}

/** Every word of a source text. Its variables are among them. */
export function wordsOf(source: string): string[] {
  return [...new Set(source.match(WORD))];
}

/** All the functions that a task holds. */
export function functionsOf<F>({ code, functions }: Task<F>): F[] {
  const own = "work" in code ? [code.work] : "parts" in code ? Object.values(code.parts) : [];
  return [...own, ...Object.values(functions)];
}

/** The task as plain data, which a message can carry to a worker. */
export async function sendable(task: Task, libraryUrl: string): Promise<Task<SentFunction>> {
  const functions = functionsOf(task);
  const sent = new Map<AnyFunction, SentFunction>();
  if (functions.length > 0) {
    const sources = functions.map(sourceOf);
    const library: Library = await import(libraryUrl);
    const scopes = await scopesAround(functions);
    functions.forEach((f, k) => {
      const exported = Object.keys(library).find((name) => library[name] === f);
      sent.set(f, exported ? { exported } : asText(sources[k], library, scopes?.[k]));
    });
  }
  const sentRecord = (record: Readonly<Record<string, AnyFunction>>) =>
    Object.fromEntries(Object.entries(record).map(([name, f]) => [name, sent.get(f)!]));
  const code: Code<SentFunction> = "work" in task.code
    ? { work: sent.get(task.code.work)! }
    : "parts" in task.code
    ? { ...task.code, parts: sentRecord(task.code.parts) }
    : task.code;
  return { ...task, code, functions: sentRecord(task.functions) };
}

function asText(source: string, library: Library, scopes?: readonly Scope[]): SentFunction {
  const provided = wordsOf(source).filter((name) => {
    const isOurs = name === "stipple" || name in library;
    if (!isOurs && (!(name in globalThis) || EVERYDAY_GLOBALS.has(name))) return false;
    if (!scopes) return !looksLikeData(name, source, name in library);
    const scope = scopes.find((variables) => Object.hasOwn(variables, name));
    // A name that stands for nothing here was written for the worker.
    if (!scope) return true;
    const onWorker = name === "stipple" ? library : (isOurs ? library : globalThis as Scope)[name];
    try {
      return Object.is(scope[name], onWorker);
    } catch {
      // A user's variable that is declared further down has no value yet.
      return false;
    }
  });
  return { source, provided, isCertain: scopes !== undefined };
}

/**
 * Whether the text alone shows that a name is a user's variable. An export of Stipple is a function,
 * so it is called or handed on, and never tested, indexed or computed with. A global object such as
 * `process` is used only through its members.
 */
function looksLikeData(name: string, source: string, isExport: boolean): boolean {
  const code = source.replace(COMMENTS_AND_TEXT, " ");
  const has = (before: string, after: string) =>
    new RegExp(`${before}(?<![\\w$]|[^.]\\.)${RegExp.escape(name)}(?![\\w$])${after}`).test(code);
  if (!isExport) {
    const isGlobalObject = ["crypto", "navigator", "performance", "process"].includes(name);
    return isGlobalObject && !has("", String.raw`\??\.`);
  }
  if (has("", CALL)) return false;
  return has("", OPERATOR_AFTER) || has(OPERATOR_BEFORE, "");
}

const CALL = String.raw`(?:\.call|\.apply|\.bind)?\s*\(`;
const OPERATOR_AFTER = String.raw`\s*(?:[-+*/%<>?.[]|[=!]=|&&|\|\|)`;
const OPERATOR_BEFORE = String
  .raw`(?:[-+*/%<!]|[=!<>]=|[^=]>|\.\.\.|\b(?:of|in|(?:if|switch)\s*\())\s*`;
