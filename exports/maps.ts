export type { MapFieldOptions, MapOptions, PlaceOptions } from "../lib/io/geo/options.ts";
