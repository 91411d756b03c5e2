// Damages small files at random. `deno task fuzz` runs many more rounds.
import { gunzipSync } from "node:zlib";
import { unzipSync, zipSync } from "npm:fflate@0.8.3";
import { createRandom } from "../../lib/numeric/random.ts";
import * as stipple from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";

const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 250);
const fixture = (name) => Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const SAMPLES = {
  table: [
    stipple.readPattern,
    'Plot\nsp;x;y;note\nA;1,5;2;"a;\nb"\nB;3;4,25;\nA;NA;1;c\nB;8;0,5;d\n',
  ],
  lattice: [stipple.readField, "x,y,z\n0,0,1\n1,0,2\n2,0,3\n0,1,4\n1,1,5\n2,1,6\n"],
  grid: [
    stipple.readField,
    "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n1 2 3\n4 -9 6.5\n",
  ],
  vertices: [stipple.readWindow, "x,y,id\n0,0,1\n9,0,1\n9,8,1\n0,9,1\n2,2,2\n3,2,2\n3,3,2\n"],
  wkt: [stipple.readWindow, "MULTIPOLYGON(((0 0,9 0,9 8,0 0)),((20 0,29 0,29 8,20 0)))"],
  geojson: [stipple.readWindow, fixture("format-1/window.geojson")],
  features: [stipple.readPattern, fixture("trees.geojson")],
  stored: [stipple.readPattern, fixture("format-1/points.json")],
  shapefile: [stipple.readPattern, fixture("trees.shp")],
  aligned: [stipple.readPattern, fixture("tables/aligned_blank.txt")],
  angles: [stipple.readPattern, `lon,lat\n79°50'24"W,40°30'N\n79.9W,40.6N\n-79 1 2,40:1:2\n`],
  "JSON Lines": [stipple.readPattern, '{"x":1,"y":2,"type":"a"}\n{"x":3,"y":5}\n{"x":0,"y":9}\n'],
  Parquet: [stipple.readPattern, fixture("tables/cells.parquet"), overwritten],
  "Zstandard Parquet": [stipple.readPattern, fixture("tables/cells_zstd.parquet"), overwritten],
  AnnData: [stipple.readPattern, gunzipSync(fixture("tables/cells.h5ad.gz")), overwritten],
  workbook: [stipple.readPattern, fixture("tables/two_header_rows.xlsx"), withDamagedPart],
  zip: [stipple.readWindow, fixture("plot.zip")],
};
const INSERTS = [
  '"',
  ",",
  ";",
  "\n",
  "\r",
  "\0",
  "-",
  "e999",
  "9999999999",
  "[",
  "]",
  "(",
  "{",
  "null",
  "NaN",
  " ",
  "__proto__",
];
const encoded = (text) => [...new TextEncoder().encode(text)];

function damaged(original, random) {
  const bytes = typeof original === "string" ? encoded(original) : [...original];
  const below = (n) => Math.floor(random() * n);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length);
    [
      () => bytes[at] = below(256),
      () => bytes.splice(at, 1 + below(4)),
      () => bytes.splice(at, 0, ...encoded(INSERTS[below(INSERTS.length)])),
      () => bytes.splice(at, 0, ...bytes.slice(below(bytes.length)).slice(0, 12)),
      () => random() < 0.3 && bytes.splice(at),
    ][below(5)]();
  }
  return Uint8Array.from(bytes);
}

/** Binary formats are found by offsets, which an insertion would break before anything else is tried. */
function overwritten(original, random) {
  const bytes = Uint8Array.from(original);
  const used = [...bytes.keys()].filter((at) => bytes[at] || bytes[at - 1]);
  for (let edits = 1 + Math.floor(3 * random()); edits > 0; edits--) {
    bytes[used[Math.floor(random() * used.length)]] = random() < 0.2 ? 255 : 256 * random();
  }
  return random() < 0.05 ? bytes.subarray(0, random() * bytes.length) : bytes;
}

/** A sound archive, one of whose XML parts is damaged. */
function withDamagedPart(original, random) {
  const parts = unzipSync(original, { filter: ({ name }) => !/theme|docProps/.test(name) });
  const names = Object.keys(parts).filter((name) => name.startsWith("xl/"));
  const name = random() < 0.5
    ? "xl/worksheets/sheet1.xml"
    : names[Math.floor(random() * names.length)];
  return zipSync({ ...parts, [name]: damaged(parts[name], random) }, { level: 0 });
}

/** A value is sound if its own constructor takes it back. */
function checkSound(value) {
  if (value.kind === "pattern") assertEquals(stipple.pattern(value, value.window).x, value.x);
  else if (value.kind === "field") assertEquals(stipple.field(value).values, value.values);
  else assert(value.area > 0 && value.rings.every((ring) => ring.every(Number.isFinite)));
}

for (const [name, [read, sample, damage = damaged]] of Object.entries(SAMPLES)) {
  Deno.test(`a damaged ${name} file gives a sound value or a clear error`, async () => {
    checkSound(await read(sample));
    const random = createRandom(name.length);
    for (let round = 0; round < (damage === damaged ? ROUNDS : ROUNDS / 5); round++) {
      const bytes = damage(sample, random);
      const result = await read(bytes).catch((error) => error);
      if (!(result instanceof Error)) checkSound(result);
      else {
        assertMatch(result.message, /^Cannot read [^:]* from the bytes: \S/);
        const slip =
          /Cannot read prop|is not (a function|iterable)|Invalid (typed )?array|call stack|outside the bounds|Cannot destructure/;
        assert(
          !slip.test(result.message),
          `${result.cause?.stack} on ${
            JSON.stringify(new TextDecoder().decode(bytes)).slice(0, 400)
          }`,
        );
      }
    }
    // A library in WebAssembly must have survived all that.
    checkSound(await read(sample));
  });
}

Deno.test("a workbook whose archive is damaged gives the right points or an error", async () => {
  const sample = zipSync(unzipSync(fixture("tables/two_header_rows.xlsx")), { level: 0 });
  const expected = stipple.toRows(await stipple.readPattern(sample));
  const random = createRandom(1);
  const digits = [...sample.keys()].filter((at) => sample[at] === 46 && sample[at + 1] === 53);
  for (let round = 0; round < ROUNDS / 10; round++) {
    const bytes = round < digits.length
      ? sample.with(digits[round] + 1, 54)
      : overwritten(sample, random);
    const result = await stipple.readPattern(bytes).catch((error) => error);
    if (result instanceof Error) assertMatch(result.code, /^[a-z]+(-[a-z]+)+$/);
    else assertEquals(stipple.toRows(result), expected);
  }
});
