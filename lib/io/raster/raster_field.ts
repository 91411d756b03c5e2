// Makes a field of a raster: the part that is needed, in the system of the analysis.
import { type Field, field, type FieldMeaning, makeField, meaningOf } from "../../field/field.ts";
import { type Grid, gridOf, stepX, stepY } from "../../geometry/grid.ts";
import { height, width } from "../../geometry/window.ts";
import { extent } from "../../numeric/summaries.ts";
import { coded } from "../../value/error.ts";
import { type Warning, warning, warningsOf, type WarningSource } from "../../value/warning.ts";
import { decodeText } from "../decode.ts";
import type { File } from "../file.ts";
import type { Move } from "../geo/move.ts";
import { boxOf, type Claim, place, rimOf, targetOf } from "../geo/place.ts";
import { optionalSibling, siblingCrs } from "../geo/sidecars.ts";
import { checkLimit } from "../limits.ts";
import type { ReadFieldOptions } from "../options.ts";
import { parseAsciiGrid } from "./ascii_grid.ts";
import { grown, partFor, samplesOf } from "./part.ts";
import { isNoData, type RasterFile, rasterOf } from "./raster_file.ts";
import { classesInTable, parseSidecar } from "./sidecar.ts";
import { warp } from "./warp.ts";

/** A raster of no more cells and degrees than these is kept whole, whatever it should match. */
const SMALL_CELLS = 250_000;
const SMALL_SPAN = 20;
/** A raster of more degrees than these is of the globe, and fits on no plane. */
const LARGEST_SPAN = 150;

export async function fieldFromRasterFile(
  file: File,
  name: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  const doubts: Warning[] = [];
  const aux = await optionalSibling(file, "+.aux.xml", doubts);
  const found = file.format === "ASCII grid"
    ? undefined
    : await (await import("../gdal/raster.ts")).gdalRaster(file, aux, options, doubts);
  const { meaning, coordinates, scale, offset } = parseSidecar(aux, found?.band ?? 1);
  let raster = found?.raster;
  if (!raster) {
    const { values, ...grid } = parseAsciiGrid(decodeText(file.bytes, options.encoding));
    raster = rasterOf({ ...grid, values: values.map((value) => value * scale + offset) });
  }
  const labels = meaning.labels ?? await classesInTable(file, options.encoding, doubts);
  const crs = found?.claim.crs ?? coordinates.crs ?? await siblingCrs(file, options.crs);
  return await fieldFromRaster(
    raster,
    meaningOf({ name, valueUnit: found?.valueUnit, ...meaning, labels }),
    { ...found?.claim, crs, unit: coordinates.unit },
    options,
    doubts,
  );
}

/** `own` is what the file says that its values mean. */
export async function fieldFromRaster(
  raster: RasterFile,
  own: FieldMeaning,
  claim: Claim,
  options: ReadFieldOptions,
  doubts: WarningSource,
): Promise<Field> {
  // Coarse rasters of the globe have their outer cell centres at the poles, and their edges beyond.
  const isGlobal = raster.y[0] < -90 && Math.abs(height(raster) - stepY(raster) - 180) < 1e-6;
  const samples = samplesOf(
    isGlobal ? grown(raster, -stepX(raster) / 2, -stepY(raster) / 2) : raster,
  );
  const { coordinates, move, warnings } = await place(samples, claim, options);
  const { values, ...grid } = cellsOnPlane(raster, move, options);
  values.forEach((value, i) => isNoData(value, options.noData) && (values[i] = NaN));
  const meaning = { ...own, ...meaningOf(options) };
  const isCategorical = options.categorical ?? meaning.labels !== undefined;
  const labels = isCategorical ? { ...codesAsLabels(values), ...meaning.labels } : undefined;
  const [low] = extent(values);
  const undeclared = [-9999, -32768, -32767, -99999].includes(low) && warning(
    "undeclared-no-data",
    `the field holds ${low}, which often marks missing cells. If it does here, set the option noData`,
  );
  return makeField({
    ...field({ ...gridOf(grid), values, ...meaning, labels, ...coordinates }),
    warnings: warningsOf(doubts, warnings, undeclared),
  });
}

function cellsOnPlane(
  raster: RasterFile,
  move: Move | undefined,
  options: ReadFieldOptions,
): Grid & { values: Float64Array } {
  const { nx, ny } = raster;
  const target = targetOf(options);
  if (target && (nx * ny > SMALL_CELLS || (move && move.span > SMALL_SPAN))) {
    const box = grown(target, Math.max(width(target), height(target)) / 20);
    const part = partFor(raster, box, move);
    return move ? warp(part, move, box, { isWhole: false }) : part;
  }
  const remedy = "Pass your points as the option like, and only the part around them is read";
  if (move && move.span > LARGEST_SPAN) {
    throw coded(
      "too-wide",
      new RangeError(`it covers too much of the globe for any plane. ${remedy}`),
    );
  }
  checkLimit("cells in a raster", nx * ny);
  const whole = { ...gridOf(raster), values: raster.read({ column: 0, row: 0, nx, ny }) };
  return move ? warp(whole, move, boxOf(move.forward(rimOf(raster))), { isWhole: true }) : whole;
}

export function codesAsLabels(values: Float64Array): Record<number, string> {
  const codes = [...new Set(values)].filter((value) => !Number.isNaN(value));
  if (codes.every(Number.isInteger)) {
    return Object.fromEntries(codes.map((code) => [code, String(code)]));
  }
  throw coded(
    "bad-argument",
    new RangeError(
      "its values are not whole numbers, so they cannot be classes. Leave out categorical and labels",
    ),
  );
}
