import type { Theory } from "../simulate/theory.ts";
import type { Batch } from "../study/run_batch.ts";
import type { Study } from "../study/run_study.ts";
import type { StudySummary } from "../study/summaries.ts";
import { counted } from "../value/format.ts";
import type { Row } from "../value/kind.ts";
import {
  axisLabel,
  type Chart,
  classColours,
  type Context,
  indices,
  MOST_COLOURS,
  type Panel,
} from "./chart.ts";
import { Plot } from "./library.ts";
import { textWidth } from "./svg.ts";
import { coded } from "../value/error.ts";

function distinct(rows: readonly Row[], key: (row: Row) => unknown): string[] {
  return [...new Set(rows.map(key))].map(String);
}

function nameBy(columns: readonly string[]): (row: Row) => string {
  return (row) =>
    columns.map((column) =>
      typeof row[column] === "string" ? row[column] : `${column} ${row[column]}`
    ).join(", ");
}

/** Room on the left for a list of names, and a height that fits them. */
export function listAxis(names: readonly string[], each = 22): Panel {
  return {
    marginLeft: Math.min(220, 16 + Math.max(...names.map((name) => textWidth(name)))),
    height: 70 + each * Math.max(3, names.length),
    y: { domain: names, label: null },
  };
}

/** Lines along a numeric factor if there is one, and else a dot for each group. The last factor is coloured. */
export function studySummaryChart(
  { measure, by, reference, rows }: StudySummary,
  { theme }: Context,
): Chart {
  const varying = by.filter((column) => distinct(rows, (row) => row[column]).length > 1);
  const along = varying.findLast((column) =>
    typeof rows[0][column] === "number" && distinct(rows, (row) => row[column]).length > 2
  );
  const rest = varying.filter((column) => column !== along);
  const coloured = along || rest.length > 1 ? rest.slice(-1) : [];
  const others = rest.filter((column) => !coloured.includes(column));
  const series = nameBy(coloured);
  const group = nameBy(others);
  const color = coloured.length > 0 ? classColours(distinct(rows, series)) : undefined;
  const paint = color ? { value: series, scale: "color" as const } : theme.main;
  const [low, high] = [-1.96, 1.96].map((z) => (row: Row) =>
    Number(row.estimate) + z * Number(row.standardError)
  );
  const heading = {
    title: `${measure[0].toUpperCase()}${measure.slice(1)}`,
    subtitle: "With 95% Monte Carlo intervals",
  };
  if (along) {
    const domain = [Math.min(reference, ...rows.map(low)), Math.max(reference, ...rows.map(high))];
    const x = (row: Row) => row[along];
    const panels = [...Map.groupBy(rows, group)].map(([title, data]): Panel => ({
      title,
      color,
      x: { label: along },
      y: { domain, grid: true, label: null },
      marks: [
        Plot.ruleY([reference], { strokeDasharray: "4 3" }),
        Plot.areaY(data, {
          x,
          y1: low,
          y2: high,
          z: series,
          fill: paint,
          fillOpacity: 0.2,
          sort: x,
        }),
        Plot.line(data, { x, y: "estimate", z: series, stroke: paint, strokeWidth: 2, sort: x }),
      ],
    }));
    return { ...heading, panels };
  }
  const lanes = distinct(rows, series);
  const y = (row: Row) => group(row) || "all";
  const marks = lanes.map((lane, k) => {
    const data = rows.filter((row) => series(row) === lane);
    const dy = 7 * (k - (lanes.length - 1) / 2);
    return [
      Plot.ruleY(data, { y, x1: low, x2: high, stroke: paint, dy }),
      Plot.dot(data, { y, x: "estimate", fill: paint, dy }),
    ];
  });
  return {
    ...heading,
    panels: [{
      ...listAxis(distinct(rows, y), 14 + 7 * lanes.length),
      color,
      x: { grid: true, label: null, inset: 8 },
      marks: [Plot.ruleX([reference], { strokeDasharray: "4 3" }), marks],
    }],
  };
}

/** The spread of each numeric column in each scenario. */
export function studyChart({ rows, scenarios, replicates }: Study, { theme }: Context): Chart {
  const factors = Object.keys(scenarios[0]);
  const first = rows[0] ?? {};
  const name = nameBy(factors);
  const y = (row: Row) => name(row) || "all";
  const columns = Object.keys(first).filter((column) =>
    typeof first[column] === "number" && ![...factors, "replicate", "seed"].includes(column)
  ).slice(0, 6);
  const panels = columns.map((column): Panel => ({
    ...listAxis(distinct(rows, y)),
    x: { label: column, grid: true },
    marks: [Plot.boxX(rows as Row[], { x: (row) => row[column], y, fill: theme.shade, r: 1.5 })],
  }));
  return {
    title: `${counted(scenarios.length, "scenario")} × ${counted(replicates, "replicate")}`,
    panels: panels.length > 0 ? panels : [{}],
  };
}

export function theoryChart(
  { process, r, k, pairCorrelation, unit }: Theory,
  { theme }: Context,
): Chart {
  const panel = (label: string, y: Float64Array, poisson: number): Panel => ({
    x: { label: axisLabel("r", unit) },
    y: { label, grid: true },
    marks: [
      Plot.ruleY([poisson], { strokeDasharray: "4 3" }),
      Plot.line(indices(r), { x: r, y, stroke: theme.main, strokeWidth: 2 }),
    ],
  });
  return {
    title: `A ${process.name} process, in theory`,
    panels: [
      panel("g(r)", pairCorrelation, 1),
      panel("L(r) − r", k.map((value, i) => Math.sqrt(value / Math.PI) - r[i]), 0),
    ],
  };
}

/** Curves as one line for each input, and anything else as a dot. */
export function batchChart({ rows, inputs }: Batch, { theme }: Context): Chart {
  const [first = {}] = rows;
  const numeric = Object.keys(first).filter((name) => typeof first[name] === "number");
  const isCurve = numeric.includes("r") && numeric.includes("value");
  const column = isCurve
    ? "value"
    : ["pValue", "value"].find((name) => numeric.includes(name)) ?? numeric[0];
  if (!column) {
    throw coded(
      "bad-argument",
      new TypeError(
        "Cannot plot the batch: its rows hold no numbers. Return some from its function",
      ),
    );
  }
  const series = (row: Row) =>
    JSON.stringify(Object.values(row).filter((cell) => typeof cell === "string"));
  const coloured = inputs.length <= MOST_COLOURS;
  const named = inputs.length <= 40;
  return {
    title: `${column}, for ${counted(inputs.length, "input")}`,
    panels: [
      isCurve
        ? {
          y: { grid: true },
          ...coloured && { color: classColours(inputs) },
          marks: [
            Plot.line([...rows], {
              x: "r",
              y: column,
              z: series,
              stroke: coloured ? { value: "input", scale: "color" } : theme.main,
            }),
          ],
        }
        : {
          ...named ? listAxis(inputs, 20) : { y: { axis: null, label: null } },
          x: { grid: true },
          marks: [Plot.dot([...rows], { x: column, y: "input", fill: theme.main })],
        },
    ],
  };
}
