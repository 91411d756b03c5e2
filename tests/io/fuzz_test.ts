// Damages small files at random. `deno task fuzz` runs many more rounds.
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

/** A value is sound if its own constructor takes it back. */
function checkSound(value) {
  if (value.kind === "pattern") assertEquals(stipple.pattern(value, value.window).x, value.x);
  else if (value.kind === "field") assertEquals(stipple.field(value).values, value.values);
  else assert(value.area > 0 && value.rings.every((ring) => ring.every(Number.isFinite)));
}

for (const [name, [read, sample]] of Object.entries(SAMPLES)) {
  Deno.test(`a damaged ${name} file gives a sound value or a clear error`, async () => {
    checkSound(await read(sample));
    const random = createRandom(name.length);
    for (let round = 0; round < ROUNDS; round++) {
      const bytes = damaged(sample, random);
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
  });
}
