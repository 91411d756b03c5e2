import type { FieldMeaning } from "../field/field.ts";
import type { Window } from "../geometry/window.ts";
import type { MapFieldOptions, MapOptions } from "./geo/options.ts";
import type { Cuboid } from "../geometry/cuboid.ts";

/** A path, a URL, or the contents of a file as text or bytes. It may be gzipped or zipped. */
export type Source = string | URL | Uint8Array | ArrayBuffer | Blob;

/** The rows of a table, as objects. Numbers may still be text. */
export type Records = readonly Readonly<Record<string, unknown>>[];

/** How to read a table. Each is found from the file unless it is given. */
export interface TableOptions {
  /** The column of x or longitude, by name or by position from 0. */
  readonly x?: string | number;
  /** The column of y or latitude. */
  readonly y?: string | number;
  /** The character between fields. " " stands for any run of spaces. */
  readonly separator?: string;
  /** The decimal mark. */
  readonly decimal?: "." | ",";
  /** An encoding that `TextDecoder` knows, such as "latin1". */
  readonly encoding?: string;
  /** The line that names the columns, from 1, or false if none does. */
  readonly header?: number | false;
  /** Whether each row starts with a name that the header has no field for, as R's write.table does. */
  readonly rowNames?: boolean;
  /** The sheet of a workbook, by name. */
  readonly sheet?: string;
}

/** Options of `readPattern`. */
export interface ReadPatternOptions extends TableOptions, MapOptions {
  /**
   * The window, or a file that holds it. "box" (the default) and "hull" guess it, with a warning.
   * "outline" takes the region that the points fill, such as a tissue with its holes.
   */
  readonly window?: Window | Source;
  /** The column of types, or false for none. With `typesFrom`, it is a column of that file. */
  readonly type?: string | number | false;
  /** A second table, which gives the type of each point. */
  readonly typesFrom?: Source | Records;
  /**
   * The columns that join the two tables: a name or names that both have, as in
   * `["fov", "cell_ID"]`; or the first table's and then the second's, as in `["cell_id", "Barcode"]`
   * and `[["fov", "cell_ID"], ["FOV", "id"]]`.
   */
  readonly by?: string | readonly string[] | readonly [readonly string[], readonly string[]];
  /**
   * The columns to keep beside the coordinates and the types. Of Parquet and AnnData files, the
   * others are not even decoded. Default: all.
   */
  readonly columns?: readonly string[];
  /** What to do with points outside the window. "drop" counts them in a warning. Default: "refuse". */
  readonly outside?: "refuse" | "drop";
}

/** Options of `readPattern3d`: those of `readPattern`, and these. */
export interface ReadPattern3dOptions extends Omit<ReadPatternOptions, "window"> {
  /** The name of the column of the third coordinate. Default: the one that is named like x and y. */
  readonly z?: string;
  /** The length of one unit of z in the unit of x and y, such as the step between slices. Default: 1. */
  readonly zScale?: number;
  /** The window. Default: the smallest cuboid around the points, with a warning. */
  readonly window?: Cuboid;
}

/** Options of `readField`. */
export interface ReadFieldOptions extends TableOptions, MapOptions, MapFieldOptions, FieldMeaning {
  /** The column of values, or the attribute of polygons. False maps only where polygons are. */
  readonly value?: string | number | false;
  /** Whether numbers are the codes of classes. Giving `labels` implies it. */
  readonly categorical?: boolean;
  /** A value that marks missing cells, beside any that the file declares. */
  readonly noData?: number;
  /** How to interpolate samples. Default: not at all for a lattice, and "kriging" for the rest. */
  readonly interpolate?: "kriging" | "inverseDistance";
  /** The cells along the longer side. Default: 128 for samples, and 512 for shapes. */
  readonly resolution?: number;
}

/** Options of `readWindow` and `readLines`. */
export interface ReadShapeOptions extends TableOptions, MapOptions {
  /** The column of a vertex table that tells the rings or lines apart. */
  readonly id?: string | number;
}
