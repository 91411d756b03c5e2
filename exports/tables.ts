// Files and bundled data
export {
  type Bci,
  type Clm,
  type ClmOptions,
  type Lansing,
  loadBci,
  loadClm,
  loadLansing,
} from "../lib/io/bundled.ts";
export { readField, readLines, readPattern, readResult, readWindow } from "../lib/io/read.ts";
export { writeField, writePattern, writeResult, writeWindow } from "../lib/io/write.ts";
export type {
  ReadFieldOptions,
  ReadPatternOptions,
  ReadShapeOptions,
  Records,
  Source,
  TableOptions,
} from "../lib/io/options.ts";
