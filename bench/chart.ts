/** Draws the results as dots on a logarithmic axis, one line for each workload. */
import { CONTENDERS, type Result } from "./measure.js";

const COLOURS = ["#d6336c", "#f08c00", "#9c36b5", "#b197fc", "#1971c2", "#2f9e44", "#0c8599", "#868e96"];
const [LEFT, TOP, PLOT_WIDTH, LINE_HEIGHT] = [120, 56, 680, 30];

const escapeText = (text: string): string => text.replace(/[<&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function chart(results: Result[]): string {
  const dots = results.flatMap(({ samplesPerSecond, bytesPerSample }, line) =>
    CONTENDERS.map((name, contender) => {
      const power = Math.log10(((samplesPerSecond[name] ?? Number.NaN) * bytesPerSample) / 1e6);
      return { line, contender, power };
    }).filter(({ power }) => Number.isFinite(power)),
  );
  const lowest = Math.floor(Math.min(...dots.map(({ power }) => power)));
  const highest = Math.ceil(Math.max(...dots.map(({ power }) => power)));
  const xOf = (power: number) => Math.round(LEFT + (PLOT_WIDTH * (power - lowest)) / (highest - lowest));
  const yOf = (line: number) => TOP + LINE_HEIGHT * (line + 0.5);
  const bottom = TOP + LINE_HEIGHT * results.length;
  const label = (x: number, y: number, anchor: string, text: string) =>
    `<text x="${x}" y="${y + 4}" text-anchor="${anchor}">${escapeText(text)}</text>`;
  const rule = (path: string) => `<path d="M${path}" stroke="#e9ecef"/>`;
  const dot = (x: number, y: number, contender: number) =>
    `<circle cx="${x}" cy="${y}" r="6" fill="${COLOURS[contender]}" fill-opacity="0.85"/>`;

  const powers = Array.from({ length: highest - lowest + 1 }, (_, i) => lowest + i);
  const [width, height] = [LEFT + PLOT_WIDTH + 40, bottom + 56];
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13">`,
    "<title>Megabytes of text per second, by workload</title>",
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...CONTENDERS.map((name, i) => dot(LEFT + 90 * i, 24, i) + label(LEFT + 90 * i + 11, 24, "start", name)),
    ...powers.map(
      (power) =>
        rule(`${xOf(power)} ${TOP}V${bottom}`) + label(xOf(power), bottom + 14, "middle", `${Number(`1e${power}`)}`),
    ),
    ...results.map(
      ({ name }, line) => rule(`${LEFT} ${yOf(line)}h${PLOT_WIDTH}`) + label(LEFT - 14, yOf(line), "end", name),
    ),
    ...dots.toReversed().map(({ line, contender, power }) => dot(xOf(power), yOf(line), contender)),
    label(LEFT + PLOT_WIDTH / 2, bottom + 38, "middle", "MB of text per second, on one thread"),
    "</svg>",
  ];
  return `${parts.join("\n")}\n`;
}
