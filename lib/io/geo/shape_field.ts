// Covariates from the features of a map: an attribute of polygons, or the distance to features.
import { type Field, field, makeField, meaningOf } from "../../field/field.ts";
import type { Grid } from "../../geometry/grid.ts";
import { type Ring, signedArea } from "../../geometry/polygon.ts";
import { type Box, height, rectangle, width } from "../../geometry/window.ts";
import { distanceField } from "../../pattern/distance_field.ts";
import { coded } from "../../value/error.ts";
import { listed, percent, shown } from "../../value/format.ts";
import { warning, warningsOf } from "../../value/warning.ts";
import { checkLimit } from "../limits.ts";
import type { ReadFieldOptions } from "../options.ts";
import { boxInFile, grown } from "../raster/part.ts";
import { codesAsLabels } from "../raster/raster_field.ts";
import { isNoData } from "../raster/raster_file.ts";
import { eachCellInside, eachCellTouched } from "../raster/rasterise.ts";
import { warp } from "../raster/warp.ts";
import { columnOf } from "../table/names.ts";
import { isMissingLabel, isNumber, parseNumber } from "../table/numbers.ts";
import type { Feature, Features } from "./features.ts";
import type { Move } from "./move.ts";
import { boxOf, place, rimOf, targetOf } from "./place.ts";
import { movedRings, verticesIn } from "./rings.ts";
import { attributeNames } from "./select.ts";

const DEFAULT_RESOLUTION = 512;
/** Attributes that number or measure a polygon, and say nothing of the place. */
const BOOKKEEPING =
  /^(_?[of]?id|gid|object_?id|object_?type|index|shape_+(len\w*|area)|perimeter)$/i;

/** Square cells that cover a box, `cells` of them along its longer side. */
function squareGrid(box: Box, cells: number): Grid {
  const step = Math.max(width(box), height(box)) / cells;
  const [nx, ny] = [width(box), height(box)].map((side) =>
    Math.max(1, Math.ceil(side / step - 1e-9))
  );
  checkLimit("cells in a raster", nx * ny);
  return { x: [box.x[0], box.x[0] + nx * step], y: [box.y[0], box.y[0] + ny * step], nx, ny };
}

/** The attribute to map; undefined if there is none, or none is wanted. */
function attributeOf(
  features: readonly Feature[],
  wanted: ReadFieldOptions["value"],
): string | undefined {
  const names = attributeNames(features);
  if (wanted === false) return undefined;
  if (wanted !== undefined) return names[columnOf(names, wanted, "value")];
  const others = names.filter((name) => !BOOKKEEPING.test(name));
  const usual = others.find((name) => /^(value|classification)$/i.test(name));
  if (usual || others.length <= 1) return usual ?? others[0];
  throw coded(
    "ambiguous-file",
    new RangeError(
      `several attributes could hold the values: ${listed(others.map((name) => shown(name)))}. ` +
        "Name one with the option value, or set it to false to map only where the polygons are",
    ),
  );
}

/** The value of each feature and, last, that of all other places: numbers, or codes with labels. */
function valuesOf(
  features: readonly Feature[],
  attribute: string | undefined,
  options: ReadFieldOptions,
): Pick<Field, "values" | "labels"> {
  const given = attribute === undefined
    ? [...features.map(() => "inside"), options.elsewhere ?? "outside"]
    : [...features.map(({ properties }) => properties[attribute]), options.elsewhere];
  const texts = given.map((value) => {
    const text = typeof value === "object" && value ? JSON.stringify(value) : `${value ?? ""}`;
    return isMissingLabel(text) ? null : text.trim();
  });
  const numbers = texts.map((text) =>
    text === null ? NaN : isNumber(text) ? parseNumber(text, ".") : undefined
  );
  const list = { x: [0, 1], y: [0, 1], nx: given.length, ny: 1 } as const;
  if (numbers.includes(undefined)) return field({ ...list, values: texts });
  const values = Float64Array.from(
    numbers as number[],
    (value) => isNoData(value, options.noData) ? NaN : value,
  );
  const isCategorical = options.categorical ?? options.labels !== undefined;
  return {
    values,
    labels: isCategorical ? { ...codesAsLabels(values), ...options.labels } : undefined,
  };
}

/**
 * The value of the polygon at each cell's centre. Where polygons overlap the smaller one counts, so
 * that a region drawn within another shows, and the order of the file does not matter.
 */
