// Text that is laid out with spaces has no way to write an empty field, but its columns line up.

/** Cuts a line into a field for each column, or gives undefined if it does not line up. */
export type Cutter = (line: string) => string[] | undefined;

/** Lines longer than this were not laid out for the eye. */
const LONGEST_LINE = 10_000;

/** The cutter for lines that stand in columns under a header, or undefined if they do not. */
export function cutterOf(header: string, lines: readonly string[]): Cutter | undefined {
  const all = [header, ...lines];
  const isLaidOut = all.some((line) => line.includes("  ")) &&
    all.every((line) => line.length <= LONGEST_LINE && !/["\t]/.test(line));
  if (!isLaidOut) return undefined;
  const length = Math.max(...all.map((line) => line.length));
  const ink = Array.from({ length }, (_, at) => all.some((line) => line[at]?.trim()) ? "#" : " ");

  const spans: { start: number; end: number }[] = [];
  for (const { 0: { length }, index: start } of ink.join("").matchAll(/#+/g)) {
    const end = start + length;
    const last = spans.at(-1);
    if (!last || header.slice(start, end).trim() !== "") spans.push({ start, end });
    // What has no name above it can only be the next word of a text, such as "red oak".
    else if (start === last.end + 1 && !lines.some((line) => /\d/.test(line.slice(start, end)))) {
      last.end = end;
    } else return undefined;
  }
  const holdsTwoNumbers = ({ start, end }: (typeof spans)[number]) =>
    lines.some((line) => /(^|\s)[-+]?[\d.,]+\s+[-+]?[\d.,]+(\s|$)/.test(line.slice(start, end)));
  if (spans.length < 2 || spans.some(holdsTwoNumbers)) return undefined;

  return (line) => {
    if (line.length > LONGEST_LINE) return undefined;
    const fields = spans.map(() => "");
    let column = 0;
    for (const { 0: word, index } of line.matchAll(/\S+/g)) {
      while (column < spans.length - 1 && spans[column].end <= index) column++;
      const end = index + word.length;
      if (end <= spans[column].start || end > spans[column + 1]?.start) return undefined;
      fields[column] += fields[column] ? ` ${word}` : word;
    }
    return fields;
  };
}
