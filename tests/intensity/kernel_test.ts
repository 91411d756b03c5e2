import { cellsOf } from "../../lib/geometry/cells.ts";
import {
  fieldFromFunction,
  kernelIntensity,
  pattern,
  selectBandwidth,
  simulateThomas,
  toRows,
} from "../../mod.ts";
import { assert, assertAlmostEquals, assertThrows } from "../assert.ts";
import {
  assertClose,
  assertRelative,
  assertWarns,
  forSeeds,
  lShape,
  randomPattern,
  randomWindow,
  unitSquare,
} from "../cases.ts";

const gauss = (square, sigma) => Math.exp(-square / (2 * sigma ** 2)) / (2 * Math.PI * sigma ** 2);
const sumAt = ({ x, y }, px, py, sigma, except) =>
  x.reduce(
    (total, _, i) =>
      i === except ? total : total + gauss((x[i] - px) ** 2 + (y[i] - py) ** 2, sigma),
    0,
  );

function cellsIn(window, resolution) {
  const grid = fieldFromFunction(() => 0, window, { resolution });
  const { area } = cellsOf(window, grid);
  return toRows(grid).map((cell, i) => ({ ...cell, area: area[i] })).filter(({ area }) => area > 0);
}
const edgeAt = (cells, px, py, sigma) =>
  cells.reduce(
    (total, { x, y, area }) => total + area * gauss((x - px) ** 2 + (y - py) ** 2, sigma),
    0,
  );

Deno.test("the kernel estimate equals the plain sum, on the grid and at the points", () =>
  forSeeds(8, (draw, seed) => {
    const window = randomWindow(draw);
    const points = randomPattern(draw, window, seed % 2 ? 40 : 900);
    const sigma = draw(0.35, 2);
    const cells = cellsIn(window, 300);
    const fit = kernelIntensity(points, { bandwidth: sigma });
    const plain = (x, y, except) => sumAt(points, x, y, sigma, except) / edgeAt(cells, x, y, sigma);
    const places = toRows(fit.field).filter(({ value }, i) => value !== null && i % 1013 === 0);
    const first = [...points.x.slice(0, 12)];
    assertClose(places.map(({ value }) => value), places.map(({ x, y }) => plain(x, y)), 2e-3);
    assertRelative(fit.atPoints.slice(0, 12), first.map((x, i) => plain(x, points.y[i])), 2e-3);
    assertRelative(
      fit.leaveOneOut.slice(0, 12),
      first.map((x, i) => plain(x, points.y[i], i)),
      3e-3,
    );
  }));

Deno.test("both criteria equal their plain forms, and the choice is their optimum", () => {
  for (const window of [unitSquare, lShape]) {
    const points = simulateThomas(window, {
      parentIntensity: 15,
      clusterSize: 5,
      sigma: 0.07,
      seed: 2,
    });
    const { x, y } = points;
    const fine = cellsIn(window, 100);
    const coarse = cellsIn(window, 40);
    const cvl = selectBandwidth(points);
    const likelihood = selectBandwidth(points, { rule: "likelihood" });
    assertRelative(
      x.reduce((total, _, i) => total + 1 / sumAt(points, x[i], y[i], cvl.value), 0),
      window.area,
      0.005,
    );
    const plain = (sigma) =>
      x.reduce(
        (total, _, i) =>
          total + Math.log(sumAt(points, x[i], y[i], sigma, i) / edgeAt(fine, x[i], y[i], sigma)),
        0,
      ) -
      coarse.reduce(
        (total, cell) =>
          total +
          cell.area * sumAt(points, cell.x, cell.y, sigma) / edgeAt(coarse, cell.x, cell.y, sigma),
        0,
      );
    const best = plain(likelihood.value);
    assertAlmostEquals(Math.max(...likelihood.criterion), best, 0.1);
    assert(best > plain(likelihood.value * 1.05) && best > plain(likelihood.value / 1.05));
  }
});

Deno.test("an estimate is never negative, however far from the points", () => {
  const { field, leaveOneOut } = kernelIntensity(
    pattern({ x: [0.1, 0.11, 0.9], y: [0.1, 0.1, 0.9] }, unitSquare),
    { bandwidth: 0.02 },
  );
  assert([...field.values, ...leaveOneOut].every((value) => value >= 0 && value < Infinity));
});

Deno.test("duplicate points do not drive the bandwidth to 0", () =>
  forSeeds(1, (draw) => {
    const { x, y } = randomPattern(draw, unitSquare, 80);
    const doubled = pattern({ x: [...x, ...x], y: [...y, ...y] }, unitSquare);
    for (const rule of ["cvl", "likelihood"]) {
      assert(selectBandwidth(doubled, { rule }).value > 0.05);
    }
    assertWarns(kernelIntensity(doubled), /repeat the location/);
    assertThrows(
      () =>
        kernelIntensity(pattern({ x: [0.5, 0.5], y: [0.5, 0.5] }, unitSquare), {
          bandwidth: "likelihood",
        }),
      RangeError,
      "at one place",
    );
  }));
