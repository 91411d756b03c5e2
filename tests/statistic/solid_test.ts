import * as s from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { assertRelative } from "../cases.ts";
import { normalCdf } from "../../lib/numeric/distributions.ts";
import { eachNode } from "../../lib/numeric/quadrature.ts";
import { cuboidOverlap, intensityGamma, sphereMean } from "../../lib/statistic/solid/gamma3d.ts";

const AXES = ["x", "y", "z"];
const cube = s.cuboid({ x: [0, 1], y: [0, 1], z: [0, 1] });
const brick = s.cuboid({ x: [10, 12], y: [-1, 0.5], z: [5, 6] });
const SIDES = [2, 1.5, 1];
const uniform = (count, seed, box = brick) => s.simulateBinomial(box, { count, seed });
const overlap = (h) => h.reduce((volume, step, axis) => volume * (SIDES[axis] - Math.abs(step)), 1);

async function failure(work) {
  return await Promise.try(work).then(() => ({}), (error) => error);
}

/** Σ term(d, h, i, j) over all ordered pairs. */
function plainSum(a, b, term) {
  let total = 0;
  for (let i = 0; i < a.x.length; i++) {
    for (let j = 0; j < b.x.length; j++) {
      const h = [b.x[j] - a.x[i], b.y[j] - a.y[i], b.z[j] - a.z[i]];
      if (a !== b || i !== j) total += term(Math.hypot(...h), h, i, j);
    }
  }
  return total;
}

Deno.test("K in a cuboid is that of spatstat's K3est, but for its divisor n²", () => {
  const { value } = s.kFunction(uniform(400, 1, cube), { r: [0.05, 0.1, 0.2] });
  const theirs = [0.000596843590047, 0.004360058304859, 0.034361514813102];
  assertRelative(value.map((k) => k * 399 / 400), theirs, 1e-10);
});

Deno.test("K, L, g and their cross forms equal their plain sums", () => {
  for (const seed of [1, 2, 3]) {
    const a = uniform(40 * seed, seed);
    const b = uniform(50, 10 + seed);
    const r = [0.1, 0.2, 0.3].map((distance) => distance * seed + 0.05);
    const kernel = (t) => Math.max(0, 0.75 * (1 - (t / 0.07) ** 2) / 0.07);
    for (const other of [a, b]) {
      const given = other === a ? [a] : [a, b];
      const pairs = a.x.length * (other.x.length - (other === a)) / 9;
      const sums = (term) =>
        r.map((at) => plainSum(a, other, (d, h) => term(d, at) / overlap(h)) / pairs);
      const k = (other === a ? s.kFunction : s.crossK)(...given, { r });
      const plain = sums((d, at) => d <= at);
      assertRelative(k.value, plain, 1e-10);
      assertRelative(
        s.lFunction(k).value,
        plain.map((k) => Math.cbrt(3 * k / (4 * Math.PI))),
        1e-10,
      );
      for (const divisor of ["r", "d"]) {
        const g = other === a ? s.pairCorrelation : s.crossPairCorrelation;
        assertRelative(
          g(...given, { r, bandwidth: 0.07, divisor }).value,
          sums((d, at) => kernel(at - d) / (4 * Math.PI * (divisor === "r" ? at : d) ** 2)),
          1e-9,
        );
      }
    }
  }
});

Deno.test("pairs at exactly r count on a lattice, whose columns are no duplicates", () => {
  const rows = Array.from({ length: 27 }, (_, k) => ({
    x: 0.1 * (k % 3),
    y: 0.1 * (Math.floor(k / 3) % 3),
    z: 0.1 * Math.floor(k / 9) + 0.7,
  }));
  const k = s.kFunction(s.pattern3d(rows, cube), { r: [0.1] });
  assertRelative(k.value, [108 / 0.9 / (27 * 26)], 1e-10);
  assertEquals(k.warnings, []);
  assertEquals(s.pattern3d([...rows, rows[3]], cube).warningCodes, ["duplicate-points"]);
});

