// Which processes a partial statistic is about, and which it accounts for.
import { linspace } from "../numeric/summaries.ts";
import { defaultReach } from "../geometry/distances.ts";
import { height, width } from "../geometry/window.ts";
import { listOf, pairOf, type Rule, suggest, text } from "../value/check.ts";
import { formatNumber, listed, shown, withUnit } from "../value/format.ts";
import { coded } from "../value/error.ts";
import { type Warning, warning } from "../value/warning.ts";
import type { Spectra } from "./spectra.ts";

/** Two types, and what to account for. */
export interface PartialOptions {
  /** The two types or marks. The same one twice asks how it is spaced itself. */
  readonly between: readonly [string, string];
  /** The types, marks and covariates to account for. Default: all the others. `[]` gives the ordinary statistic. */
  readonly given?: readonly string[];
}

export const partialRules: Record<keyof PartialOptions, Rule> = {
  between: pairOf(text),
  given: listOf(text),
};

export interface Question {
  /** The names that are accounted for. */
  readonly given: readonly string[];
  /** The processes: those accounted for, and then those asked about, each once. */
  readonly listed: readonly number[];
  /** The number of the former. */
  readonly accounted: number;
  /** The place in that list of each name that was asked about. */
  readonly places: readonly number[];
}

export function questionOf(
  action: string,
  { types, marks = [], covariates, processes }: Pick<Spectra, "types" | "marks" | "covariates"> & {
    readonly processes: readonly { readonly name: string }[];
  },
  asked: readonly string[],
  wanted: readonly string[] | undefined,
  askable: readonly string[] = [...types, ...marks],
): Question {
  const names = [...types, ...marks, ...covariates];
  for (const name of [...asked, ...wanted ?? []]) {
    if (!names.includes(name)) {
      throw coded(
        "not-found",
        new RangeError(
          `Cannot ${action}: there is no type or covariate ${shown(name)}. ${suggest(name, names)}`,
        ),
      );
    }
  }
  for (const name of asked) {
    if (!askable.includes(name)) {
      throw coded(
        "bad-argument",
        new RangeError(
          `Cannot ${action}: ${shown(name)} is a ${
            marks.includes(name) ? "mark" : "covariate"
          }, and not a type. List it in given`,
        ),
      );
    }
    if (wanted?.includes(name)) {
      throw coded(
        "conflicting-options",
        new RangeError(
          `Cannot ${action}: ${
            shown(name)
          } is both asked about and given, and explains itself fully. Take it out of given`,
        ),
      );
    }
  }
  const given = names.filter((name) => wanted?.includes(name) ?? !asked.includes(name));
  const rowsOf = (some: readonly string[]) =>
    [...processes.keys()].filter((k) => some.includes(processes[k].name));
  const accounted = rowsOf(given);
  const listed = [...accounted, ...rowsOf(asked)];
  return {
    given,
    listed,
    accounted: accounted.length,
    places: asked.map((name) => listed.findIndex((k) => processes[k].name === name)),
  };
}

/** "oak and ash, given maple". */
export function describeQuestion([a, b]: readonly string[], given: readonly string[]): string {
  return `${a === b ? a : `${a} and ${b}`}${given.length > 0 ? `, given ${listed(given, 5)}` : ""}`;
}

/** The distances that were asked for, or all that the spectra can speak of, and any doubts about them. */
export function spectralDistances(
  action: string,
  { window, minDistance, tapers: { reach }, processes }: Spectra,
  given: ArrayLike<number> | undefined,
): { r: Float64Array; doubts: Warning[] } {
  if (!given) {
    const most = Math.max(...processes.map(({ points }) => points?.x.length ?? 0));
    const end = Math.max(2 * minDistance, Math.min(reach, defaultReach(window, most)));
    return { r: linspace(minDistance, end, 128), doubts: [] };
  }
  const r = Float64Array.from(given);
  const half = Math.min(width(window), height(window)) / 2;
  const last = r.at(-1)!;
  if (last > half * (1 + 1e-9)) {
    throw coded(
      "too-far",
      new RangeError(
        `Cannot ${action}: r reaches ${
          formatNumber(last)
        }, and spectra know no distance over half the window's shorter side. Keep r below ${
          formatNumber(Math.min(half, reach), 3)
        }, in the window's unit`,
      ),
    );
  }
  const finest = r.find((distance) => distance > 0) ?? Infinity;
  const doubts = [];
  if (finest < minDistance * (1 - 1e-9)) {
    doubts.push(
      warning(
        "unresolved-distance",
        `r = ${withUnit(finest, window.unit)} is below the ${
          formatNumber(minDistance, 3)
        } that the wavenumbers resolve, so the curve is blurred there. Give spectra a maxWavenumber of ${
          formatNumber(0.51 / finest, 2)
        } or more`,
      ),
    );
  }
  if (last > reach * (1 + 1e-9)) {
    doubts.push(
      warning(
        "beyond-tapers",
        `the tapers see dependence in full only up to r = ${
          withUnit(Number(reach.toPrecision(3)), window.unit)
        }, and less and less beyond. Fewer tapers see further`,
      ),
    );
  }
  return { r, doubts };
}
