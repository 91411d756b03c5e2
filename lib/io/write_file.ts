// Writes a file so that a failure, such as a full disk, leaves the old file as it was.
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { coded } from "../value/error.ts";
import { shown } from "../value/format.ts";

/** Writes a file, and makes its folder if that is missing. */
export async function writeFile(path: string | URL, contents: string | Uint8Array): Promise<void> {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  const name = path instanceof URL || path.startsWith("file:") ? fileURLToPath(path) : path;
  const write = async () => await replaced(name, bytes) || await overwrite(name, bytes);
  try {
    await write().catch(async (error) => {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      await Deno.mkdir(dirname(name), { recursive: true });
      await write();
    });
  } catch (cause) {
    // Programs tell these by their class, and their own messages say what to do.
    if (cause instanceof Deno.errors.NotCapable || isDenied(cause)) throw cause;
    const message = `Cannot write ${shown(name)}: ${(cause as Error).message}. Any old file of ` +
      "that name is as it was. Check the name, and that the disk has room";
    throw coded("write-failed", new Error(message, { cause }));
  }
}

function isDenied(error: unknown): boolean {
  return error instanceof Deno.errors.PermissionDenied;
}

/** Asking first spares the user a prompt for a permission that writing does not need. */
function mayRename(folder: string): boolean {
  return (["read", "write"] as const).every((name) =>
    Deno.permissions.querySync({ name, path: folder }).state === "granted"
  );
}

/** Writes a new file beside the old one and renames it, or returns false if that cannot be done. */
async function replaced(name: string, bytes: Uint8Array): Promise<boolean> {
  if (!mayRename(dirname(name))) return false;
  let old = await Deno.lstat(name).catch(() => undefined);
  if (old?.isSymlink) {
    const target = await Deno.realPath(name).catch(() => undefined);
    if (target === undefined || !mayRename(dirname(target))) return false;
    [name, old] = [target, await Deno.lstat(target)];
  }
  // A rename would put a plain file in place of a pipe, and part a file from its other names.
  if (old && (!old.isFile || (old.nlink ?? 1) > 1)) return false;
  // It would also replace a file that is read-only, which opening it refuses.
  if (old) (await Deno.open(name, { write: true })).close();

  const draft = join(dirname(name), `.stipple-${crypto.randomUUID()}.tmp`);
  try {
    {
      using file = await Deno.open(draft, { write: true, createNew: true });
      if (old?.mode && Deno.build.os !== "windows") await Deno.chmod(draft, old.mode & 0o777);
      await writeAll(file, bytes);
      if (old) await file.syncData();
    }
    await Deno.rename(draft, name);
    return true;
  } catch (error) {
    await Deno.remove(draft).catch(() => {});
    // The folder may be closed to new files, or the file may be a mount of its own.
    if (isDenied(error) || (error as { code?: string }).code === "EBUSY") return false;
    throw error;
  }
}

/**
 * Writes in place, which needs only the permission to write. The end goes first: if there is no
 * room for it, the file is cut back to its old size before any of its old bytes have changed.
 */
async function overwrite(name: string, bytes: Uint8Array): Promise<void> {
  const fresh = await Deno.open(name, { write: true, createNew: true }).catch(() => undefined);
  using file = fresh ?? await Deno.open(name, { write: true, create: true });
  const size = await file.seek(0, Deno.SeekMode.End).catch(() => undefined);
  // A pipe has no size, and nothing to lose.
  if (size === undefined) return await writeAll(file, bytes);
  const end = Math.max(0, Math.min(size, bytes.length - 1));
  try {
    await file.seek(end, Deno.SeekMode.Start);
    await writeAll(file, bytes.subarray(end));
  } catch (error) {
    await (fresh ? Deno.remove(name) : file.truncate(size));
    throw error;
  }
  await file.seek(0, Deno.SeekMode.Start);
  await writeAll(file, bytes.subarray(0, end));
  if (size > bytes.length) await file.truncate(bytes.length);
}

async function writeAll(file: Deno.FsFile, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;) at += await file.write(bytes.subarray(at));
}
