// K of uniform points at the end of the default distances, and how often a curve warns, over random
// windows of each kind. The last column asks for 1.2 times the true width.
//   deno run -A validation/windows.ts
import { kFunction, polygon, simulateBinomial } from "../mod.ts";
import { createRandom } from "../lib/numeric/random.ts";
import { box, turned } from "../tests/geometry/shapes.ts";
import { printTable } from "./table.ts";

const WINDOWS = 20;
const random = createRandom(1);
const between = (low: number, high: number) => low + (high - low) * random();

/** Each is 1 wide, or has pieces that are. */
const KINDS: Record<string, () => number[][][]> = {
  "A corridor 20 to 1,000 times its width, at any angle": () => [
    turned(box(0, 0, 20 * 50 ** random(), 1), between(0, 180)),
  ],
  "Two squares, 3 to 100 sides apart":
    () => [box(0, 0, 1, 1), box(between(3, 70), between(3, 70), 1, 1)],
  "25 squares, about 200 sides apart": () =>
    Array.from(
      { length: 25 },
      (_, k) => box(200 * (k % 5) + between(0, 20), 200 * Math.floor(k / 5) + between(0, 20), 1, 1),
    ),
};

const rows = Object.entries(KINDS).map(([window, rings]) => {
  let ratio = 0;
  let atDefault = 0;
  let beyond = 0;
  for (let seed = 0; seed < WINDOWS; seed++) {
    const points = simulateBinomial(polygon(rings()), { count: 3000, seed });
    const { value, theoretical, warnings } = kFunction(points);
    ratio += value.at(-1)! / theoretical.at(-1)! / WINDOWS;
    atDefault += +(warnings.length > 0);
    beyond += +!!kFunction(points, { r: [1.2], isotropic: true }).warningCodes?.includes(
      "far-distances",
    );
  }
  return {
    window,
    "K over the truth": ratio.toFixed(3),
    "warned by default": `${atDefault} of ${WINDOWS}`,
    "warned beyond the width": `${beyond} of ${WINDOWS}`,
  };
});
printTable(rows);
