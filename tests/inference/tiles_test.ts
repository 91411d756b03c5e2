import { drawSigns, flippedSums } from "../../lib/inference/tiles/sign_flips.ts";
import { tilesOf } from "../../lib/inference/tiles/tiles.ts";
import { createRandom } from "../../lib/numeric/random.ts";
import { assert, assertEquals } from "../assert.ts";

const random = createRandom(1);
const x = new Float64Array(6400).map(random);
const y = new Float64Array(6400).map(random);

Deno.test("tiles hold equal shares, whatever the order, the unit and the origin", () => {
  const { count, starts, tileOf } = tilesOf({ x, y }, { count: 50 });
  assertEquals(count, 50);
  for (let tile = 0; tile < count; tile++) {
    assert(Math.abs(starts[tile + 1] - starts[tile] - 128) <= 8);
  }
  const moved = (values) => values.toReversed().map((value) => 5e5 + 1000 * value);
  assertEquals(tilesOf({ x: moved(x), y: moved(y) }, { count: 50 }).tileOf.toReversed(), tileOf);
});

Deno.test("tiles follow weights, and are never cut below the shortest side", () => {
  const { tileOf } = tilesOf({ x, y: y.map(() => 0) }, { count: 2, weights: x });
  assert(x.every((at, i) => Math.abs(at - Math.SQRT1_2) < 0.02 || tileOf[i] === +(at > 0.7)));
  assertEquals(tilesOf({ x, y }, { count: 64, shortestSide: 0.2 }).count, 16);
  assertEquals(tilesOf({ x: x.map(() => 1), y: y.map(() => 1) }, { count: 64 }).count, 1);
});

Deno.test("flipped sums are the plain signed sums, and do not draw the numbers of their seed", () => {
  const signs = drawSigns(3, 200, 1);
  assertEquals([...flippedSums(9, [1, 0, -4], signs)], [
    9,
    ...Array.from(signs[0], (sign, s) => sign - 4 * signs[2][s]),
  ]);
  const agreeing = signs[0].filter((sign, s) => sign < 0 === x[s] < 0.5).length;
  assert(agreeing > 70 && agreeing < 130);
});
