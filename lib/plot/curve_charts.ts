import type { Band } from "../inference/envelope/band.ts";
import { describeNull, type EnvelopeTest } from "../inference/envelope/envelope.ts";
import { type Bandwidth, RULE_NAMES } from "../intensity/kernel/bandwidth.ts";
import { extent } from "../numeric/summaries.ts";
import {
  curveName,
  curveSymbol,
  curveTitle,
  describeEstimator,
  isPartial,
  referenceOf,
  type SummaryCurve,
  unitOf,
} from "../statistic/statistic.ts";
import type { CurveMatrix } from "../statistic/curve_matrix.ts";
import type { PairCorrelationMap } from "../statistic/pair_correlation_map.ts";
import type { PartialMatrix } from "../statistic/partial/partial_matrix.ts";
import { counted, formatNumber, percent, withUnit } from "../value/format.ts";
import { axisLabel, type Chart, classColours, type Context, indices, type Panel } from "./chart.ts";
import { Plot } from "./library.ts";
import { fieldPanel } from "./maps.ts";
import type { GlobalEnvelopeTest } from "../inference/envelope/given_curves.ts";

/** L is drawn less r, so that independence is a level line. */
function drawn({ statistic, r }: SummaryCurve, values: Float64Array): Float64Array {
  return statistic === "L" ? values.map((value, i) => value - r[i]) : values;
}

function line(curve: SummaryCurve, values: Float64Array, options: Plot.LineOptions): Plot.Markish {
  return Plot.line(indices(curve.r), {
    x: curve.r,
    y: drawn(curve, values),
    clip: true,
    ...options,
  });
}

/** The range of some values. It leaves out the spike that dividing by r gives a pair correlation near 0. */
function rangeOf(curve: SummaryCurve, ...series: Float64Array[]): number[] {
  const { r, options } = curve;
  const bandwidth = (options as { bandwidth?: number }).bandwidth ?? 0;
  const steady = (_: number, i: number) =>
    curve.statistic !== "g" || r[i] >= Math.min(bandwidth, r.at(-1)!);
  return [curve.theoretical, ...series].flatMap((values) =>
    extent(drawn(curve, values).filter(steady).filter(Number.isFinite))
  ).filter(Number.isFinite);
}

function curvePanel(curve: SummaryCurve, range: number[], marks: Plot.Markish[]): Panel {
  return {
    x: { label: axisLabel("r", unitOf(curve)), tickSpacing: 70 },
    y: {
      label: curve.statistic === "L"
        ? axisLabel("L(r) − r", unitOf(curve))
        : `${curveSymbol(curve)}(r)`,
      grid: true,
      domain: extent(range),
      nice: true,
    },
    marks,
  };
}

const DASHED = { strokeDasharray: "4 3", strokeWidth: 1 };

function dashedLine(curve: SummaryCurve): string {
  const reference = referenceOf(curve);
  return `${reference[0].toUpperCase()}${reference.slice(1)} would follow the dashed line`;
}

export function curveChart(curve: SummaryCurve, { theme }: Context): Chart {
  const marks = [
    line(curve, curve.theoretical, DASHED),
    line(curve, curve.value, { stroke: theme.main, strokeWidth: 2 }),
  ];
  return {
    title: isPartial(curve) ? curveTitle(curve) : curveName(curve),
    subtitle: `${describeEstimator(curve)}. ${dashedLine(curve)}`,
    panels: [curvePanel(curve, rangeOf(curve, curve.value), marks)],
  };
}

/** Curves of one statistic on the same axes. */
export function overlaidCurves(named: readonly (readonly [string, SummaryCurve])[]): Chart {
  const [, longest] = named.reduce((a, b) => b[1].r.at(-1)! > a[1].r.at(-1)! ? b : a);
  const marks = [
    line(longest, longest.theoretical, DASHED),
    named.map(([name, curve]) =>
      line(curve, curve.value, {
        stroke: { value: () => name, scale: "color" },
        z: null,
        strokeWidth: 2,
      })
    ),
  ];
  const panel = curvePanel(
    longest,
    named.flatMap(([, curve]) => rangeOf(curve, curve.value)),
    marks,
  );
  return {
    title: curveName(longest),
    subtitle: dashedLine(longest),
    panels: [{ ...panel, color: classColours(named.map(([name]) => name)) }],
  };
}

