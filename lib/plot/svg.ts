// SVG as text. Everything that is not markup passes through `escaped`, so users' text stays text.

type Attributes = Readonly<Record<string, string | number | undefined>>;

export const FONT_SIZE = 11;

export function escaped(text: string): string {
  // XML has no way to write control characters.
  return text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, " ").replace(
    /[&<>"']/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([key, value]) =>
      ` ${key}="${escaped(key === "href" ? String(value) : shortened(String(value)))}"`
    );
  return `<${name}${written.join("")}` +
    `${children.length > 0 ? `>${children.join("")}</${name}>` : "/>"}`;
}

/** Two decimals place anything on a screen. */
function shortened(value: string): string {
  return value.replace(
    /\.\d{3,}(e-\d+)?/g,
    (fraction, tiny) => tiny ? fraction : fraction.slice(0, 3),
  );
}

export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escaped(text));
}

/** About how wide a line of text is, since there is no browser to measure it. */
export function textWidth(text: string, size: number = FONT_SIZE): number {
  return text.length * size * 0.58;
}

/** Text broken into lines that fit a width. */
export function wrapped(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    if (lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`, size) <= width) {
      lines.push(`${lines.pop()} ${word}`);
    } else lines.push(word);
  }
  return lines;
}

/** The part of a DOM node that `serialised` reads. */
export interface Node {
  readonly nodeType: number;
  readonly localName: string;
  readonly textContent: string;
  readonly attributes: Iterable<{ name: string; value: string }>;
  readonly childNodes: Iterable<Node>;
}

/** The markup of a node's children. */
export function serialised(parent: Node): string {
  return [...parent.childNodes].map((node) => {
    if (node.nodeType !== 1) return escaped(node.textContent);
    if (node.localName === "style") return "";
    const attributes = Object.fromEntries(
      [...node.attributes].map(({ name, value }) => [name, value]),
    );
    // A marker clips itself by default, and resvg crashes on a clip that lies off the page.
    if (node.localName === "marker") attributes.overflow = "visible";
    return element(node.localName, attributes, ...[serialised(node)].filter(Boolean));
  }).join("");
}
