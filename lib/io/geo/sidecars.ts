// The files beside a map, and what follows when one of them may not be read.
import { coded, codeOf } from "../../value/error.ts";
import { type Warning, warning } from "../../value/warning.ts";
import { decodeText } from "../decode.ts";
import type { File } from "../file.ts";

/**
 * A file that is seldom there. Some servers refuse whatever they lack, so a refusal is added to
 * `doubts`, and is no error.
 */
export async function optionalSibling(
  file: File,
  ending: string,
  doubts: Warning[],
): Promise<Uint8Array | undefined> {
  try {
    return await file.sibling(ending);
  } catch (error) {
    if (codeOf(error) !== "forbidden") throw error;
    doubts.push(
      warning(
        "forbidden-sidecar",
        `${(error as Error).message}. If there is one, what it says was not applied`,
      ),
    );
  }
}

/** A file without which the data would be misread. `remedy` says how to do without it. */
export async function neededSibling(
  file: File,
  ending: string,
  remedy: string,
): Promise<Uint8Array | undefined> {
  try {
    return await file.sibling(ending);
  } catch (error) {
    if (codeOf(error) !== "forbidden") throw error;
    throw coded("forbidden", new Error(`${(error as Error).message}. ${remedy}`));
  }
}

/** The coordinate system in the .prj file, which is not looked for if the user has `given` one. */
export async function siblingCrs(
  file: File,
  given: string | undefined,
): Promise<string | undefined> {
  if (given) return undefined;
  const remedy = 'Get access to it, or set the option crs to the system or to "planar"';
  const prj = await neededSibling(file, ".prj", remedy);
  return prj && (decodeText(prj).trim() || undefined);
}
