// Damaged maps, and the light path against GDAL. FUZZ_ROUNDS sets the length of the run.
import { gunzipSync } from "node:zlib";
import { zipSync } from "npm:fflate@0.8.3";
import { loadGdal } from "../../lib/io/gdal/module.ts";
import { esriWktOf, transformByGdal } from "../../lib/io/gdal/systems.ts";
import * as light from "../../lib/io/geo/wgs84.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import * as stipple from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";

const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 250) / 10;
const { readField, readPattern, readWindow } = stipple;
const fixture = (name) => Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

/** Reads a file from an archive in which the damaged bytes stand in for one of its companions. */
function amongOthers(read, stem, endings, damagedEnding) {
  const files = Object.fromEntries(endings.map((ending) => [`a${ending}`, fixture(stem + ending)]));
  const withPart = (bytes) =>
    read(zipSync({ ...files, [`a${damagedEnding}`]: bytes }, { level: 0 }));
  return [withPart, files[`a${damagedEnding}`]];
}

const SHAPEFILE = [".shp", ".shx", ".dbf", ".prj"];
const SAMPLES = {
  GeoPackage: [readPattern, gunzipSync(fixture("maps/survey.gpkg.gz"))],
  FlatGeobuf: [readPattern, fixture("maps/trees.fgb")],
  KML: [readWindow, fixture("maps/survey.kml")],
  GPX: [readPattern, fixture("maps/trees.gpx")],
  QuPath: [readPattern, fixture("maps/qupath_cells.geojson")],
  "QuPath annotation": [
    (bytes) => readField(bytes, { resolution: 16 }),
    fixture("maps/qupath_cells.geojson"),
  ],
  ...Object.fromEntries(
    SHAPEFILE.map((ending) => [ending, amongOthers(readPattern, "maps/attrs", SHAPEFILE, ending)]),
  ),
  ".aux.xml": amongOthers(readField, "rasters/scale", [".asc", ".asc.aux.xml"], ".asc.aux.xml"),
  ".tfw": amongOthers(readField, "rasters/world", [".tif", ".tfw"], ".tfw"),
  PNG: [(bytes) => readField(bytes, { pixelSize: 1 }), fixture("rasters/picture.png")],
  ...Object.fromEntries(
    ["mask", "f64", "lerc", "jpeg", "ramp_zstd_big", "ramp_lerc_zstd"].map((
      name,
    ) => [`${name}.tif`, [readField, fixture(`rasters/${name}.tif`)]]),
  ),
};

/** The value, or undefined after an error that has a code and is no slip of the program's. */
async function valueOrClearError(read, bytes) {
  try {
    return await read(bytes);
  } catch (error) {
    assertMatch(error.message, /^Cannot read [^:]* from the bytes: \S/);
    assert(error.code !== "unreadable-file", error.cause?.stack);
  }
}

for (const [name, [read, sample]] of Object.entries(SAMPLES)) {
  Deno.test(`a damaged ${name} file gives a sound value or a clear error`, async () => {
    const rows = stipple.toRows(await read(sample));
    const random = createRandom(name.length);
    const used = [...sample.keys()].filter((at) => sample[at] || sample[at - 1]);
    const anyUsed = () => used[Math.floor(random() * used.length)];
    for (let round = 0; round < ROUNDS; round++) {
      const bytes = Uint8Array.from(sample);
      for (let edits = 1 + round % 3; edits > 0; edits--) {
        bytes[anyUsed()] = random() < 0.5 ? 256 * random() : sample[anyUsed()];
      }
      const value = await valueOrClearError(read, bytes);
      if (value?.kind === "pattern") assertEquals(stipple.pattern(value, value.window).x, value.x);
      else if (value?.kind === "field") assertEquals(stipple.field(value).values, value.values);
      else if (value) assert(value.area > 0);
      // A changed byte may be another valid file, but one that is cut short never is.
      if (round % 3 > 0 || [".tfw", ".prj", ".aux.xml"].includes(name)) continue;
      const length = anyUsed();
      const cut = await valueOrClearError(read, sample.subarray(0, length));
      if (cut) assertEquals(stipple.toRows(cut), rows, `cut at ${length}`);
    }
    assertEquals(stipple.toRows(await read(sample)), rows);
  });
}

Deno.test("the systems that need no GDAL agree with it, and so do their .prj files", async () => {
  const gdal = await loadGdal();
  const random = createRandom(1);
  const near = (middle, reach) =>
    Float64Array.from({ length: 50 }, () => middle + reach * (2 * random() - 1));
  for (let round = 0; round < 10; round++) {
    const zone = 2 + Math.floor(58 * random());
    const [longitude, latitude] = [6 * zone - 183, Math.round(140 * random() - 70)];
    const degrees = { x: near(longitude, 5), y: near(latitude, 9) };
    for (
      const name of [
        light.utmZoneName(zone, latitude < 0),
        light.equalAreaName(longitude, latitude),
        light.equalAreaName(0, 90 * Math.sign(latitude || 1)),
        "EPSG:3857",
      ]
    ) {
      const prj = light.lightPrjOf(name);
      if (prj) {
        assertEquals([prj, light.lightNameOf(prj)], [
          esriWktOf(gdal, name).replace("GCS_unknown", "GCS_WGS_1984"),
          name,
        ]);
      }
      const expected = transformByGdal(gdal, degrees, "EPSG:4326", name);
      const found = light.transformLightly(degrees, "EPSG:4326", name);
      const back = light.transformLightly(expected, name, "EPSG:4326");
      for (const axis of ["x", "y"]) {
        found[axis].forEach((value, i) => assertAlmostEquals(value, expected[axis][i], 1e-3, name));
        back[axis].forEach((value, i) => assertAlmostEquals(value, degrees[axis][i], 1e-7, name));
      }
    }
  }
});
