import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** Writes a file, and makes its folder if that is missing. */
export async function writeFile(path: string | URL, contents: string | Uint8Array): Promise<void> {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  try {
    await Deno.writeFile(path, bytes);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    await Deno.mkdir(dirname(path instanceof URL ? fileURLToPath(path) : path), {
      recursive: true,
    });
    await Deno.writeFile(path, bytes);
  }
}
