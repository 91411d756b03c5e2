import { colocation, curveMatrix, outline, type Pattern } from "../../mod.ts";
import { type BenchRow, onCopies, writePoints } from "../row.ts";
import { slide } from "../slide.ts";

const TYPES = 25;
/** The distance that holds so many neighbours on these slides. */
const holding = (neighbours: number) => Math.sqrt(neighbours / Math.PI);

function onSlide(count: number, work: (cells: Pattern) => number[]): BenchRow["load"] {
  return () => Promise.resolve(onCopies(slide({ count, types: TYPES }), work));
}

/** The count and the z-score of the first two types. */
function firstPair(cells: Pattern, r: number): number[] {
  const { pairs, z } = colocation(cells, { r }).rows[1];
  return [pairs, z];
}

/** A row against all cross K functions out to the same distance, and that baseline. */
function againstCurves(neighbours: number): [string, BenchRow][] {
  const r = holding(neighbours);
  const grid = Array.from({ length: 65 }, (_, k) => r * k / 64);
  const name = `colocation-${neighbours}`;
  const title =
    `Colocation of a million cells in 25 types, ${neighbours} neighbours, against curveMatrix`;
  const curves = (
    cells: Pattern,
  ) => [curveMatrix(cells, { statistic: "K", r: grid }).curves[1][0].value[64]];
  return [
    [name, {
      title,
      baseline: { row: `${name}-curves` },
      load: onSlide(1e6, (cells) => firstPair(cells, r)),
    }],
    [`${name}-curves`, { title, baseline: undefined, table: "none", load: onSlide(1e6, curves) }],
  ];
}

/** Only the places are copied: collecting a million copied type names would be timed with it. */
function outlineOf(count: number): BenchRow["load"] {
  return () => {
    const { x, y } = slide({ count, types: TYPES });
    return Promise.resolve(onCopies({ x, y }, (points) => [outline(points).area]));
  };
}

export const tissueRows: Record<string, BenchRow> = {
  ...Object.fromEntries([15, 100].flatMap(againstCurves)),
  "colocation-squidpy": {
    title: "Colocation of 250,000 cells in 25 types, against squidpy's graph and nhood_enrichment",
    baseline: { python: "nhood_enrichment" },
    async prepare(scratch) {
      const cells = slide({ count: 250_000, types: TYPES });
      await writePoints(cells, `${scratch}/slide.bin`);
      const numbers = Uint8Array.from(cells.type!, (name) => Number(name.slice("type ".length)));
      await Deno.writeFile(`${scratch}/slide-types.bin`, numbers);
    },
    load: onSlide(250_000, (cells) => firstPair(cells, holding(15))),
    // squidpy's z-score comes from 1,000 shuffles.
    tolerance: [{ absolute: 0 }, { absolute: 0.15, relative: 0.1 }],
  },
  "outline": {
    title: "Outline of a million cells",
    baseline: { row: "outline-tenth" },
    table: "growth",
    load: outlineOf(1e6),
  },
  "outline-tenth": { title: "Outline", baseline: undefined, table: "none", load: outlineOf(1e5) },
};
