// The part of a raster that a window needs.
import { cellCentres, type Grid, gridPart, stepX, stepY } from "../../geometry/grid.ts";
import type { Points } from "../../geometry/points.ts";
import { type Box, describeBox, height, width } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import type { Move } from "../geo/move.ts";
import { boxOf, overlaps, rimOf } from "../geo/place.ts";
import { checkLimit } from "../limits.ts";
import type { RasterFile } from "./raster_file.ts";

/** Cells to spare on each side, so that a slope or an average can be taken up to the edge. */
const SPARE_CELLS = 3;

export function grown(box: Box, byX: number, byY: number = byX): Box {
  return { x: [box.x[0] - byX, box.x[1] + byX], y: [box.y[0] - byY, box.y[1] + byY] };
}

/** Points along the outline of a box, and throughout it. */
export function samplesOf(box: Box): Points {
  const [rim, inside] = [rimOf(box), cellCentres({ x: box.x, y: box.y, nx: 33, ny: 33 })];
  return { x: Float64Array.of(...rim.x, ...inside.x), y: Float64Array.of(...rim.y, ...inside.y) };
}

/** A longitude, moved by whole turns to within half a turn of another. */
export function turnedTowards(longitude: number, middle: number): number {
  return longitude - 360 * Math.round((longitude - middle) / 360);
}

/**
 * The box in a file's coordinates that holds a box of the analysis. Longitudes run on across the
 * date line, and lie within half a turn of `middle`.
 */
export function boxInFile(box: Box, move: Move | undefined, middle: number): Box {
  if (!move) return box;
  const { x, y } = move.back(samplesOf(box));
  if (!move.isFromDegrees) return boxOf({ x, y });
  const first = turnedTowards(x.find(Number.isFinite) ?? NaN, middle);
  const found = boxOf({ x: x.map((longitude) => turnedTowards(longitude, first)), y });
  if (!(width(found) > 180)) return found;
  // So wide a box may hold a pole, which the samples would miss.
  const { y: [south, north] } = found;
  return {
    x: [middle - 180, middle + 180],
    y: [south < -60 ? -90 : south, north > 60 ? 90 : north],
  };
}

/** The cells around a box of the analysis. */
export function partFor(
  raster: RasterFile,
  box: Box,
  move: Move | undefined,
): Grid & { values: Float64Array } {
  const dx = stepX(raster);
  const middle = (raster.x[0] + raster.x[1]) / 2;
  const wanted = grown(boxInFile(box, move, middle), SPARE_CELLS * dx, SPARE_CELLS * stepY(raster));
  const columnsInTurn = Math.round(360 / dx);
  const goesRound = move?.isFromDegrees && columnsInTurn <= raster.nx &&
    Math.abs(360 / dx - columnsInTurn) < 0.01;
  // A raster of the whole globe is laid out three times over, so that a box may cross its seam.
  const spread: Grid = goesRound
    ? {
      ...raster,
      x: [raster.x[0] - columnsInTurn * dx, raster.x[0] + 2 * columnsInTurn * dx],
      nx: 3 * columnsInTurn,
    }
    : raster;
  if (!(width(wanted) > 0 && height(wanted) > 0 && overlaps(wanted, spread))) {
    throw coded(
      "no-overlap",
      new RangeError(
        `it covers ${describeBox({ x: raster.x, y: raster.y })} in its own coordinates, which is ` +
          "nowhere near the data that it should match. Check the file, and the option crs",
      ),
    );
  }
  const { part, column, row } = gridPart(spread, wanted);
  const { nx, ny } = part;
  checkLimit("cells in a raster", nx * ny);
  if (!goesRound) return { ...part, values: raster.read({ column, row, nx, ny }) };
  const values = new Float64Array(nx * ny);
  for (let done = 0; done < nx;) {
    const first = (column + done) % columnsInTurn;
    const count = Math.min(nx - done, columnsInTurn - first);
    const piece = raster.read({ column: first, row, nx: count, ny });
    for (let j = 0; j < ny; j++) {
      values.set(piece.subarray(j * count, (j + 1) * count), j * nx + done);
    }
    done += count;
  }
  return { ...part, values };
}
