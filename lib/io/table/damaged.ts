// The error for a binary file that its library cannot read.
import { coded, codeOf } from "../../value/error.ts";

/** Runs a library on a file, and has any failure of the library say that the file is at fault. */
export async function unlessDamaged<T>(format: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    // Ours are in kebab case, unlike those of the system.
    if (/^[a-z]+(-[a-z]+)+$/.test(codeOf(cause) ?? "")) throw cause;
    if (cause instanceof Deno.errors.NotCapable) throw cause;
    throw damaged(format, cause);
  }
}

export function damaged(format: string, cause?: unknown): Error {
  return coded(
    "damaged-file",
    new Error(`the ${format} is damaged or cut short. Fetch or export it again`, { cause }),
  );
}
