import { cellsOf } from "../../lib/geometry/cells.ts";
import { containment } from "../../lib/geometry/contains.ts";
import { signedArea } from "../../lib/geometry/polygon.ts";
import { verticesOf } from "../../lib/geometry/window.ts";
import {
  area,
  convexHull,
  field,
  pattern,
  polygon,
  rectangle,
  valueAt,
  windowFromField,
} from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { assertClose, assertWarns, forSeeds, randomPolygon, star } from "../cases.ts";

const square = (low, high) => [[low, low], [high, low], [high, high], [low, high]];

/** Sutherland and Hodgman's clipping to one side of a line. */
function clipped(ring, axis, limit, sign) {
  return ring.flatMap((a, i) => {
    const b = ring[(i + 1) % ring.length];
    const [p, q] = [a, b].map((vertex) => sign * (vertex[axis] - limit));
    const t = p / (p - q);
    return [
      ...p >= 0 ? [a] : [],
      ...p * q < 0 ? [[a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]] : [],
    ];
  });
}

Deno.test("cell overlaps equal those of polygon clipping, also on a grid that cuts the window", () =>
  forSeeds(40, (draw) => {
    const window = randomPolygon(draw);
    const grid = {
      x: [draw(-7, -1), draw(1, 9)],
      y: [draw(-7, -1), draw(1, 7)],
      nx: draw.whole(1, 15),
      ny: draw.whole(1, 15),
    };
    const dx = (grid.x[1] - grid.x[0]) / grid.nx;
    const dy = (grid.y[1] - grid.y[0]) / grid.ny;
    const plain = Array.from({ length: grid.nx * grid.ny }, (_, cell) => {
      const x = grid.x[0] + cell % grid.nx * dx;
      const y = grid.y[0] + Math.floor(cell / grid.nx) * dy;
      const sides = [[0, x, 1], [0, x + dx, -1], [1, y, 1], [1, y + dy, -1]];
      return window.rings.reduce(
        (total, ring) =>
          total + signedArea(Float64Array.from(
            sides.reduce((part, side) => clipped(part, ...side), verticesOf(ring)).flat(),
          )),
        0,
      );
    });
    assertClose(cellsOf(window, grid).area, plain, 1e-9);
  }));

Deno.test("containment equals the winding number", () =>
  forSeeds(20, (draw) => {
    const window = randomPolygon(draw);
    const contains = containment(window);
    for (let k = 0; k < 300; k++) {
      const x = draw(-6, 9);
      const y = draw(-6, 6);
      const turn = window.rings.flatMap((ring) =>
        verticesOf(ring).map(([px, py]) => [px - x, py - y]).map((a, i, all) => {
          const b = all[(i + 1) % all.length];
          return Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
        })
      ).reduce((a, b) => a + b);
      assertEquals(contains(x, y), turn > Math.PI);
    }
  }));

Deno.test("rings nest into holes and islands in any order and direction, and may touch", () => {
  assertEquals(
    area(polygon([square(4, 6), square(0, 10).reverse(), [...square(2, 8), [2, 2]]])),
    100 - 36 + 4,
  );
  assertEquals(area(polygon([square(0, 1), square(1, 2)])), 2);
  assertEquals(area(polygon([square(0, 2), [[2, 0], [3, 0], [3, 1], [2, 1]]])), 5);
  assertEquals(polygon(square(0, 1)).shape, "rectangle");
});

Deno.test("bad rings are refused, with the place", () => {
  assertThrows(
    () => polygon([[0, 0], [2, 2], [2, 0], [0, 2]]),
    RangeError,
    "ring 0 crosses itself near (1, 1)",
  );
  assertThrows(
    () => polygon([[0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2]]),
    RangeError,
    "crosses itself",
  );
  assertThrows(() => polygon([square(0, 2), square(1, 3)]), RangeError, "cross");
  assertThrows(() => polygon([square(0, 2), square(0, 2)]), RangeError, "repeats another");
  assertThrows(() => polygon([[0, 0], [1, 1], [2, 2]]), RangeError, "no area");
  assertThrows(() => polygon([[0, 0], [1, NaN], [2, 2]]), RangeError, "vertex 1 of ring 0");
  assertThrows(() => rectangle({ x: [1, 0], y: [0, 1] }), TypeError, "low < high");
});

Deno.test("points on the boundary are inside, also near ±10⁶, and a millimetre out is out", () =>
  forSeeds(30, (draw, seed) => {
    const centre = seed % 2 ? 1e6 : -4.5e6;
    const ring = star(draw, centre, centre, 30, 50);
    const window = polygon(ring);
    const along = ring.flatMap((a, i) =>
      [0, draw(), draw()].map((t) =>
        a.map((value, axis) => value + t * (ring[(i + 1) % ring.length][axis] - value))
      )
    );
    const points = { x: along.map(([x]) => x), y: along.map(([, y]) => y) };
    assertEquals(pattern(points, window).x.length, along.length);
    assertWarns(pattern(points, convexHull(points)), /the window is a guess, the convex hull/);
    assert(
      along.every(([x, y]) =>
        !containment(window)(centre + (x - centre) * 1.00005, centre + (y - centre) * 1.00005)
      ),
    );
  }));

Deno.test("the window of a field is exactly its valid cells", () =>
  forSeeds(40, (draw) => {
    const nx = draw.whole(2, 12);
    const ny = draw.whole(2, 12);
    const values = Array.from({ length: nx * ny }, (_, i) => i === 0 || draw() < 0.6 ? 1 : NaN);
    const mapped = field({ x: [5, 5 + 0.3 * nx], y: [1, 1 + 0.7 * ny], nx, ny, values });
    const window = windowFromField(mapped);
    assertAlmostEquals(area(window), values.filter((value) => value === 1).length * 0.21, 1e-9);
    for (let k = 0; k < 100; k++) {
      const x = draw(...mapped.x);
      const y = draw(...mapped.y);
      assertEquals(containment(window)(x, y), valueAt(mapped, x, y) === 1);
    }
  }));
