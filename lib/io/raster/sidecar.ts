// What GDAL and ArcGIS keep beside a raster: the names of its classes, and other metadata.
import { type FieldMeaning, meaningOf } from "../../field/field.ts";
import type { Coordinates } from "../../geometry/window.ts";
import { decodeText } from "../decode.ts";
import type { File } from "../file.ts";
import { dbfRecords } from "../geo/features.ts";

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

export async function readSidecar(file: File): Promise<FieldMeaning & Coordinates> {
  const [aux, vat] = [await file.sibling("+.aux.xml"), await file.sibling("+.vat.dbf")];
  const xml = aux ? decodeText(aux) : "";
  const first = (name: string) => elements(xml, name).map(textOf).at(0);
  const item = (key: string) =>
    elements(xml, "MDI").filter(({ attributes }) => attributes.includes(`"${key}"`)).map(textOf).at(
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
  const records = vat ? await dbfRecords(vat) : [];
  const labels = categories.length > 0
    ? Object.fromEntries(categories)
    : labelsOf(rows, (name) => columns.get(name) === "2") ??
      labelsOf(records, (name) => typeof records[0][name] === "string");
  const meaning = meaningOf({
    name: first("Description"),
    valueUnit: first("UnitType"),
    labels,
    period: Number(item("PERIOD")) || undefined,
  });
  return { ...meaning, crs: first("SRS"), unit: item("COORDINATE_UNIT") };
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
