import * as Plot from "npm:@observablehq/plot@0.6.17";

export { Plot };

/** The Observable Plot module. */
export type PlotLibrary = typeof Plot;

/** The options of `Plot.plot`. */
export type PlotSpec = Plot.PlotOptions;
