import { formatNumber } from "../value/format.ts";

/** How far a long computation has come. */
export interface Progress {
  /** The replicates, inputs or parts that are finished. */
  readonly done: number;
  /** All of them. For `inParallel` it grows with each stage of the analysis. */
  readonly total: number;
}

export interface ProgressBar {
  update(progress: Progress): void;
  finish(): Promise<void>;
}

/** No bar shows during this first stretch, and after it the bar is drawn at most once a frame. */
const QUIET_MS = 400;
const FRAME_MS = 200;
const WIDTH = 28;

function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 90
    ? `${seconds} s`
    : seconds < 5400
    ? `${Math.round(seconds / 60)} min`
    : `${(seconds / 3600).toFixed(1)} h`;
}

/** Draws a line over the one before: in a Jupyter cell, on a terminal, or nowhere. */
function lineWriter(): (line: string, last: boolean) => unknown {
  try {
    const { broadcast } = Deno.jupyter;
    const transient = { display_id: crypto.randomUUID() };
    let shown = false;
    return (line) => {
      const message = shown ? "update_display_data" : "display_data";
      shown = true;
      return broadcast(message, { data: { "text/plain": line }, metadata: {}, transient });
    };
  } catch {
    // Deno.jupyter throws outside a notebook.
    return (line, last) =>
      Deno.stderr.isTerminal() &&
      Deno.stderr.writeSync(new TextEncoder().encode(`\r${line}\x1b[K${last ? "\n" : ""}`));
  }
}

/** A bar that appears only if the work takes long enough to need one. */
export function progressBar(): ProgressBar {
  const draw = lineWriter();
  const start = performance.now();
  let first: Progress | undefined;
  let latest: Progress;
  let drawnAt = 0;
  let drawing: Promise<unknown> = Promise.resolve();
  const show = (tail: string, last: boolean) => {
    const filled = Math.floor(WIDTH * latest.done / latest.total);
    const line =
      `${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${formatNumber(latest.done, 15)} of ` +
      `${formatNumber(latest.total, 15)}, ${tail}`;
    drawing = drawing.then(() => draw(line, last));
  };
  return {
    update(progress) {
      const now = performance.now();
      first ??= progress;
      latest = progress;
      if (now - start < QUIET_MS || now - drawnAt < FRAME_MS || progress.done === first.done) {
        return;
      }
      drawnAt = now;
      const millisecondsEach = (now - start) / (progress.done - first.done);
      show(`about ${duration(millisecondsEach * (progress.total - progress.done))} left`, false);
    },
    async finish() {
      if (drawnAt > 0) show(`in ${duration(performance.now() - start)}`, true);
      await drawing;
    },
  };
}
