// The types and covariates whose spectra are taken, as weighted points.
import { covariateList, type Covariates } from "../intensity/design.ts";
import type { Sources } from "../numeric/nonuniform/nonuniform_fft.ts";
import { fitHabitat } from "../intensity/habitat/fit_habitat.ts";
import { habitatOf, pointRows } from "../intensity/habitat/habitat.ts";
import { dot, extent, take } from "../numeric/summaries.ts";
import { insideCells, scatter } from "../geometry/cells.ts";
import { duplicateIndices } from "../pattern/duplicates.ts";
import type { Field } from "../field/field.ts";
import { cellCentres, stepX, stepY } from "../geometry/grid.ts";
import { makePattern, type Pattern } from "../pattern/pattern.ts";
import { joined } from "../geometry/points.ts";
import { adviceOnRareTypes } from "../pattern/edit/rare_types.ts";
import { checkVaries, fieldOfCells, rasterOf } from "../field/raster.ts";
import { byName, dealt } from "../pattern/edit/split_by_type.ts";
import { codeTypes } from "../value/type_codes.ts";
import type { Window } from "../geometry/window.ts";
import { counted, listed, shown } from "../value/format.ts";
import { coded } from "../value/error.ts";
import { type Warning, warning, warningsOf } from "../value/warning.ts";

/** One row and column of a spectral matrix. */
export interface SpectralProcess {
  /** The type, mark or covariate. Classes and directions take several rows under one name. */
  readonly name: string;
  /** The points of a type, or those that have a mark. */
  readonly points?: Pattern;
  /** For a mark: the whole pattern, and each point's standardised mark, which is 0 if it has none. */
  readonly mark?: { readonly points: Pattern; readonly weights: Float64Array };
  /** For a covariate, the highest wavenumber that its cells resolve on each axis. */
  readonly nyquist?: readonly [number, number];
  /** For the first row of a covariate that enters linearly, the field, so that tests can check that. */
  readonly field?: Field;
  /** What its transform was divided by. */
  readonly scale: number;
}

/** A process, and the weighted points that stand for it. */
export interface Source {
  readonly process: SpectralProcess;
  readonly sources: Sources;
}

const MOST_PROCESSES = 64;
const ADVISED_TYPES = 30;
const FEWEST_POINTS = 3;
const FEW_POINTS = 20;

export function sourcesOf(
  action: string,
  points: Pattern,
  covariates: Covariates,
  habitat: Covariates = [],
): { all: Source[]; warnings: Warning[] } {
  const types = codeTypes(points.type ?? new Array(points.x.length).fill("points"));
  const counts = Object.entries(byName(types, (code) => types.counts[code]));
  const fields = covariateList(action, covariates);
  const habitatFields = covariateList(action, habitat);
  checkNames(action, counts.map(([name]) => name), fields, habitatFields.length > 0);
  const advice = () =>
    points.type ? adviceOnRareTypes(points.type, ADVISED_TYPES) : "Check any filter";
  const below = (least: number) =>
    counts.filter(([, n]) => n < least).map(([name, n]) => `${name} (${n})`);
  if (counts.length > MOST_PROCESSES) {
    throw coded(
      "too-large",
      new RangeError(
        `Cannot ${action}: there are ${
          counted(counts.length, "type")
        }, and it takes up to ${MOST_PROCESSES}. ${advice()}`,
      ),
    );
  }
  if (below(FEWEST_POINTS).length > 0) {
    throw coded(
      "few-points",
      new RangeError(
        `Cannot ${action}: a type needs at least ${FEWEST_POINTS} points, which ${
          listed(below(FEWEST_POINTS))
        } lacks. ${advice()}`,
      ),
    );
  }
  const x = dealt(points.x, types);
  const y = dealt(points.y, types);
  const parts = Object.entries(byName(
    types,
    (code) => makePattern({ x: x[code], y: y[code], window: points.window, warnings: [] }),
  ));
  checkDistinct(action, parts);
  const all = [
    ...parts.map(([name, part]) => ({
      process: { name, points: part, scale: 1 },
      sources: { x: part.x, y: part.y },
    })),
    ...fields.flatMap((field) => fieldSources(action, field, points.window, true)),
    ...fittedFields(action, parts.map(([, part]) => part), habitatFields)
      .flatMap((field) => fieldSources(action, field, points.window, false)),
  ];
  if (all.length > MOST_PROCESSES) {
    throw coded(
      "too-large",
      new RangeError(
        `Cannot ${action}: the types, the covariates and their classes${
          habitatFields.length > 0 ? ", with a fitted habitat for each type," : ""
        } are ${all.length} in all, and it takes up to ${MOST_PROCESSES}. Leave some out`,
      ),
    );
  }
  const few = below(FEW_POINTS);
  return {
    all,
    warnings: warningsOf(
      points,
      ...fields,
      ...habitatFields,
      few.length > 0 &&
        warning(
          "few-points",
          `${
            listed(few)
          }: so few points give spectra that are mostly noise. See poolRare and dropRare`,
        ),
    ),
  };
}

