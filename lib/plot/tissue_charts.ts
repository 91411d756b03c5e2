import {
  type Colocation,
  type ColocationRow,
  describeHypothesis,
  isReported,
  signedPercent,
} from "../inference/colocation/colocation.ts";
import type { NicheRow, Niches } from "../statistic/labels/niches.ts";
import { formatNumber, withUnit } from "../value/format.ts";
import type { Chart, Charts, Context, Panel } from "./chart.ts";
import { Plot } from "./library.ts";
import { patternChart } from "./maps.ts";
import { namedGrid } from "./named_grid.ts";

/** Colours reach their ends at so many times the expected, and at its reciprocal. */
const MOST_RATIO = 4;
/** Up to so many types, a cell has room for its effect in figures. */
const MOST_WRITTEN = 12;
/** The ground of a square is light in both themes, since the strongest colours are dark. */
const SQUARE = "#f2f3f4";

function ratioColours(label: string): Panel["color"] {
  const domain = [1 / MOST_RATIO, MOST_RATIO];
  return { type: "log", domain, scheme: "burd", clamp: true, label };
}

const clamped = (ratio: number) => Math.max(1 / MOST_RATIO, Math.min(MOST_RATIO, ratio));
const inkOn = (ratio: number) => Math.abs(Math.log2(clamped(ratio))) > 1.2 ? "white" : "black";

/** The part of an effect that its interval makes sure of, as a ratio. */
function sureRatio({ lower, upper }: ColocationRow): number {
  return clamped(1 + Math.max(0, lower) + Math.min(0, upper));
}

/** Joins the two closest groups again and again, so that types that keep together come to lie side by side. */
function typeOrder({ types, rows }: Colocation): string[] {
  const places = new Map(types.map((name, k) => [name, k]));
  const affinity = types.map(() => types.map(() => 0));
  for (const row of rows) {
    const [a, b] = [row.from, row.to].map((name) => places.get(name)!);
    affinity[b][a] = affinity[a][b] += Math.log(sureRatio(row));
  }
  const groups = new Map(types.map((name, k) => [k, [name]]));
  while (groups.size > 1) {
    let best = { a: -1, b: -1, mean: -Infinity };
    for (const [a, first] of groups) {
      for (const [b, second] of groups) {
        const mean = affinity[a][b] / (first.length * second.length);
        if (a < b && mean > best.mean) best = { a, b, mean };
      }
    }
    const { a, b } = best;
    groups.get(a)!.push(...groups.get(b)!);
    groups.delete(b);
    for (const c of groups.keys()) affinity[c][a] = affinity[a][c] += affinity[b][c];
  }
  return [...groups.values()][0];
}

function colocationChart(test: Colocation): Chart {
  const order = typeOrder(test);
  const isWritten = order.length <= MOST_WRITTEN && test.r.length === 1;
  const panels = [...Map.groupBy(test.rows, ({ r }) => r)].map(([r, own]): Panel => {
    const rows = own.flatMap((row) =>
      row.from === row.to ? row : [row, { ...row, from: row.to, to: row.from }]
    );
    const reported = rows.filter(isReported);
    const place = { x: "from", y: "to" };
    const ratio = ({ effect }: ColocationRow) => clamped(1 + effect);
    return {
      ...namedGrid(order, order, isWritten ? 60 : 24),
      ...test.r.length > 1 && { title: `Within ${withUnit(r, test.unit)}` },
      color: ratioColours("neighbours, as a multiple of the expected"),
      marks: [
        Plot.cell(rows, { ...place, fill: SQUARE, inset: 0.5 }),
        Plot.dot(rows.filter((row) => !isReported(row)), {
          ...place,
          fill: ratio,
          r: isWritten ? 6 : order.length > 40 ? 1.5 : 3,
        }),
        Plot.cell(reported, { ...place, fill: ratio, inset: 0.5 }),
        isWritten
          ? Plot.text(reported, {
            ...place,
            text: (row) => signedPercent(row.effect),
            fill: (row) => inkOn(ratio(row)),
          })
          : null,
      ],
    };
  });
  return {
    title: `Colocation of types${
      test.r.length === 1 ? ` within ${withUnit(test.r[0], test.unit)}` : ""
    }`,
    subtitle: `Against ${describeHypothesis(test)}. Filled squares are significant and relevant, ` +
      "and dots are the other estimates",
    panels,
    columns: Math.min(2, panels.length),
    width: Math.min(2, panels.length) *
      Math.max(panels.length > 1 ? 460 : 720, 200 + 15 * order.length),
  };
}

function nichesChart({ cells, names, rows, r }: Niches, context: Context): Chart {
  const types = [...new Set(rows.map(({ type }) => type))];
  const place = { x: "niche", y: "type" };
  const [map] = patternChart({ ...cells, type: cells.columns!.niche as string[] }, context).panels;
  return {
    title: `Niches, by the make-up of the cells within ${withUnit(r, cells.window.unit)}`,
    width: 1000,
    panels: [{ ...map, title: "Each cell's niche" }, {
      ...namedGrid(names, types, 40),
      title: "Each type's share of each niche, in %",
      color: ratioColours("as a multiple of its share of the slide"),
      marks: [
        Plot.cell([...rows], { ...place, fill: (row) => clamped(row.enrichment), inset: 0.5 }),
        Plot.text([...rows], {
          ...place,
          text: (row: NicheRow) => formatNumber(Math.round(100 * row.share)),
          fill: (row) => inkOn(row.enrichment),
        }),
      ],
    }],
  };
}

export const tissueCharts: Charts = { colocation: colocationChart, niches: nichesChart };