Deno.test("G is Kaplan and Meier's product", () => {
  const a = uniform(150, 1);
  const r = [0.1, 0.15, 0.25];
  for (const b of [a, uniform(90, 2)]) {
    const seen = Array.from(a.x, (_, i) => {
      const gaps = Array.from(b.x, (_, j) => Math.hypot(...AXES.map((k) => a[k][i] - b[k][j])));
      const depth = Math.min(...AXES.flatMap((k) => brick[k].map((e) => Math.abs(e - a[k][i]))));
      const nearest = Math.min(...gaps.filter(Boolean));
      return { at: Math.min(nearest, depth), found: nearest <= depth };
    }).sort((p, q) => p.at - q.at);
    const plain = r.map((limit) =>
      1 -
      seen.reduce((t, { at, found }, k) => found && at <= limit ? t * (1 - 1 / (150 - k)) : t, 1)
    );
    assertRelative((a === b ? s.gFunction(a, { r }) : s.crossG(a, b, { r })).value, plain, 1e-10);
  }
});

/** One point's share of the kernel estimate, on one axis. */
function factor(axis, centre, at, sigma) {
  const [low, high] = brick[axis];
  const weight = normalCdf((high - at) / sigma) - normalCdf((low - at) / sigma);
  return Math.exp(-((at - centre) ** 2) / (2 * sigma ** 2)) /
    (Math.sqrt(2 * Math.PI) * sigma * weight);
}

Deno.test("the kernel intensity equals its plain sum, directly and through the voxels", () => {
  for (const [count, tolerance] of [[100, 1e-6], [1500, 1e-3]]) {
    const p = uniform(count, 4);
    const { leaveOneOut, voxels: { cells, values } } = s.kernelIntensity(p, { bandwidth: 0.3 });
    const plain = (place, without) =>
      p.x.reduce(
        (total, _, j) =>
          total +
          (j !== without) * AXES.reduce((f, k, c) => f * factor(k, p[k][j], place[c], 0.3), 1),
        0,
      );
    assertRelative(
      leaveOneOut.slice(0, 3),
      [0, 1, 2].map((i) => plain(AXES.map((k) => p[k][i]), i)),
      tolerance,
    );
    const centre = [1, 7, 4].map((i, c) => brick[AXES[c]][0] + (i + 0.5) * SIDES[c] / cells[c]);
    assertRelative([values[(4 * cells[1] + 7) * cells[0] + 1]], [plain(centre)], 1e-3);
  }
});

Deno.test("the default bandwidth solves Cronie and van Lieshout's equation", () => {
  const p = uniform(120, 5);
  const { bandwidth } = s.kernelIntensity(p);
  const sums = new Float64Array(120).fill(1);
  plainSum(p, p, (d, _, i) => sums[i] += Math.exp(-d * d / (2 * bandwidth ** 2)));
  assertRelative(
    [sums.reduce((t, sum) => t + (2 * Math.PI * bandwidth ** 2) ** 1.5 / sum, 0)],
    [3],
    1e-3,
  );
});

Deno.test("γ of a kernel intensity is the plain integral, with and without own terms", () => {
  const p = uniform(8, 6);
  const intensity = s.kernelIntensity(p, { bandwidth: 0.3 });
  const h = [0.13, -0.21, 0.08];
  const product = (i, j) =>
    AXES.reduce((total, k, c) => {
      let along = 0;
      const [low, high] = [brick[k][0] - Math.min(0, h[c]), brick[k][1] - Math.max(0, h[c])];
      eachNode(low, high, 4, (u, w) =>
        along += w * factor(k, p[k][i], u, 0.3) * factor(k, p[k][j], u + h[c], 0.3));
      return total * along;
    }, 1);
  const others = plainSum(p, p, (_d, _h, i, j) => product(i, j));
  const own = p.x.reduce((total, _, i) => total + product(i, i), 0);
  const gamma = (leaveOut) => intensityGamma(brick, [intensity, intensity], 0.3, leaveOut)(...h);
  assertRelative([gamma(true), gamma(false)], [others, others + own], 0.015);
});

