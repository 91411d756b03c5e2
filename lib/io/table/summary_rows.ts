// Finds the rows that sum up a table, such as totals and means. A word alone is no proof, since a
// tree's vigour may be "average" and a state "SD".
import { deviation, extent, mean, quantile, sum, take } from "../../numeric/summaries.ts";
import type { Column } from "../../pattern/pattern.ts";
import { type Cell, isMissing } from "./numbers.ts";

const TOTAL = "(?:grand |sub-? ?)?totals?|sum|summe|somme|suma|gesamt|totaal";
const OTHER =
  "mean|average|avg|median|min(?:imum)?|max(?:imum)?|range|count|n|sd|s\\.d\\.|se|sem|" +
  "std?\\.? ?dev|std|standard (?:deviation|error)|var(?:iance)?|cv|mittelwert|moyenne|media|[257][05]%";
const SUMMARY = new RegExp(`^(?:(${TOTAL})(?: [^]{1,30})?|(?:${OTHER}))\\s*[.:=]?$`, "i");

/** Whether a cell names a summary of a column. */
export function isSummaryLabel(cell: Cell | undefined): boolean {
  return typeof cell === "string" && cell.length <= 40 && SUMMARY.test(cell.trim());
}

function isTotal(label: string): boolean {
  return SUMMARY.exec(label)?.[1] !== undefined;
}

/** The last rows of a table, among which its footer lies. */
const FOOTER_ROWS = 20;

/**
 * The indices of the rows that are summaries of the others, and of those at the foot that are only
 * labelled as if they were.
 */
export function summaryRows(
  columns: readonly Column[],
  coordinates: readonly number[],
): { summaries: number[]; suspects: number[] } {
  const axes = coordinates.map((column) => columns[column] as Float64Array);
  const firstText = columns.findIndex(Array.isArray);
  const summaries = new Set(
    columns.flatMap((labels, k) =>
      Array.isArray(labels) && (k === firstText || labels.slice(-FOOTER_ROWS).some(isSummaryLabel))
        ? summariesBy(labels, axes, k < coordinates[0])
        : []
    ),
  );
  const [first] = columns;
  const last = first.length - 1;
  const lacksLabel = last >= 3 && isMissing(first[last]) && !isMissing(first[last - 1]);
  if (lacksLabel && isStatistic("total", last, [...Array(last).keys()], axes)) summaries.add(last);
  const label = first[last];
  const isSuspect = isSummaryLabel(label) && !isBearing(label as string) && !summaries.has(last) &&
    (first as string[]).indexOf(label as string) === last;
  return { summaries: [...summaries], suspects: isSuspect ? [last] : [] };
}

/** These are a count and a standard error, but more often north and south-east. */
function isBearing(label: string): boolean {
  return /^(n|se)$/i.test(label);
}

/** Labels that stand before the coordinates, as those of a footer do, need less proof. */
function summariesBy(
  labels: readonly string[],
  axes: readonly Float64Array[],
  leads: boolean,
): number[] {
  const marked: number[] = [];
  for (let i = 0; i < labels.length; i++) if (isSummaryLabel(labels[i])) marked.push(i);
  if (marked.length === 0) return [];
  const isMarked = new Set(marked);
  const plain = [...labels.keys()].filter((i) => !isMarked.has(i));
  if (plain.length === 0) return [];

  // Summaries come in blocks, each under the rows that it sums up.
  const blocks: number[][] = [];
  for (const i of marked) {
    if (isMarked.has(i - 1)) blocks.at(-1)!.push(i);
    else blocks.push([i]);
  }
  const areTags = leads && plain.every((i) => /\d/.test(labels[i]));
  const uses = Map.groupBy(marked, (i) => labels[i]);
  const highest = axes.map((axis) => extent(take(axis, plain))[1]);
  const isLargeTotal = (i: number) =>
    leads && isTotal(labels[i]) && axes.every((axis, k) => axis[i] > highest[k]);
  const found = blocks.flatMap((block, k) => {
    const isFooter = block.at(-1) === labels.length - 1 && block.length <= FOOTER_ROWS;
    const start = k === 0 ? 0 : blocks[k - 1].at(-1)! + 1;
    const above = Array.from({ length: block[0] - start }, (_, j) => start + j);
    const groups = (isFooter ? [above, plain] : [above]).filter(({ length }) => length >= 2);
    const proven = block.slice(0, FOOTER_ROWS).filter((i) =>
      groups.some((rows) => isStatistic(labels[i], i, rows, axes))
    );
    const isEvident = proven.length > 0 || (areTags && !block.every((i) => isBearing(labels[i])));
    const isLone = (i: number) => areTags || uses.get(labels[i])!.length === 1;
    return block.filter((i) =>
      proven.includes(i) || (areTags && isTotal(labels[i])) ||
      (isFooter && isLone(i) && (isEvident || isLargeTotal(i)))
    );
  });
  // Among many points of a class called "max", one is bound to lie beyond the few before it.
  const taken = Map.groupBy(found, (i) => labels[i]);
  return found.filter((i) => 2 * taken.get(labels[i])!.length > uses.get(labels[i])!.length);
}

/** Whether the coordinates of a row are what its label says, of the given rows, to their last digit. */
function isStatistic(
  label: string,
  row: number,
  rows: readonly number[],
  axes: readonly Float64Array[],
): boolean {
  return axes.every((axis) => {
    const decimals = String(axis[row]).split(".")[1]?.length ?? 0;
    const rounding = 0.5000001 * 10 ** -decimals + 1e-12 * Math.abs(axis[row]);
    return statisticsOf(label, take(axis, rows)).some((value) =>
      Math.abs(value - axis[row]) <= Math.min(rounding, 0.05 * Math.abs(value))
    );
  });
}

function statisticsOf(label: string, values: Float64Array): number[] {
  const n = values.length;
  if (isTotal(label)) return [sum(values)];
  if (/^(mean|av|mittel|moy|media\b)/i.test(label)) return [mean(values)];
  if (/^(median|50)/i.test(label)) return [quantile(values.toSorted(), 0.5)];
  if (/^(min|max)/i.test(label)) return [extent(values)[/^min/i.test(label) ? 0 : 1]];
  if (/^(count|n)\b/i.test(label)) return [n];
  if (!/^s(d|t|\.)/i.test(label)) return [];
  // Spreadsheets divide by n or by n − 1.
  const spread = deviation(values);
  return [spread, spread * Math.sqrt(n / (n - 1)), spread * Math.sqrt((n - 1) / n)];
}