function painted(
  features: readonly Feature[],
  values: Float64Array,
  grid: Grid,
  move: Move | undefined,
): { cells: Float64Array; overlap: number } {
  const polygons = features.flatMap(({ polygons }, i) =>
    polygons.map((rings) => {
      const outline = Float64Array.from((rings[0] ?? []).flatMap(([x, y]) => [x, y]));
      // A polygon without a value lies beneath all others, and is marked so as to stay without.
      return Number.isNaN(values[i])
        ? { rings, value: Infinity, area: Number.MAX_VALUE }
        : { rings, value: values[i], area: Math.abs(signedArea(outline)) };
    })
  ).sort((a, b) => b.area - a.area || a.value - b.value);
  const turns = move?.isFromDegrees && Math.max(-grid.x[0], grid.x[1]) > 180 ? [-360, 0, 360] : [0];
  const grids = turns.map((turn): Grid => ({ ...grid, x: [grid.x[0] + turn, grid.x[1] + turn] }));
  const cells = new Float64Array(grid.nx * grid.ny).fill(NaN);
  const isDisputed = new Uint8Array(cells.length);
  for (const { rings, value } of polygons) {
    for (const turned of grids) {
      eachCellInside(rings, turned, (cell) => {
        if (Number.isFinite(cells[cell]) && cells[cell] !== value) isDisputed[cell] = 1;
        cells[cell] = value;
      });
    }
  }
  const overlap = isDisputed.reduce((a, b) => a + b, 0) / cells.length;
  const elsewhere = values.at(-1)!;
  // Polygons that fill a window must leave no sliver of it without a value, even after a warp.
  for (const { rings, value } of Number.isNaN(elsewhere) ? polygons.toReversed() : []) {
    for (const turned of grids) {
      eachCellTouched(rings, turned, move ? 2 : 0, (cell) => {
        if (Number.isNaN(cells[cell])) cells[cell] = value;
      });
    }
  }
  if (!cells.some(Number.isFinite)) throw nowhere();
  return {
    cells: cells.map((value) => Number.isNaN(value) ? elsewhere : value === Infinity ? NaN : value),
    overlap,
  };
}

function nowhere(): Error {
  return coded(
    "no-overlap",
    new RangeError(
      "no polygon with a value covers any of the region. Check the options crs, value and where",
    ),
  );
}

export async function polygonField(
  shapes: Features,
  name: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  const features = shapes.features.filter(({ polygons }) => polygons.length > 0);
  const attribute = attributeOf(features, options.value);
  const { values, labels } = valuesOf(features, attribute, options);
  const vertices = verticesIn(features.flatMap(({ polygons }) => polygons.flat()));
  const { coordinates, move, warnings } = await place(vertices, shapes.claim, options);
  const own = boxOf(vertices);
  const box = targetOf(options) ?? (move ? boxOf(move.forward(rimOf(own))) : own);
  const { resolution = DEFAULT_RESOLUTION } = options;
  const step = Math.max(width(box), height(box)) / resolution;
  // Edges are straight in the file's own system, so that is where the cells are painted.
  const region = move ? boxInFile(grown(box, 2 * step), move, (own.x[0] + own.x[1]) / 2) : box;
  if (!(width(region) > 0 && height(region) > 0)) throw nowhere();
  const grid = squareGrid(region, move ? 2 * resolution : resolution);
  const { cells, overlap } = painted(features, values, grid, move);
  const raster = { ...grid, values: cells };
  const made = field({
    ...move ? warp(raster, move, box, { isWhole: false, step }) : raster,
    ...meaningOf({ name: /^value$/i.test(attribute ?? "value") ? name : attribute }),
    ...meaningOf(options),
    labels,
    ...coordinates,
  });
  const disputed = overlap > 0.01 && warning(
    "overlapping-polygons",
    `polygons with different values overlap on ${
      percent(overlap)
    } of the map, where the smaller one was taken`,
  );
  return makeField({ ...made, warnings: warningsOf(shapes.warnings, warnings, disputed) });
}

/** The distance to the nearest point, line or polygon. */
export async function featureDistanceField(
  { features, claim, warnings: doubts }: Features,
  name: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  const target = targetOf(options);
  if (!target || options.value !== undefined || options.elsewhere !== undefined) {
    throw coded(
      "conflicting-options",
      new TypeError(
        "the option distance needs the option like, for the region to map, and takes no value or " +
          "elsewhere. Choose the features with the option where",
      ),
    );
  }
  const polygons = features.flatMap(({ polygons }) => polygons);
  const rings: Ring[] = [
    ...polygons.flat().map((ring) => [...ring, ...ring.slice(0, 1)]),
    ...features.flatMap(({ points, lines }) => [...lines, ...points.map((point) => [point])]),
  ];
  const { coordinates, move, warnings } = await place(verticesIn(rings), claim, options);
  const moved = movedRings(rings, move?.attempt);
  // What has no place on the plane is on the far side of the globe, and is never the nearest.
  const isPlaced = (ring: Ring) => ring.every(([x]) => !Number.isNaN(x));
  const lines = moved.map((ring) => isPlaced(ring) ? ring : ring.filter(([x]) => !Number.isNaN(x)));
  const { resolution = DEFAULT_RESOLUTION } = options;
  const { x, y } = squareGrid(target, resolution);
  const chosen =
    Object.values(options.where ?? {}).flat().filter((value) => typeof value === "string").join(
      " or ",
    ) || name;
  const distances = distanceField(lines, rectangle({ x, y, ...coordinates }), {
    resolution,
    name: options.name ?? (chosen ? `distance to ${chosen}` : "distance"),
  });
  let next = 0;
  for (const { length } of polygons) {
    eachCellInside(
      lines.slice(next, next += length),
      distances,
      (cell) => distances.values[cell] = 0,
    );
  }
  return makeField({ ...distances, warnings: warningsOf(doubts, warnings) });
}