Deno.test("the global and local estimators equal their plain sums for known intensities", () => {
  const [a, b] = [uniform(60, 7), uniform(50, 8)];
  const r = [0.4];
  const rho = (x, _y, z) => Math.exp(x - 10) * (z - 4);
  // γ between ρ and a constant is the integral of ρ over the places u with u + h in the brick.
  const gamma = ([hx, hy, hz]) => {
    const ends = (h, side) => [Math.max(0, -h), Math.min(side, side - h)];
    const [[x0, x1], [z0, z1]] = [ends(hx, 2), ends(hz, 1)];
    return (Math.exp(x1) - Math.exp(x0)) * (1.5 - Math.abs(hy)) * ((z1 + 1) ** 2 - (z0 + 1) ** 2) /
      2;
  };
  const known = s.knownIntensity(a, rho);
  const global = plainSum(a, b, (d, h) => d <= 0.4 ? 1 / gamma(h) : 0) / (50 / 3);
  assertRelative(s.crossK(known, b, { r, isotropic: false }).value, [global], 1e-3);
  assertRelative(s.crossK(b, known, { r, isotropic: false }).value, [global], 1e-3);
  const kernel = s.kernelIntensity(a, { bandwidth: 0.4 });
  const at = kernel.leaveOneOut;
  const local = plainSum(a, a, (d, h, i, j) => (d <= 0.4) / (overlap(h) * at[i] * at[j]));
  assertRelative(s.kFunction(kernel, { r, weighting: "local" }).value, [local], 1e-10);
});

Deno.test("the isotropic weight is the overlap's mean over the sphere, in a slab too", () => {
  const mean = (d) => 3 - 6.5 * d / 2 + 4.5 * 2 * d * d / (3 * Math.PI) - d ** 3 / (4 * Math.PI);
  const p = uniform(80, 9);
  const plain = plainSum(p, p, (d) => d <= 0.5 ? 1 / mean(d) : 0) / (80 * 79 / 9);
  assertRelative(s.kFunction(p, { r: [0.5], isotropic: true }).value, [plain], 1e-4);
  const slab = s.cuboid({ x: [0, 1e6], y: [0, 0.1], z: [0, 1e6] });
  assertRelative([sphereMean(slab, cuboidOverlap(slab), 2)], [1e12 * 0.1 ** 2 / (2 * 2)], 1e-4);
});

Deno.test("colocation counts the pairs in a ball, alone and in a cohort", async () => {
  const [a, b] = [uniform(150, 1), uniform(120, 2)];
  const cells = s.combinePatterns({ a, b });
  const row = s.colocation(cells, { r: 0.3 }).rows.find(({ from, to }) => from !== to);
  assertEquals(row.pairs, plainSum(a, b, (d) => d <= 0.3));
  const all = plainSum(cells, cells, (d) => d <= 0.3);
  assertRelative([row.expected], [all * 150 * 120 / (270 * 269)], 1e-10);
  const { images: [image] } = await s.cohortCurves(s.cohort([cells]), { r: 0.3 });
  assertRelative([image.value[1]], [row.effect + 1], 1e-10);
  assertEquals(s.splitByType(cells).b.z, b.z);
  assertEquals(s.subset(cells, ({ z }) => z < 5.5).z, cells.z.filter((z) => z < 5.5));
});

Deno.test("the bone cells keep apart, pooled by animal", async () => {
  const { bricks } = await s.loadOsteo();
  assertEquals(bricks.images.reduce((total, { pattern }) => total + pattern.x.length, 0), 644);
  const curves = await s.cohortCurves(bricks, { statistic: s.kFunction, r: [15, 20] });
  const rows = s.toRows(s.poolCurves(curves));
  assert(rows.length === 2 && rows.every(({ r, upper }) => upper < 4 / 3 * Math.PI * r ** 3));
});

