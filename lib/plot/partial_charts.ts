import {
  describeGiven,
  type GraphRow,
  type PartialGraph,
} from "../inference/partial/partial_graph.ts";
import type { PartialTest } from "../inference/partial/partial.ts";
import { quantile } from "../numeric/summaries.ts";
import type { PartialSpectrum } from "../spectral/partial_spectrum.ts";
import type { PredictionKernel } from "../spectral/prediction_kernel.ts";
import { describeQuestion } from "../spectral/question.ts";
import { shellSpectra } from "../spectral/shell_spectra.ts";
import { describeSpectra, type Spectra } from "../spectral/spectra.ts";
import { curveTitle } from "../statistic/statistic.ts";
import { counted, formatNumber, percent } from "../value/format.ts";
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
import { bandPanel } from "./curve_charts.ts";
import { Plot } from "./library.ts";
import { fieldPanel } from "./maps.ts";

const DASHED = { strokeDasharray: "4 3" };

export function spectraChart(spectra: Spectra, { theme }: Context): Chart {
  const { types, atoms, window: { unit }, tapers } = spectra;
  const rows = shellSpectra(spectra).filter((row) => row.wavenumber !== 0);
  const x = {
    type: "log" as const,
    label: axisLabel("wavenumber", unit && `1/${unit}`),
    ticks: 3,
    tickFormat: "~g",
  };
  const coloured = types.length <= MOST_COLOURS;
  const own: Panel = {
    title: "Each type: above 1 is clustered",
    x,
    y: { type: "log", label: "spectrum over intensity", grid: true, ticks: 4, tickFormat: "~g" },
    ...coloured && { color: classColours(types) },
    marks: [
      Plot.ruleY([1], DASHED),
      Plot.line(rows.filter(({ from, to }) => from === to), {
        x: "wavenumber",
        y: (row: Row) => Number(row.value) / atoms[types.indexOf(String(row.from))],
        z: "from",
        stroke: coloured ? { value: "from", scale: "color" } : theme.main,
      }),
    ],
  };
  const pairs: Panel = {
    title: "Each pair: the dashed level is chance",
    x,
    y: { label: "squared coherence", grid: true, zero: true },
    marks: [
      Plot.line(rows.filter(({ from, to }) => from !== to), {
        x: "wavenumber",
        y: "coherence",
        z: (row: Row) => JSON.stringify([row.from, row.to]),
        stroke: theme.muted,
        strokeWidth: 1,
        strokeOpacity: 0.7,
      }),
      Plot.ruleY([1 / tapers.count], DASHED),
    ],
  };
  return {
    title: "Spectra, averaged over directions",
    subtitle: describeSpectra(spectra),
    panels: types.length > 1 ? [own, pairs] : [own],
  };
}

export function partialSpectrumChart(spectrum: PartialSpectrum, context: Context): Chart {
  const { between, given, wavenumber, value, coherence, noise, maps } = spectrum;
  const cross = between[0] !== between[1];
  const curve = (label: string, y: Float64Array, level: number): Panel => ({
    x: { type: "log", label: "wavenumber", ticks: 3, tickFormat: "~g" },
    y: { label, grid: true },
    marks: [
      Plot.ruleY([level], DASHED),
      Plot.line(indices(y).slice(1), {
        x: (b) => wavenumber[b],
        y: (b) => y[b],
        stroke: context.theme.main,
        strokeWidth: 2,
      }),
    ],
  });
  // The peak at the origin would leave no colour for the rest.
  const most = quantile(maps.real.values.filter(Number.isFinite).map(Math.abs).sort(), 0.995);
  const values = maps.real.values.map((value) => Math.max(-most, Math.min(most, value)));
  const map = fieldPanel({ ...maps.real, values, name: "real part, cut at its highest 0.5%" }, {
    ...context,
    points: undefined,
  }, cross ? { centre: 0 } : {});
  return {
    title: `Spectrum of ${describeQuestion(between, given)}`,
    width: cross ? 900 : 720,
    panels: [
      {
        ...map,
        x: { ...map.x, label: "wavenumber in x" },
        y: { ...map.y, label: "wavenumber in y" },
      },
      curve("mean over directions", value, 0),
      ...cross ? [curve("squared coherence", coherence, noise)] : [],
    ],
  };
}

