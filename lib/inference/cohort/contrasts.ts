// What is compared between the subjects of a cohort, and whether the design allows it.
import { mean } from "../../numeric/summaries.ts";
import { byValue, type Unit } from "../../statistic/cohort/units.ts";
import { suggest } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";

/** How the subjects of a cohort are compared. */
export interface DesignOptions {
  /** The trait whose values make the groups. One with more than two numbers as its values is a trend. */
  readonly group: string;
  /** The group that others are set against first. Naming one makes groups of a numeric trait too. */
  readonly reference?: string | number;
  /** Other traits to allow for, such as age or batch. */
  readonly covariates?: readonly string[];
  /** Whether each subject is in several groups, as before and after a treatment. Default: false. */
  readonly paired?: boolean;
}

/** One difference between two groups, or one trend, as a regression on some of the units. */
export interface Contrast {
  /** The group that is set against the reference, or the trait of a trend. */
  readonly group: string;
  readonly reference?: string;
  /** The unit of each row, in parts whose variances may differ: the reference and then the group. */
  readonly parts: readonly Int32Array[];
  /** In a paired design, the unit that is subtracted from each row's. */
  readonly subtracted?: Int32Array;
  /** The regressors of the rows. The coefficient of the last is the effect. */
  readonly columns: readonly Float64Array[];
}

export interface Design {
  readonly contrasts: readonly Contrast[];
  /** The covariates of all units, as numbers. In a paired design they are centred in each subject. */
  readonly covariates: readonly Float64Array[];
  /** The sets of units that may exchange their places: all of them, or those of each subject. */
  readonly blocks: readonly (readonly number[])[];
  /** For each unit, a number that is the same for units whose exchange changes nothing. */
  readonly roles: readonly number[];
  readonly isTrend: boolean;
}

export function designOf(action: string, units: readonly Unit[], options: DesignOptions): Design {
  const { group, reference, paired = false } = options;
  const subjects = [...Map.groupBy(units.keys(), (u) => units[u].subject).values()];
  const levels = levelsOf(action, units, options);
  const isTrend = reference === undefined && !paired && levels.length > 2 &&
    levels.every((level) => typeof level === "number");
  const split = subjects.find((own) => own.length > 1);
  if (split && !paired) {
    throw coded(
      "subject-in-two-groups",
      new RangeError(
        `Cannot ${action}: the subject ${
          shown(units[split[0]].subject)
        } has images with more than one ` +
          `${group} (${
            listed(split.map((u) => shown(units[u].group)))
          }). Correct its traits, or set paired: true`,
      ),
    );
  }
  const blocks = paired ? subjects : [[...units.keys()]];
  const covariates = (options.covariates ?? []).flatMap((name) =>
    covariateColumns(action, units, name)
  )
    .map((column) => centredWithin(blocks, column)).filter((column) =>
      column.some((value) => value !== 0)
    );
  const membersOf = (level: Unit["group"]) =>
    [...units.keys()].filter((u) => units[u].group === level);
  const contrasts = isTrend
    ? [trend(units, group, covariates)]
    : levels.flatMap((level, k) =>
      levels.slice(0, k).map((base) => ({
        group: String(level),
        reference: String(base),
        ...(paired ? withinSubjects : betweenSubjects)(
          units,
          membersOf(base),
          membersOf(level),
          covariates,
        ),
      }))
    );
  for (const contrast of contrasts) checkSize(action, contrast);
  const rows = units.map((unit, u) =>
    JSON.stringify([unit.group, covariates.map((column) => column[u])])
  );
  return { contrasts, covariates, blocks, roles: rows.map((row) => rows.indexOf(row)), isTrend };
}

function levelsOf(
  action: string,
  units: readonly Unit[],
  { group, reference }: DesignOptions,
): Unit["group"][] {
  const levels = [...new Set(units.map((unit) => unit.group))].sort(byValue);
  if (levels.length < 2) {
    throw coded(
      "one-group",
      new RangeError(
        `Cannot ${action}: all the subjects have the same ${group}. Choose a trait in which they differ`,
      ),
    );
  }
  if (reference === undefined) return levels;
  const first = levels.find((level) => String(level) === String(reference));
  if (first !== undefined) return [first, ...levels.filter((level) => level !== first)];
  throw coded(
    "not-found",
    new RangeError(
      `Cannot ${action}: there is no group ${shown(reference)}. ${
        suggest(String(reference), levels.map(String))
      }`,
    ),
  );
}