Deno.test("every null model runs in a cuboid, whatever the order of the points", async () => {
  const [a, b] = [uniform(40, 1), uniform(40, 2)];
  const reversed = (p) => s.pattern3d(s.toRows(p).reverse(), brick);
  const r = [0.2, 0.3];
  const simulator = () => [1, 2].map(() => s.simulateBinomial(brick, { count: 40 }));
  for (const against of ["randomness", "intensity", "labelling", "shifts", simulator]) {
    const upper = async (first) => {
      const given = against === "intensity" ? s.kernelIntensity(first, { bandwidth: 1 }) : first;
      const options = { against, simulations: 19, workers: 0, seed: 3 };
      return (await s.envelopeTest(s.crossK(given, b, { r }), options)).bands[0].upper;
    };
    assertRelative(await upper(reversed(a)), await upper(a), 1e-9);
  }
  const statistic = ({ z }) => Math.max(...z);
  const low = s.pattern3d({ x: a.x, y: a.y, z: a.z.map((z) => 5 + (z - 5) / 2) }, brick);
  const options = { statistic, alternative: "less", simulations: 19, workers: 0 };
  assertEquals((await s.envelopeTest(low, options)).pValue, 0.05);
});

Deno.test("what is planar says so, and bad input names its cause", async () => {
  const p = uniform(30, 1);
  const planar = [
    () => s.fFunction(p),
    () => s.markCorrelation(p),
    () => s.rescale(p, 2),
    () => s.simulateStrauss(brick, {}),
    () => s.gFunction(s.knownIntensity(p, 10)),
  ];
  for (const call of planar) assertEquals((await failure(call)).code, "planar-only", String(call));
  const cases = {
    "not-applicable": () => s.envelopeTest(p, { against: "marks" }),
    "outside-window": () => s.pattern3d({ x: [0], y: [0], z: [2] }, cube),
    "missing-values": () => s.readPattern3d("x,y,z\n1,2,3\n4,5,\n7,9,1\n"),
    "different-coordinates": () => s.readPattern3d("x_um,y_um,z_nm\n1,2,300\n4,5,600\n"),
    "different-windows": () => s.crossK(p, uniform(9, 1, cube)),
    "too-far": () => s.kFunction(p, { r: [3] }),
    "not-found": () => s.readPattern3d("x,y,area\n1,2,3\n4,5,6\n"),
  };
  for (const [code, call] of Object.entries(cases)) assertEquals((await failure(call)).code, code);
  assertEquals(s.kFunction(p, { r: [1.2] }).warningCodes, ["thin-slab"]);
  const scaled = await s.readPattern3d("x_um,y_um,z_slice\n1,2,3\n4,5,6\n", { zScale: 0.5 });
  assertEquals([[...scaled.z], scaled.warningCodes], [[1.5, 3], ["guessed-window"]]);
});

