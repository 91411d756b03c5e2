// What the names in a function stand for where it was written. Only the debugger can say, and Deno
// lets a program use it only with --allow-sys.
import type { AnyFunction } from "./task.ts";

/** The variables of one block, function or module around a function. */
export type Scope = Readonly<Record<string, unknown>>;

/** The scopes around each function, from the innermost to the global one, if Deno allows it. */
export async function scopesAround(
  functions: readonly AnyFunction[],
): Promise<Scope[][] | undefined> {
  const permission = { name: "sys", kind: "inspector" } as unknown as Deno.PermissionDescriptor;
  if (Deno.permissions.querySync(permission).state !== "granted") return undefined;
  const { Session } = await import("node:inspector/promises");
  const session = new Session();
  // The debugger names objects by handles, and can get its first handle only from a global.
  const key = `stipple ${crypto.randomUUID()}`;
  const found: Scope[][] = [];
  session.connect();
  try {
    for (const f of functions) {
      const exchange = { f, scopes: [] as { object: Scope }[] };
      Reflect.set(globalThis, key, exchange);
      const handle = async (expression: string) =>
        (await session.post("Runtime.evaluate", { expression })).result.objectId!;
      const { internalProperties = [] } = await session.post("Runtime.getProperties", {
        objectId: await handle(`globalThis["${key}"].f`),
        ownProperties: true,
      });
      const scopes = internalProperties.find(({ name }) => name === "[[Scopes]]")?.value;
      if (!scopes) return undefined;
      await session.post("Runtime.callFunctionOn", {
        objectId: await handle(`globalThis["${key}"]`),
        functionDeclaration: "function (scopes) { this.scopes = scopes; }",
        arguments: [{ objectId: scopes.objectId }],
      });
      found.push(Array.from(exchange.scopes, ({ object }) => object));
    }
    return found;
  } finally {
    Reflect.deleteProperty(globalThis, key);
    session.disconnect();
  }
}
