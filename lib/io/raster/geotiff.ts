import { fromArrayBuffer, type GeoTIFFImage } from "npm:geotiff@3.0.5";
import type { Grid } from "../../geometry/grid.ts";
import { checkLimit } from "../limits.ts";
import { isNoData } from "./ascii_grid.ts";

const USER_DEFINED = 32767;
const PIXEL_IS_POINT = 2;

export async function parseGeoTiff(
  bytes: Uint8Array,
  band: number | undefined,
): Promise<Grid & { values: Float64Array; crs?: string }> {
  const image = await (await fromArrayBuffer(bytes.slice().buffer)).getImage();
  const nx = image.getWidth();
  const ny = image.getHeight();
  const bands = image.getSamplesPerPixel();
  checkLimit("cells in a raster", Math.max(nx * ny, image.getTileWidth() * image.getTileHeight()));
  if (band === undefined ? bands > 1 : band > bands) {
    throw new RangeError(
      `it has ${bands} band${bands > 1 ? "s" : ""}. Choose from 1 to ${bands} with the option band`,
    );
  }
  const sample = (band ?? 1) - 1;
  const { left, top, dx, dy } = await georeference(image);
  const [cells] = await image.readRasters({ samples: [sample] }) as unknown as Float64Array[];
  const metadata = await image.getGDALMetadata(sample);
  const scale = Number(metadata?.SCALE ?? 1);
  const offset = Number(metadata?.OFFSET ?? 0);
  const noData = image.getGDALNoData() ?? undefined;
  const values = new Float64Array(nx * ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const value = cells[(dy < 0 ? ny - 1 - j : j) * nx + (dx < 0 ? nx - 1 - i : i)];
      values[j * nx + i] = isNoData(value, noData) || Math.abs(value) > 3.4e38
        ? NaN
        : value * scale + offset;
    }
  }
  const edges = (start: number, length: number) =>
    [Math.min(start, start + length), Math.max(start, start + length)] as const;
  return {
    x: edges(left, nx * dx),
    y: edges(top, ny * dy),
    nx,
    ny,
    values,
    crs: await crsOf(image),
  };
}

/** The outer corner of the first cell in the file, and the step to the next column and row. */
async function georeference(
  image: GeoTIFFImage,
): Promise<{ left: number; top: number; dx: number; dy: number }> {
  const tag = async (name: "ModelTransformation" | "ModelTiepoint" | "ModelPixelScale") =>
    await image.fileDirectory.loadValue(name) as number[] | undefined;
  const [matrix, tie, scale] = [
    await tag("ModelTransformation"),
    await tag("ModelTiepoint"),
    await tag("ModelPixelScale"),
  ];
  if (matrix ? matrix[1] !== 0 || matrix[4] !== 0 : !tie || !scale) {
    throw new RangeError(
      matrix
        ? "its grid is rotated. Warp it to north-up, for instance with gdalwarp"
        : "it is a TIFF with no georeferencing. Export it as a GeoTIFF",
    );
  }
  const [dx, dy] = matrix ? [matrix[0], matrix[5]] : [scale![0], -scale![1]];
  const [x, y] = matrix ? [matrix[3], matrix[7]] : [tie![3] - tie![0] * dx, tie![4] - tie![1] * dy];
  const half = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  return { left: x - half * dx, top: y - half * dy, dx, dy };
}

async function crsOf(image: GeoTIFFImage): Promise<string | undefined> {
  const keys = image.getGeoKeys() ?? {};
  const projected = keys.GTModelTypeGeoKey === 1 || keys.ProjectedCSTypeGeoKey;
  const code = projected ? keys.ProjectedCSTypeGeoKey : keys.GeographicTypeGeoKey;
  if (code && code !== USER_DEFINED) return `EPSG:${code}`;
  if (
    projected ? !keys.ProjCoordTransGeoKey && !keys.ProjectionGeoKey : keys.GTModelTypeGeoKey !== 2
  ) return undefined;
  const { toProj4 } = await import("npm:geotiff-geokeys-to-proj4@2026.11.15");
  const { proj4, conversionParameters: { x: metres } } = toProj4(keys as never);
  return projected
    ? `${proj4.replace(/\+(axis|units|to_meter)=\S+/g, "")} +to_meter=${metres}`
    : proj4.replace(/\+axis=\S+/, "");
}