Deno.test("the partial K equals its plain sum over tapers and wavenumbers", () => {
  const parts = { x: uniform(12, 1), y: uniform(9, 2), z: uniform(10, 3) };
  const all = s.spectra(s.combinePatterns(parts), { tapers: 4, maxWavenumber: 2.45 });
  const grid = (...axes) => axes.reduce((a, b) => a.flatMap((u) => b.map((v) => [...u, v])), [[]]);
  const range = (low, high) => Array.from({ length: high - low + 1 }, (_, k) => low + k);
  const tapers = grid(...all.tapers.map((most) => range(1, most)));
  const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
  const plus = ([a, b], [c, d]) => [a + c, b + d];
  const wave = (m, k, u, side) =>
    times([Math.sqrt(2 / side) * Math.sin(Math.PI * m * u), 0], [
      Math.cos(2 * Math.PI * k * u),
      -Math.sin(2 * Math.PI * k * u),
    ]);
  const transform = (p, m, k) => {
    const means = SIDES.map((side, c) => {
      let mean = [0, 0];
      eachNode(0, 1, 5, (u, w) => mean = plus(mean, times([w, 0], wave(m[c], k[c], u, side))));
      return mean;
    });
    return Array.from(
      p.x,
      (_, i) =>
        AXES.map((a, c) => wave(m[c], k[c], (p[a][i] - brick[a][0]) / SIDES[c], SIDES[c])).reduce(
          times,
        ),
    )
      .reduce(plus, means.reduce(times, [-p.x.length, 0]));
  };
  const r = 0.3;
  const totals = { x: 0, y: 0 };
  for (const k of grid(range(-4, 4), range(-3, 3), range(-2, 2))) {
    const length = Math.hypot(...k.map((waves, c) => waves / SIDES[c]));
    if (length > 2.45) continue;
    const [X, Y, Z] = Object.values(parts).map((p) => tapers.map((m) => transform(p, m, k)));
    const f = (a, b) => a.map((v, m) => times(v, [b[m][0], -b[m][1]])).reduce(plus);
    const partial = (b) =>
      (f(X, b)[0] - times(f(X, Z), f(Z, b))[0] / f(Z, Z)[0]) / (tapers.length - 1);
    const t = 2 * Math.PI * r * length;
    const weight = t
      ? (Math.sin(t) - t * Math.cos(t)) / (2 * Math.PI ** 2 * length ** 3)
      : 4 / 3 * Math.PI * r ** 3;
    totals.x += weight * (partial(X) - all.atoms[0]) / 3;
    totals.y += weight * partial(Y) / 3;
  }
  for (const [to, total] of Object.entries(totals)) {
    const { value } = s.partialK(all, { between: ["x", to], given: ["z"], r: [r] });
    assertRelative(value, [4 / 3 * Math.PI * r ** 3 + total * 9 / (12 * parts[to].x.length)], 2e-3);
  }
});

Deno.test("a table of three-dimensional images is read as a cohort, and its groups are compared", async () => {
  const patterns = [1, 2, 3, 4].map((seed) => uniform(30, seed));
  const rows = patterns.flatMap((p, k) =>
    s.toRows(p).map(({ x, y, z }) => ({
      x,
      y,
      level: 2 * z,
      image: `i${k}`,
      arm: k % 2 ? "a" : "b",
    }))
  );
  const windows = Object.fromEntries(patterns.map((_, k) => [`i${k}`, brick]));
  for (const given of [{ window: brick }, { windows }]) {
    const read = await s.readCohort(rows, { z: "level", zScale: 0.5, crs: "planar", ...given });
    assertEquals(
      read.images.map(({ pattern }) => [pattern.z, pattern.window.volume]),
      patterns.map(({ z }) => [z, 3]),
    );
    assertEquals(read.warnings, []);
  }
  const guessed = await s.readCohort(rows, { z: "level", zScale: 0.5, crs: "planar" });
  assertEquals(guessed.warningCodes, ["guessed-window"]);
  const { pValue } = await s.compareGroups(guessed, { group: "arm", r: [0.3, 0.4] });
  assert(pValue >= 1 / 3 - 1e-9, "two against two can be split in only three ways");
  assertEquals(
    (await failure(() => s.readCohort(rows, { z: "level", window: brick }))).code,
    "outside-window",
  );
});

Deno.test("K by the kernel equals K by the general path, at uneven distances", () => {
  for (const seed of [1, 2, 3, 4]) {
    const p = uniform(301 * seed, seed);
    const r = Array.from({ length: 7 * seed }, (_, k) => 0.5 * (k / (7 * seed)) ** 1.5);
    const n = p.x.length;
    const constant = s.knownIntensity(p, Math.sqrt(n * (n - 1)) / 3);
    assertRelative(
      s.kFunction(p, { r }).value,
      s.kFunction(constant, { r, weighting: "local" }).value,
      1e-11,
    );
  }
});
