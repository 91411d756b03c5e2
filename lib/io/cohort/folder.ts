// The files of a folder, each of which stands for one image.
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import { isSidecar } from "../sidecars.ts";

/** The path of a source that names something on this machine. */
export function localPath(source: unknown): string | undefined {
  const isFileUrl = (source instanceof URL || typeof source === "string") &&
    /^file:/.test(String(source));
  if (isFileUrl) return fileURLToPath(source as string | URL);
  return typeof source === "string" && !/^https?:|\n/.test(source) ? resolve(source) : undefined;
}

/** The paths of the files in a folder, in order, or undefined if the source is no folder. */
export async function filesIn(source: unknown, match?: RegExp): Promise<string[] | undefined> {
  const folder = localPath(source);
  // Whatever else is wrong with the path, the reader of single files says so.
  if (!folder || !(await Deno.stat(folder).catch(() => undefined))?.isDirectory) return undefined;
  const names = (await Array.fromAsync(Deno.readDir(folder)))
    .filter(({ name, isDirectory }) =>
      !isDirectory && (match ? name.search(match) >= 0 : !name.startsWith(".") && !isSidecar(name))
    ).map(({ name }) => name);
  if (names.length > 0) return names.sort().map((name) => join(folder, name));
  throw coded(
    "not-found",
    new RangeError(
      `Cannot read a cohort: the folder ${shown(String(source))} has no files${
        match ? " that match" : ""
      }. Check its name`,
    ),
  );
}

/** A file's name without its folder and its ending: "A01" for "slides/A01.csv.gz". */
export function stemOf(path: string | URL): string {
  const name = (path instanceof URL ? decodeURIComponent(path.pathname) : path).split(/[\\/]/).at(
    -1,
  )!;
  return name.replace(/\.gz$/i, "").replace(/\.[a-z][a-z0-9]*$/i, "");
}