export function bandPanel(
  { curve, central, lower, upper }: Band<SummaryCurve>,
  { theme }: Context,
): Panel {
  const { r, value } = curve;
  const y = drawn(curve, value);
  const outside = indices(r).filter((i) => value[i] < lower[i] || value[i] > upper[i]);
  const range = rangeOf(curve, value, lower, upper, central);
  // The open side of a one-sided envelope runs off the frame.
  const [low, high] = extent(range);
  const side = (limit: Float64Array, beyond: number) =>
    drawn(curve, limit).map((at, i) =>
      Number.isFinite(at) ? at : Number.isFinite(central[i]) ? beyond : NaN
    );
  const band = { y1: side(lower, 2 * low - high), y2: side(upper, 2 * high - low), clip: true };
  const single = r.length === 1;
  return curvePanel(curve, range, [
    single
      ? Plot.ruleX(r, { ...band, stroke: theme.shade, strokeWidth: 40 })
      : Plot.areaY(indices(r), { x: r, ...band, fill: theme.shade }),
    line(curve, central, DASHED),
    line(curve, value, { stroke: theme.main, strokeWidth: 2, marker: single && "circle" }),
    Plot.dot(outside, { x: (i) => r[i], y: (i) => y[i], fill: theme.accent, r: 2, clip: true }),
  ]);
}

export function envelopeChart(
  test: EnvelopeTest<SummaryCurve> | GlobalEnvelopeTest,
  context: Context,
): Chart {
  const { bands, pValue, alpha, simulations } = test;
  const against = test.kind === "envelopeTest" ? describeNull(test) : "the given curves";
  return {
    title: `Against ${against}: p = ${formatNumber(pValue, 3)}`,
    subtitle:
      `${percent(1 - alpha)} global envelope of ${counted(simulations, "simulation")}, with ` +
      "their mean dashed. Orange marks where the data leave it",
    panels: bands.map((band) => ({ ...bandPanel(band, context), title: curveTitle(band.curve) })),
  };
}

export function curveMatrixChart(matrix: CurveMatrix | PartialMatrix, context: Context): Chart {
  const { types, curves } = matrix;
  const ordinary = "ordinary" in matrix ? matrix.ordinary : undefined;
  const range = [...curves.flat(), ...ordinary?.flat() ?? []].flatMap((curve) =>
    rangeOf(curve, curve.value)
  );
  const [[first]] = curves;
  const { x, y } = curvePanel(first, range, []);
  const panels = types.flatMap((to, i) =>
    types.map((from, j): Panel => {
      if (j > i) return { height: 1, marginTop: 0, marginBottom: 0 };
      const marks = [
        ordinary && line(ordinary[i][j], ordinary[i][j].value, { stroke: context.theme.accent }),
        curveChart(curves[i][j], context).panels[0].marks,
      ];
      const small = { height: 125, marginLeft: 42, marginRight: 8, marginTop: 8, marginBottom: 22 };
      return {
        title: i === j ? to : `${from} × ${to}`,
        ...small,
        x: { ...x, label: null, ticks: 2 },
        y: { ...y, label: null, ticks: 3 },
        marks,
      };
    })
  );
  return {
    title: `${y!.label} against ${x!.label}, for all pairs of types`,
    subtitle: `${ordinary ? "Partial in blue, and ordinary in orange: " : ""}${
      describeEstimator(first)
    }`,
    panels,
    columns: types.length,
    width: Math.max(720, 170 * types.length),
  };
}

export function bandwidthChart(
  { rule, value, candidates, criterion, unit }: Bandwidth,
  { theme }: Context,
): Chart {
  // Either criterion is steep far from its optimum, which would flatten the part that matters.
  const y = rule === "cvl" ? criterion.map(Math.sqrt) : criterion;
  const sorted = y.toSorted();
  const cut = Math.floor(y.length / 8);
  const domain = rule === "cvl" ? [0, sorted.at(-1 - cut)!] : [sorted[cut], sorted.at(-1)!];
  return {
    title: `Bandwidth by ${RULE_NAMES[rule]}: ${withUnit(value, unit)}`,
    panels: [{
      marginLeft: 68,
      x: { type: "log", label: axisLabel("bandwidth", unit), tickFormat: "~g", ticks: 6 },
      y: {
        label: rule === "cvl" ? "|Σ 1/λ̂ − area|" : "leave-one-out log-likelihood",
        grid: true,
        domain,
        insetTop: 6,
      },
      marks: [
        Plot.ruleX([value], { stroke: theme.accent, strokeWidth: 2 }),
        Plot.line(indices(y), { x: candidates, y, stroke: theme.main, marker: "dot", clip: true }),
      ],
    }],
  };
}

export function pairCorrelationMapChart(map: PairCorrelationMap, context: Context): Chart {
  const panel = fieldPanel(map, { ...context, points: undefined }, { centre: 1 });
  const [low, high] = extent(map.values);
  return {
    title: "Pair correlation by direction",
    subtitle: "Red vectors join more pairs than independence would, and blue fewer. Bandwidth " +
      `${withUnit(map.bandwidth, map.unit)}`,
    panels: [{
      ...panel,
      x: { ...panel.x, label: axisLabel("step in x", map.unit) },
      y: { ...panel.y, label: axisLabel("step in y", map.unit) },
      color: {
        ...panel.color,
        type: "diverging",
        pivot: 1,
        symmetric: false,
        domain: [Math.min(low, 0.5), Math.max(high, 1.5)],
      },
    }],
  };
}
