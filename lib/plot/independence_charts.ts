import type {
  IndependenceCurve,
  IndependenceTest,
} from "../inference/independence/independence.ts";
import { type Power, withArea } from "../inference/independence/power.ts";
import {
  candidateDistances,
  powerAt,
  powerByDistance,
} from "../inference/independence/power_model.ts";
import {
  describeReach,
  type Screen,
  type ScreenRow,
} from "../inference/independence/screen_pairs.ts";
import { signedPercent } from "../inference/interaction/interaction.ts";
import { describeInputs } from "../statistic/statistic.ts";
import { geometric } from "../numeric/optimise.ts";
import { shorterSide } from "../geometry/shape.ts";
import type { OhserEstimate } from "../statistic/ohser/ohser_estimate.ts";
import { formatNumber, listed, percent } from "../value/format.ts";
import { axisLabel, type Chart, type Context, indices, type Panel } from "./chart.ts";
import { Plot } from "./library.ts";
import { imageMark } from "./image_mark.ts";
import { namedGrid } from "./named_grid.ts";
import { listAxis } from "./study_charts.ts";

/** K is drawn over πr², so that independence is a level line. */
function rangePanel(
  r: Float64Array,
  unit: string | undefined,
  curve: IndependenceCurve,
  { theme }: Context,
): Panel {
  const rows = indices(r);
  const isK = curve.statistic === "K";
  const [y, central, y1, y2] = [curve.value, curve.central, curve.lower, curve.upper].map((
    values,
  ) => values.map((value, i) => isK ? value / (Math.PI * r[i] ** 2) : value));
  return {
    x: { label: axisLabel("r", unit), domain: [0, r.at(-1)! * 1.04] },
    y: { label: isK ? "K₁₂(r) / πr²" : `${curve.statistic}₁₂(r)`, grid: true },
    marks: [
      r.length > 1
        ? Plot.areaY(rows, { x: r, y1, y2, fill: theme.shade })
        : Plot.ruleX(rows, { x: r, y1, y2, stroke: theme.shade, strokeWidth: 14 }),
      Plot.line(rows, { x: r, y: central, strokeDasharray: "4 3", strokeWidth: 1 }),
      Plot.line(rows, { x: r, y, stroke: theme.main, strokeWidth: 2, marker: "dot" }),
      Plot.dot(rows.filter((i) => y[i] < y1[i] || y[i] > y2[i]), {
        x: (i) => r[i],
        y: (i) => y[i],
        fill: theme.accent,
      }),
    ],
  };
}

export function independenceChart(
  { pValue, r, curves, inputs, options: { method, alpha } }: IndependenceTest,
  context: Context,
): Chart {
  return {
    title: `Test of independence of ${describeInputs(inputs)}: p = ${formatNumber(pValue, 3)}`,
    subtitle: `Shaded: the ${percent(1 - alpha!)} ${
      method === "shifts" ? "global envelope of the shifts" : "pointwise range under independence"
    }`,
    panels: curves.map((curve) => rangePanel(r, inputs[0].window.unit, curve, context)),
  };
}

export function ohserChart(
  { statistic, r, value, theoretical, variance, inputs }: OhserEstimate,
  context: Context,
): Chart {
  const [lower, upper] = [-2, 2].map((z) =>
    theoretical.map((centre, i) => Math.max(0, centre + z * Math.sqrt(variance[i])))
  );
  return {
    title: `Ohser's cross ${statistic}`,
    subtitle: "Shaded: two standard errors about independence",
    panels: [
      rangePanel(
        r,
        inputs[0].window.unit,
        { statistic, value, central: theoretical, lower, upper },
        context,
      ),
    ],
  };
}