/** A numeric trait is averaged over a unit's images. Any other gives a column for each class but the first. */
function covariateColumns(action: string, units: readonly Unit[], name: string): Float64Array[] {
  const values = units.map(({ images }) => images.map(({ traits }) => traits[name]));
  if (values.flat().every((value) => typeof value === "number")) {
    return [Float64Array.from(values, (own) => mean(own as number[]))];
  }
  const classes = [...new Set(values.flat())].sort(byValue).slice(1);
  if (classes.length >= units.length - 2) {
    throw coded(
      "few-subjects",
      new RangeError(
        `Cannot ${action}: the covariate ${shown(name)} has ${
          classes.length + 1
        } classes, nearly one for each subject. Pool them, or give it as a number`,
      ),
    );
  }
  return classes.map((level) =>
    Float64Array.from(values, (own) => mean(own.map((value) => Number(value === level))))
  );
}

function centredWithin(blocks: Design["blocks"], column: Float64Array): Float64Array {
  const centred = column.slice();
  for (const block of blocks) {
    const own = block.map((u) => column[u]);
    const centre = own.every((value) => value === own[0]) ? own[0] : mean(own);
    for (const u of block) centred[u] -= centre;
  }
  return centred;
}

type Rows = Pick<Contrast, "parts" | "subtracted" | "columns">;

function trend(
  units: readonly Unit[],
  trait: string,
  covariates: readonly Float64Array[],
): Contrast {
  const values = Float64Array.from(units, ({ group }) => group as number);
  const centre = mean(values);
  return {
    group: trait,
    parts: [Int32Array.from(units.keys())],
    columns: [values.map(() => 1), ...covariates, values.map((value) => value - centre)],
  };
}

function betweenSubjects(
  _: readonly Unit[],
  base: number[],
  other: number[],
  covariates: readonly Float64Array[],
): Rows {
  const rows = [...base, ...other];
  const column = (valueOf: (unit: number, row: number) => number) =>
    Float64Array.from(rows, valueOf);
  return {
    parts: [Int32Array.from(base), Int32Array.from(other)],
    columns: [
      column(() => 1),
      ...covariates.map((values) => column((u) => values[u])),
      column((_, row) => Number(row >= base.length)),
    ],
  };
}

/** Each subject that is in both groups gives one row, which is its difference. */
function withinSubjects(
  units: readonly Unit[],
  base: number[],
  other: number[],
  covariates: readonly Float64Array[],
): Rows {
  const partnerOf = (u: number) => base.find((v) => units[v].subject === units[u].subject);
  const rows = other.filter((u) => partnerOf(u) !== undefined);
  const subtracted = Int32Array.from(rows, (u) => partnerOf(u)!);
  const differences = covariates.map((values) =>
    Float64Array.from(rows, (u, row) => values[u] - values[subtracted[row]])
  );
  return {
    parts: [Int32Array.from(rows)],
    subtracted,
    columns: [...differences, new Float64Array(rows.length).fill(1)],
  };
}

function checkSize(
  action: string,
  { group, reference, parts, subtracted, columns }: Contrast,
): void {
  const small = parts.findIndex(({ length }) => length < 2);
  const rows = columns[0].length;
  if (small < 0 && rows > columns.length) return;
  const cause = small < 0
    ? `${counted(rows, "subject")} are too few for so many covariates. Use fewer`
    : subtracted
    ? `fewer than two subjects are in both ${shown(reference)} and ${
      shown(group)
    }. Check the subjects, or leave out paired`
    : `the group ${
      shown(small === 0 ? reference : group)
    } has only one subject, which shows no spread. Leave it out with subset, or join it to another`;
  throw coded("few-subjects", new RangeError(`Cannot ${action}: ${cause}`));
}
