/** Records in each format on one thread, beside Faker and DuckDB, and the memory that a long run of them takes. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Format } from "../../node/batch/formats.js";
import { CLI, folder, peakMegabytes, runNode } from "../processes.js";
import { figure, printHead, printRow } from "../table.js";

const FORMATS: Format[] = ["csv", "tsv", "jsonl", "parquet"];
const ROUNDS = 3;
const OUR_ROWS = 4_000_000;
const DUCKDB_ROWS = 1_000_000;
const CHECKED_ROWS = 30_000;

const program = join(folder, "customers.glbc");
const run = (count: number, ...more: string[]) => [CLI, "run", program, "--seed", "1", "-n", `${count}`, ...more];

async function measureSpeed(formats: Format[]): Promise<void> {
  const duckDb = await (await import("./duckdb.js")).startDuckDb();
  const faker = (await import("./faker.js")).measureFaker(ROUNDS);

  async function check(who: string, path: string): Promise<void> {
    const { count, rowBytes } = await duckDb.inspect(path);
    if (count !== CHECKED_ROWS || Math.abs(rowBytes / faker.rowBytes - 1) > 0.03)
      throw new Error(`${who} wrote ${count} rows of ${rowBytes} bytes, and Faker's have ${faker.rowBytes}`);
  }

  printHead("Customers per second, to a file on one thread", ["genvm", "Faker", "DuckDB", "÷ Faker", "÷ DuckDB"]);
  for (const format of formats) {
    const path = join(folder, `customers.${format}`);
    const toFile = (count: number) => run(count, "--jobs", "1", "-o", path);
    let duckDbSeconds = Infinity;
    let [startUp, whole] = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      // Replacing a large file would add the time to free it.
      rmSync(path, { force: true });
      startUp = Math.min(startUp, runNode(toFile(1)).seconds);
      whole = Math.min(whole, runNode(toFile(OUR_ROWS)).seconds);
      rmSync(path);
      duckDbSeconds = Math.min(duckDbSeconds, await duckDb.write(DUCKDB_ROWS, format, path));
    }
    await duckDb.write(CHECKED_ROWS, format, path);
    await check("DuckDB", path);
    runNode(toFile(CHECKED_ROWS));
    await check("genvm", path);
    const [ours, theirs] = [OUR_ROWS / (whole - startUp), DUCKDB_ROWS / duckDbSeconds];
    printRow([format, ...[ours, faker.rate, theirs, ours / faker.rate, ours / theirs].map(figure)]);
  }
}

function measureMemory(formats: Format[]): void {
  printHead("Peak memory for customers, in MB", ["100 million", "1 million", "Ratio"]);
  for (const format of formats) {
    const [long, short] = [1e8, 1e6].map((count) => peakMegabytes(run(count, "--format", format)));
    printRow([format, ...[long, short, long / short].map(figure)]);
  }
}

/** Prints the chosen measures, and resolves to how many there were. */
export async function measureRecords(isChosen: (name: string) => boolean): Promise<number> {
  const [timed, weighed] = ["speed", "memory"].map((measure) =>
    FORMATS.filter((format) => isChosen(`records-${measure}-${format}`)),
  );
  if (timed.length + weighed.length === 0) return 0;
  runNode([CLI, "build", join(import.meta.dirname, "customers.gl"), "-o", program]);
  if (timed.length > 0) await measureSpeed(timed);
  if (weighed.length > 0) measureMemory(weighed);
  return timed.length + weighed.length;
}