/** The name under which the types' fitted intensities are accounted for. */
export const HABITAT = "habitat";

/** Spectra remove only what is linear, and each type is linear in its own fitted intensity. */
function fittedFields(
  action: string,
  parts: readonly Pattern[],
  fields: readonly Field[],
): Field[] {
  if (fields.length === 0) return [];
  const { window } = parts[0];
  const habitat = habitatOf(action, window, fields, 2 ** 20);
  const { cells, inside, area } = habitat;
  return parts.map((part) => {
    const { expected } = fitHabitat(habitat, pointRows(habitat, part));
    const intensity = expected.map((count, row) => count / area[row]);
    return fieldOfCells(window, cells, scatter(cells, inside, intensity), { name: HABITAT });
  }).filter(({ values }) => {
    const [low, high] = extent(values);
    return high - low > 1e-9 * high;
  });
}

function checkDistinct(action: string, parts: readonly (readonly [string, Pattern])[]): void {
  for (const [k, [name, a]] of parts.entries()) {
    const [left] = a.x;
    const [bottom] = a.y;
    const twin = parts.slice(k + 1).find(([, b]) =>
      b.x.length === a.x.length && b.x.some((x, i) => x === left && b.y[i] === bottom) &&
      duplicateIndices(joined([a, b])).length === a.x.length + duplicateIndices(a).length
    );
    if (twin) {
      throw coded(
        "same-points",
        new RangeError(
          `Cannot ${action}: the types ${shown(name)} and ${
            shown(twin[0])
          } are the same points, so each predicts the other exactly. Keep one, with subset`,
        ),
      );
    }
  }
}

/** Each cell is a point whose weight is its area times the centred value. */
function fieldSources(action: string, field: Field, window: Window, isLinear: boolean): Source[] {
  const raster = rasterOf(action, field, window);
  const inside = insideCells(raster);
  checkVaries(action, raster);
  const centres = cellCentres(raster);
  const x = take(centres.x, inside);
  const y = take(centres.y, inside);
  const area = take(raster.area, inside);
  const values = take(raster.values, inside);
  const { labels, period } = field;
  const features: ((value: number) => number)[] = labels
    ? [...new Set(values)].sort((a, b) => a - b).slice(1, MOST_PROCESSES + 1).map(
      (code) => (value) => +(value === code),
    )
    : period
    ? [Math.cos, Math.sin].map((wave) => (value) => wave(2 * Math.PI * value / period))
    : [(value) => value];
  const nyquist = [0.5 / stepX(raster), 0.5 / stepY(raster)] as const;
  return features.map((feature, row) => {
    const own = values.map(feature);
    const mean = dot(own, area) / window.area;
    const masses = own.map((value, i) => (value - mean) * area[i]);
    const scale = masses.reduce((total, mass) =>
          total + Math.abs(mass), 0) / Math.sqrt(masses.length) || 1;
    return {
      process: { name: field.name!, nyquist, scale, ...isLinear && row === 0 && { field } },
      sources: { x, y, weights: masses.map((mass) => mass / scale) },
    };
  });
}

/** Processes are asked for by name, so no two may share one. */
function checkNames(
  action: string,
  types: readonly string[],
  fields: readonly Field[],
  hasHabitat: boolean,
): void {
  const names = [...types, ...fields.map(({ name }) => name)];
  if (hasHabitat && names.includes(HABITAT)) {
    throw coded(
      "conflicting-options",
      new RangeError(
        `Cannot ${action}: a type or covariate has the name ${
          shown(HABITAT)
        }, which the option habitat takes. Rename it`,
      ),
    );
  }
  const clash = fields.find((field) => types.includes(field.name!));
  if (clash) {
    throw coded(
      "conflicting-options",
      new RangeError(
        `Cannot ${action}: ${
          shown(clash.name)
        } names both a type and a covariate. Rename the covariate`,
      ),
    );
  }
}
