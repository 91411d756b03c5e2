// Turns the functions that send.ts made into text back into functions, on a worker.
import { coded } from "../value/error.ts";
import { functionsOf, type Library, type SentFunction, wordsOf } from "./send.ts";
import type { Task, Work } from "./task.ts";

/** Is told the name of a variable that a function has read, and that the worker does not have. */
export type OnUnsent = (name: string) => void;

/** The work of a task, with all the variables that it was sent. */
export async function receivedWork(
  task: Task<SentFunction>,
  libraryUrl: string,
  onUnsent: OnUnsent,
): Promise<Work> {
  const { code, data, functions, namespaces = [] } = task;
  const sent = functionsOf(task);
  const library: Library = sent.length + namespaces.length > 0 ? await import(libraryUrl) : {};
  const values = { ...data, ...Object.fromEntries(namespaces.map((name) => [name, library])) };
  const made = evaluated(sent, values, Object.keys(functions), library, (name) => {
    onUnsent(name);
    throw coded("unsent-variable", new ReferenceError(`${name} is not defined`));
  });
  const madeRecord = (record: Readonly<Record<string, SentFunction>>) =>
    Object.fromEntries(Object.entries(record).map(([name, f]) => [name, made[sent.indexOf(f)]]));
  if ("work" in code) return made[0] as Work;
  if ("maker" in code) return (await import(code.maker)).default(madeRecord(code.parts));

  // A module has no scope that could be filled in, so it finds the variables among the globals.
  for (const [name, value] of Object.entries({ ...values, ...madeRecord(functions) })) {
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
  const work = (await import(code.module)).default;
  if (typeof work === "function") return work;
  throw coded("bad-argument", new TypeError("the module's default export is not a function"));
}

/**
 * Evaluates functions inside three scopes. The innermost belongs to one function, and holds the
 * exports and globals that it may have. The next holds the variables of `uses`, which all share:
 * `values`, and the last of the functions under their `names`. The outermost catches every other
 * name. Only that one is slow, so a user's loops run at full speed.
 */
function evaluated(
  sent: readonly SentFunction[],
  values: Readonly<Record<string, unknown>>,
  names: readonly string[],
  library: Library,
  unsent: (name: string) => never,
): unknown[] {
  const mentioned = new Set(sent.flatMap((f) => "source" in f ? wordsOf(f.source) : []));
  const shared = [...Object.keys(values), ...names].filter((name) => mentioned.has(name));
  const provided = sent.map((f) =>
    "source" in f
      ? f.provided.filter((name) => !shared.includes(name) && isProvided(name, library))
      : []
  );
  const makers = sent.map((f, k) =>
    "source" in f ? `(${provided[k].join(", ")}) => ${f.source}` : "null"
  );
  const setters = shared.map((name) => `(...$stipple) => { [${name}] = $stipple; }`);
  const scope = new Function(
    `with (this) { return ((${shared.join(", ")}) => ({
      makers: [${makers.join(",\n")}], setters: [${setters.join(", ")}]
    }))(); }`,
  ).call(catchAll(unsent));
  const share = (name: string, value: unknown) => scope.setters[shared.indexOf(name)]?.(value);

  for (const [name, value] of Object.entries(values)) share(name, value);
  const made = new Array<unknown>(sent.length);
  const firstNamed = sent.length - names.length;
  // A class may extend one that is listed before it, and the work comes after all that it uses.
  const order = [...sent.keys()];
  for (const k of [...order.slice(firstNamed), ...order.slice(0, firstNamed)]) {
    const f = sent[k];
    made[k] = "exported" in f ? library[f.exported] : scope.makers[k](
      ...provided[k].map((name) => providedValue(name, library, f.isCertain ? undefined : unsent)),
    );
    if (k >= firstNamed) share(names[k - firstNamed], made[k]);
  }
  return made;
}

function isProvided(name: string, library: Library): boolean {
  return name === "stipple" || name in library || name in globalThis;
}

/** With `unsent`, an export that is later taken for a number or for text counts as a user's variable. */
function providedValue(name: string, library: Library, unsent?: (name: string) => never): unknown {
  if (name === "stipple") return library;
  if (!(name in library)) return Reflect.get(globalThis, name);
  if (unsent) Reflect.set(library[name] as object, Symbol.toPrimitive, () => unsent(name));
  return library[name];
}

/** A scope that has every name. It knows only what the functions have assigned, or made a global. */
function catchAll(unsent: (name: string) => never): object {
  const ownGlobals = new Set(Object.getOwnPropertyNames(globalThis));
  return new Proxy(Object.create(null), {
    has: (_, name) => !(name in globalThis) || ownGlobals.has(name as string),
    get: (assigned, name) =>
      typeof name === "symbol" || name in assigned ? assigned[name] : unsent(name),
  });
}
