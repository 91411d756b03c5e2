// What GDAL and ArcGIS keep beside a raster: the names of its classes, and other metadata.
import { type FieldMeaning, meaningOf } from "../../field/field.ts";
import type { Coordinates } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import type { Warning } from "../../value/warning.ts";
import { decodeText } from "../decode.ts";
import type { File } from "../file.ts";
import { optionalSibling } from "../geo/sidecars.ts";

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** The contents of each element of this name. Those that we read do not nest. */
function elements(xml: string, name: string): { attributes: string; inner: string }[] {
  return xml.split(new RegExp(`<${name}(?=[\\s/>])`)).slice(1).map((rest) => {
    const end = rest.indexOf(">");
    return {
      attributes: rest.slice(0, end),
      inner: rest[end - 1] === "/" ? "" : rest.slice(end + 1).split(`</${name}>`, 1)[0],
    };
  });
}

function textOf({ inner }: { inner: string }): string {
  return inner.replace(
    /&(?:#(\d{1,6})|(lt|gt|amp|quot|apos));/g,
    (_, code, name) => code ? String.fromCodePoint(+code) : ENTITIES[name],
  );
}

function escaped(text: string | number): string {
  return String(text).replace(/[&<>"\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
}

/** Labels from a table with a column of codes and a column of text. */
function labelsOf(
  rows: readonly Readonly<Record<string, unknown>>[],
  isText: (name: string) => boolean,
): Record<number, string> | undefined {
  const names = Object.keys(rows[0] ?? {});
  const code = names.find((name) => /^(value|id)$/i.test(name));
  const label = names.find((name) => name !== code && isText(name));
  return code && label
    ? Object.fromEntries(rows.map((row) => [Number(row[code]), String(row[label] ?? row[code])]))
    : undefined;
}

/** The names of classes in ArcGIS's .vat.dbf file. */
export async function classesInTable(
  file: File,
  encoding: string | undefined,
  doubts: Warning[],
): Promise<FieldMeaning["labels"]> {
  const vat = await optionalSibling(file, "+.vat.dbf", doubts);
  if (!vat) return undefined;
  const cpg = await optionalSibling(file, "+.vat.cpg", doubts);
  const { dbfRecords } = await import("../gdal/shapefile.ts");
  const records = await dbfRecords(vat, encoding ?? (cpg && decodeText(cpg).trim()));
  return labelsOf(records, (name) => records.some((record) => typeof record[name] === "string"));
}

/** What a .aux.xml file says of a raster and of one of its bands. */
export function parseSidecar(aux: Uint8Array | undefined, band: number): {
  meaning: FieldMeaning;
  coordinates: Coordinates;
  scale: number;
  offset: number;
} {
  const whole = aux ? decodeText(aux) : "";
  if (whole.includes("<PAMDataset") && !/<\/PAMDataset>|<PAMDataset ?\/>/.test(whole)) {
    throw coded("damaged-file", new SyntaxError("its .aux.xml file is cut short. Export it again"));
  }
  const xml =
    elements(whole, "PAMRasterBand").find(({ attributes }) =>
      Number(/\d+/.exec(attributes)?.[0]) === band
    )?.inner ?? "";
  const first = (name: string, within = xml) => elements(within, name).map(textOf).at(0);
  const number = (name: string, otherwise: number) => {
    const value = Number(first(name) ?? otherwise);
    if (Number.isFinite(value) && first(name)?.trim() !== "") return value;
    throw coded(
      "damaged-file",
      new SyntaxError(
        `its .aux.xml file gives ${shown(first(name))} as the ${name}. Export it again`,
      ),
    );
  };
  const item = (key: string) =>
    elements(whole, "MDI").filter(({ attributes }) => attributes.includes(`"${key}"`)).map(textOf)
      .at(
        0,
      );
  const categories = [...elements(xml, "Category").map(textOf).entries()].filter(([, name]) =>
    name !== ""
  );
  const columns = new Map(
    elements(xml, "FieldDefn").map(({ inner }) =>
      ["Name", "Type"].map((name) => elements(inner, name).map(textOf)[0]) as [string, string]
    ),
  );
  const names = [...columns.keys()];
  const rows = elements(xml, "Row").map(({ inner }) =>
    Object.fromEntries(elements(inner, "F").map((cell, i) => [names[i], textOf(cell)]))
  );
  const labels = categories.length > 0
    ? Object.fromEntries(categories)
    : labelsOf(rows, (name) => columns.get(name) === "2");
  const meaning = meaningOf({
    name: first("Description"),
    valueUnit: first("UnitType"),
    labels,
    period: Number(item("PERIOD")) || undefined,
  });
  const coordinates = {
    crs: first("SRS", whole)?.trim() || undefined,
    unit: item("COORDINATE_UNIT"),
  };
  return { meaning, coordinates, scale: number("Scale", 1), offset: number("Offset", 0) };
}

/** The .aux.xml file of a field, in GDAL's form. */
export function toSidecar(
  { name, valueUnit, labels, period, unit, crs }: FieldMeaning & Coordinates,
): string {
  const optional = (tag: string, value: string | number | undefined, attributes = "") =>
    value === undefined ? [] : `<${tag}${attributes}>${escaped(value)}</${tag}>`;
  const column = (index: number, title: string, type: number, usage: number) =>
    `<FieldDefn index="${index}"><Name>${title}</Name><Type>${type}</Type><Usage>${usage}</Usage></FieldDefn>`;
  const rows = Object.entries(labels ?? {}).map(([code, label], i) =>
    `<Row index="${i}"><F>${code}</F><F>${escaped(label)}</F></Row>`
  );
  return [
    "<PAMDataset>",
    optional("SRS", crs),
    "<Metadata>",
    optional("MDI", unit, ' key="COORDINATE_UNIT"'),
    optional("MDI", period, ' key="PERIOD"'),
    "</Metadata>",
    '<PAMRasterBand band="1">',
    optional("Description", name),
    optional("UnitType", valueUnit),
    labels
      ? [
        "<GDALRasterAttributeTable>",
        column(0, "Value", 0, 5),
        column(1, "Class", 2, 2),
        ...rows,
        "</GDALRasterAttributeTable>",
      ]
      : [],
    "</PAMRasterBand>",
    "</PAMDataset>\n",
  ].flat().join("\n");
}
