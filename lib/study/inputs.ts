// The inputs of a batch, on disk.
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { checksum } from "../value/checksum.ts";
import { coded } from "../value/error.ts";
import { shown } from "../value/format.ts";
import { isSidecar } from "../io/sidecars.ts";

/** The options of a batch that say what its inputs are. Its own `file` is never one of them. */
interface InputOptions {
  readonly inputs: string | URL | readonly string[];
  readonly match?: RegExp;
  readonly file?: string | URL;
}

function absolute(path: string | URL): string {
  return resolve(path instanceof URL ? fileURLToPath(path) : path);
}

/** Each input's name, its full path, and a stamp that changes when it does. */
export async function inputsOf(
  action: string,
  { inputs, match, file }: InputOptions,
): Promise<{ names: string[]; paths: string[]; stamps: string[] }> {
  const folder = Array.isArray(inputs) ? undefined : absolute(inputs as string | URL);
  const entries = folder === undefined
    ? inputs as string[]
    : await Array.fromAsync(Deno.readDir(folder), ({ name }) => name).then(
      (names) => names.sort(),
      (error) => {
        if (
          !(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory)
        ) throw error;
        throw coded(
          "not-found",
          new RangeError(
            `Cannot ${action}: there is no folder ${
              shown(String(inputs))
            }. Check its name, or give a list of paths`,
          ),
        );
      },
    );
  const pathOf = (name: string) => folder === undefined ? absolute(name) : join(folder, name);
  const names = entries.filter((name) =>
    (match
      ? name.search(match) >= 0
      : folder === undefined || !(name.startsWith(".") || isSidecar(name))) &&
    (file === undefined || pathOf(name) !== absolute(file))
  );
  if (names.length === 0) {
    throw coded(
      "not-found",
      new RangeError(
        `Cannot ${action}: ${shown(String(inputs))} has no inputs${
          match ? ` that match ${match}` : ""
        }. Check inputs and match`,
      ),
    );
  }
  const paths = names.map(pathOf);
  const stamps = [];
  for (const path of paths) stamps.push(await stampOf(path).catch(() => "unreadable"));
  return { names, paths, stamps };
}

/** The size and time of a file, or of the files directly in a folder. */
async function stampOf(path: string, inside = false): Promise<string> {
  const { size, mtime, isDirectory } = await Deno.stat(path);
  if (!isDirectory || inside) return `${size} ${mtime?.getTime()}`;
  const names = await Array.fromAsync(Deno.readDir(path), ({ name }) => name);
  return checksum(
    (await Promise.all(names.sort().map((name) => stampOf(join(path, name), true)))).join(),
  );
}