/** Types share a pair of panels. A covariate has its own unit, and its own pair. */
export function predictionKernelChart(
  { of, r, kernels, unit }: PredictionKernel,
  { theme }: Context,
): Chart {
  const groups = Map.groupBy(
    kernels,
    ({ from, isType }) => isType ? "a point" : `a unit of ${from}`,
  );
  const panels = [...groups].flatMap(([source, some]) =>
    (["value", "within"] as const).map((part): Panel => {
      const coloured = some[0].isType && some.length <= MOST_COLOURS;
      return {
        title: part === "value"
          ? `The intensity that ${source} adds at r`
          : "The points that it adds within r",
        x: { label: axisLabel("r", unit), ticks: 4 },
        y: { label: null, grid: true, ticks: 5 },
        ...coloured && { color: classColours(some.map(({ from }) => from)) },
        marks: [
          Plot.ruleY([0], DASHED),
          some.map((kernel) =>
            Plot.line(indices(r), {
              x: r,
              y: kernel[part],
              z: null,
              stroke: coloured ? { value: () => kernel.from, scale: "color" } : theme.main,
            })
          ),
        ],
      };
    })
  );
  return { title: `What predicts ${of}`, panels, columns: 2 };
}

export function partialTestChart(test: PartialTest, context: Context): Chart {
  return {
    title: `${curveTitle(test.curve)}: p = ${formatNumber(test.pValue, 3)}`,
    subtitle: `${percent(1 - test.alpha)} global envelope of ${
      counted(test.simulations, "flip")
    }. Orange marks where the data leave it`,
    panels: [bandPanel(test, context)],
  };
}

/** The types stand on a circle. */
export function graphChart(graph: PartialGraph, { theme }: Context): Chart {
  const { types, rows, alpha } = graph;
  const edges = rows.filter(({ verdict }) => verdict !== "cannot tell");
  const angle = (name: string) => 2 * Math.PI * (types.indexOf(name) + 0.5) / types.length;
  const x = (name: string) => Math.sin(angle(name));
  const y = (name: string) => Math.cos(angle(name));
  const strongest = Math.max(...edges.map(({ statistic }) => Math.abs(statistic)));
  const names = (side: number) =>
    Plot.text(types.filter((name) => x(name) >= -1e-9 === side > 0), {
      x: (name) => 1.06 * x(name),
      y: (name) => 1.08 * y(name),
      text: (name) => name.length > 18 ? `${name.slice(0, 17)}…` : name,
      textAnchor: side > 0 ? "start" : "end",
      fontSize: 12,
    });
  return {
    title: `Types that interact, ${describeGiven(graph)}`,
    subtitle: `The chance of any false edge is ${
      percent(alpha)
    }. A wider edge has stronger evidence`,
    width: 560,
    panels: [{
      shape: 2.4 / 3.8,
      marginLeft: 4,
      marginRight: 4,
      marginTop: 4,
      marginBottom: 4,
      x: { domain: [-1.9, 1.9], axis: null },
      y: { domain: [-1.2, 1.2], axis: null },
      color: {
        type: "categorical",
        domain: ["together", "apart"],
        range: [theme.accent, theme.main],
      },
      marks: [
        Plot.link(edges, {
          x1: (edge: GraphRow) => x(edge.from),
          y1: (edge: GraphRow) => y(edge.from),
          x2: (edge: GraphRow) => x(edge.to),
          y2: (edge: GraphRow) => y(edge.to),
          stroke: { value: "verdict", scale: "color" },
          strokeWidth: (edge: GraphRow) => 5 * Math.abs(edge.statistic) / strongest,
        }),
        Plot.dot(types, { x, y, r: 6, fill: theme.ink }),
        names(1),
        names(-1),
      ],
    }],
  };
}
