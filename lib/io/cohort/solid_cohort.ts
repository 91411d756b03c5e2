// Reads three-dimensional images: the planar reader splits the table, and each image is then lifted.
import { aCuboid } from "../../geometry/cuboid.ts";
import { rectangle } from "../../geometry/window.ts";
import { assembleCohort, type Cohort } from "../../pattern/cohort/cohort.ts";
import type { Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { check, listOf, record } from "../../value/check.ts";
import { coded, codeOf } from "../../value/error.ts";
import { warningsOf } from "../../value/warning.ts";
import { inItsCuboid, withZ } from "../solid_reader.ts";
import { cohortFrom } from "./cohort_reader.ts";
import type { CohortSource, ReadCohort3dOptions } from "./options.ts";

const ACTION = "read the cohort";

export async function cohort3dFrom(
  source: CohortSource,
  options: ReadCohort3dOptions,
): Promise<Cohort<Pattern3d>> {
  const { z, zScale, window, windows, columns, ...planar } = options;
  check(ACTION, "with z, windows", windows ?? {}, record);
  const cuboids = new Map(Object.entries(windows ?? {}));
  check(ACTION, "the list of windows", [...cuboids.values()], listOf(aCuboid));
  const flat = await cohortFrom(source, {
    ...planar,
    columns: columns && [...columns, z],
    window: window && rectangle(window),
    windows: windows &&
      Object.fromEntries([...cuboids].map(([name, box]) => [name, rectangle(box)])),
  }, (all) => withZ(all, { z, zScale }));
  const images = flat.images.map((image) => {
    const { name, subject, pattern } = image;
    // Images that share a name have had their subject put in front of it.
    const own = [`${subject}/${name}`, name, name.slice(subject.length + 1)].find((key) =>
      cuboids.has(key)
    );
    try {
      return { ...image, pattern: inItsCuboid(pattern, window ?? cuboids.get(own!), options) };
    } catch (error) {
      const why = `in image ${name}, ${(error as Error).message}`;
      throw coded(codeOf(error) ?? "bad-argument", new RangeError(`Cannot ${ACTION}: ${why}`));
    }
  });
  // What was said of the flattened images is said afresh of the lifted ones.
  const ofImages = new Set(flat.images.flatMap(({ pattern }) => pattern.warningCodes ?? []));
  return assembleCohort(
    ACTION,
    images,
    {},
    warningsOf(flat).filter(({ code }) => !ofImages.has(code)),
  );
}
