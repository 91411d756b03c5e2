import { cuboid, kFunction, simulateBinomial } from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";

const cube = cuboid({ x: [0, 1], y: [0, 1], z: [0, 1] });
const uniform = (count: number) => simulateBinomial(cube, { count, seed: 1 });
const upTo = (reach: number) => Array.from({ length: 128 }, (_, k) => reach * k / 127);

/** K out to where a point has 100 neighbours. */
function scaled(count: number): BenchRow["load"] {
  const r = upTo(Math.cbrt(75 / (Math.PI * count)));
  return () => Promise.resolve(onCopies(uniform(count), (p) => [kFunction(p, { r }).value[127]]));
}

export const solidRows: Record<string, BenchRow> = {
  "k3d": {
    title: "K of 20,000 points in a cube, at 128 distances up to 0.2, against `K3est`",
    baseline: { r: "k_in_cube" },
    prepare: (scratch) => {
      const { x, y, z } = uniform(20_000);
      const bytes = new Uint8Array(Float64Array.from([...x, ...y, ...z]).buffer);
      return Deno.writeFile(`${scratch}/cube.bin`, bytes);
    },
    load: () =>
      Promise.resolve(onCopies(uniform(20_000), (points) => {
        const { value } = kFunction(points, { r: upTo(0.2) });
        return [value[32], value[127]];
      })),
    // K3est divides by n², and we by n(n − 1).
    tolerance: [{ relative: 1e-4 }, { relative: 1e-4 }],
  },
  "k3d-tenth": {
    title: "K of 100,000 points in a cube",
    baseline: undefined,
    load: scaled(1e5),
    table: "none",
  },
  "k3d-million": {
    title: "K of a million points in a cube, with 100 neighbours each",
    baseline: { row: "k3d-tenth" },
    load: scaled(1e6),
    table: "growth",
  },
};