export function powerChart(survey: Power, { theme }: Context): Chart {
  const { window, counts, r, power, area, bandwidth = 0 } = survey;
  const { unit } = window;
  const factors = [...geometric(0.25, 4, 13)];
  const panel = (label: string, here: number, points: number[][], type?: "log"): Panel => ({
    marginLeft: 40,
    marginRight: 28,
    x: {
      label,
      type,
      ticks: type ? [here / 4, here, 4 * here] : 3,
      tickFormat: (value: number) => formatNumber(value, 2),
    },
    y: { label: "power", domain: [0, 1], grid: true },
    marks: [
      Plot.line(points, { stroke: theme.main, strokeWidth: 2 }),
      Plot.dot([[here, power]], { fill: theme.accent, r: 4.5 }),
    ],
  });
  const fits = (factor: number) => Math.sqrt(factor) * shorterSide(window) > r + bandwidth;
  const enough = (factor: number) => factor * Math.min(...counts) >= 1;
  const distances = Float64Array.from(new Set([...candidateDistances(survey), r])).sort();
  const byDistance = panel(
    axisLabel("r", unit),
    r,
    powerByDistance("plot", survey, distances).map((at) => [at.r, at.power]),
  );
  return {
    title: `Power ${formatNumber(power, 2)} against a strength of ${
      formatNumber(survey.strength, 2)
    }`,
    subtitle:
      "The dot is this survey. Each panel changes one thing; with the area, the counts grow too",
    width: 840,
    panels: [
      byDistance,
      panel(
        "count of the first species",
        counts[0],
        factors.filter(enough).map((
          f,
        ) => [
          f * counts[0],
          powerAt("plot", { ...survey, counts: [f * counts[0], f * counts[1]] }, r).power,
        ]),
        "log",
      ),
      panel(
        axisLabel("area", unit && `${unit}²`),
        area,
        factors.filter(enough).filter(fits).map((
          f,
        ) => [f * area, powerAt("plot", withArea(survey, f * area), r).power]),
        "log",
      ),
    ],
  };
}

/** Up to so many types, a cell has room for figures, and up to so many, an axis has room for names. */
const MOST_LABELLED = 14;
const MOST_NAMED = 80;

export function screenChart(screen: Screen, { theme }: Context): Chart {
  const { types, rows, habitat, distances } = screen;
  const color = {
    type: "categorical" as const,
    domain: ["together", "apart", "independent", "cannot tell"],
    range: ["#e69f00", "#56b4e9", "#009e73", "#cccccc"],
  };
  const heading = {
    title: `Pairs of types, ${describeReach(screen)}${
      habitat ? `, given ${listed(habitat, 3)}` : ""
    }`,
  };
  const n = types.length;
  if (n > MOST_NAMED) {
    const axis = { domain: [0, n], label: "type, in the order of its name" };
    const cellOf = (cell: number) =>
      cell % n < Math.floor(cell / n)
        ? rows[Math.floor(cell / n) * (Math.floor(cell / n) - 1) / 2 + cell % n].verdict
        : undefined;
    return {
      ...heading,
      panels: [{
        shape: 1,
        x: axis,
        y: axis,
        color,
        marks: [imageMark({ x: [0, n], y: [0, n], nx: n, ny: n }, cellOf)],
      }],
    };
  }
  const place = { x: (row: ScreenRow) => row.from, y: (row: ScreenRow) => row.to };
  const cells = Plot.cell([...rows], {
    ...place,
    fill: { value: "verdict", scale: "color" },
    stroke: theme.ground,
  });
  if (n > MOST_LABELLED) {
    const axes = namedGrid(types.slice(0, -1), types.slice(1), 28);
    return {
      ...heading,
      width: Math.max(720, 200 + 15 * n),
      panels: [{ ...axes, color, marks: [cells] }],
    };
  }
  return {
    ...heading,
    subtitle: `Each cell has the ${
      distances ? "clearest " : ""
    }excess of neighbours, and below it the smallest that the counts could have shown`,
    panels: [{
      ...listAxis(types.slice(1), 46),
      marginTop: 8,
      x: { domain: types.slice(0, -1), label: null },
      color,
      marks: [
        cells,
        Plot.text([...rows], {
          ...place,
          text: (row) => signedPercent(row.effect),
          fill: "black",
          fontWeight: "bold",
          dy: -7,
        }),
        Plot.text([...rows], {
          ...place,
          text: (row) => `±${Math.round(100 * row.detectable)}%`,
          fill: "black",
          dy: 8,
        }),
      ],
    }],
  };
}
