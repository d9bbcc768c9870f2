import type { SingleBar } from "cli-progress";
import type { Progress } from "../../node/batch/job.js";
import { now } from "../../node/time.js";
import { grouped } from "../../tools/display.js";

/** A run that ends sooner than this shows no bar. */
const DELAY_MS = 500;

function describeBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

const describeRate = (done: number, seconds: number): string => grouped(Math.round(done / Math.max(seconds, 0.001)));

export function describeRun({ done, skipped, bytes }: Progress, seconds: number): string {
  const written = done - skipped;
  const size = `${grouped(written)} ${written === 1 ? "sample" : "samples"}, ${describeBytes(bytes)}`;
  return `${size} in ${seconds.toFixed(2)} s (${describeRate(done, seconds)} a second)`;
}

async function startBar(total: number, done: number, labels: object): Promise<SingleBar> {
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const format = "{bar} {percentage}%  {size}  {rate}/s  {eta_formatted} left";
  // With `linewrap` the bar changes no mode of the terminal, so Ctrl-C leaves nothing to restore.
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(total, done, labels);
  return bar;
}

/** Shows the progress of a long run on standard error. */
export class ProgressBar {
  private readonly began = now();
  private bar?: Promise<SingleBar>;

  readonly update = ({ done, total, bytes }: Progress): void => {
    const elapsed = now() - this.began;
    if (elapsed < DELAY_MS) return;
    const labels = { size: describeBytes(bytes), rate: describeRate(done, elapsed / 1000) };
    this.bar ??= startBar(total, done, labels);
    this.bar.then((bar) => bar.update(done, labels));
  };

  async stop(): Promise<void> {
    (await this.bar)?.stop();
  }
}
