/**
 * Turns a run of JSON Lines into one Parquet file. Row groups are cut where the rows alone decide, so the file is the same
 * however they came and whichever thread encoded a group. Encoding usually takes longer than generating.
 */
import { ByteBuffer } from "../byte-buffer.js";
import { columnsOf } from "../columns.js";
import type { Job, Piece } from "../job.js";
import type { Workers } from "../pool.js";
import { Footer, MAGIC } from "./footer.js";
import { LINE_FEED } from "./lines.js";
import { type EncodedRows, RowGroups } from "./row-groups.js";

/** A group ends with the row that reaches either limit. Larger groups would save little room, and each thread holds one. */
const GROUP_ROWS = 1 << 16;
const GROUP_BYTES = 1 << 24;
/** By default threads start only if there are this many more groups to repay them. */
const GROUPS_WORTH_THREADS = 6;

/** The row that ends a group passes its limit, so there is room to spare. Memory costs nothing until it is touched. */
const newMemory = (): Uint8Array => new Uint8Array(GROUP_BYTES + (1 << 20));

const NOTHING = new Uint8Array(0);

class ParquetFile {
  private readonly encoder: RowGroups;
  private readonly footer: Footer;
  private rows = new ByteBuffer(newMemory());
  private count = 0;
  private readonly begun: (EncodedRows | Promise<EncodedRows>)[] = [];
  private readonly spare: Uint8Array[] = [];
  /** The workers that encode. With none, the calling thread does. */
  private threads = 0;
  private left: number;

  constructor(
    private readonly job: Job,
    private readonly workers: Workers,
  ) {
    this.encoder = new RowGroups(columnsOf(job));
    this.footer = new Footer(this.encoder.schema);
    this.left = job.count;
  }

  async *add(bytes: Uint8Array, count: number): AsyncGenerator<Uint8Array> {
    const lines = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    let start = 0;
    while (this.count + count >= GROUP_ROWS || this.rows.length + lines.length - start >= GROUP_BYTES) {
      let end = start;
      for (; this.count < GROUP_ROWS && this.rows.length + end - start < GROUP_BYTES; this.count++, count--)
        end = lines.indexOf(LINE_FEED, end) + 1;
      this.rows.append(lines.subarray(start, end));
      start = end;
      await this.considerThreads();
      this.begin();
      yield* this.drain(this.threads);
      this.rows = new ByteBuffer(this.spare.pop() ?? newMemory());
    }
    this.rows.append(lines.subarray(start));
    this.count += count;
  }

  async *finish(): AsyncGenerator<Uint8Array> {
    if (this.count > 0) this.begin();
    yield* this.drain(0);
    yield this.footer.finish();
  }

  private async considerThreads(): Promise<void> {
    const { compressionThreads } = this.job;
    this.left -= this.count;
    if (this.threads === 0 && this.left > (compressionThreads === "auto" ? GROUPS_WORTH_THREADS * this.count : 0)) {
      this.threads = await this.workers.share(compressionThreads);
    }
  }

  private begin(): void {
    const { memory, length } = this.rows;
    this.count = 0;
    if (this.threads === 0) this.begun.push(this.encoder.encode({ memory, length }));
    else {
      const encoded = this.workers.encodeRows({ memory, length });
      // A failure is raised when its turn comes, or never if the run ends before that.
      encoded.catch(() => {});
      this.begun.push(encoded);
    }
  }

  /** Gives the groups that were begun, in order, until only `left` of them remain. */
  private async *drain(left: number): AsyncGenerator<Uint8Array> {
    for (const pending of this.begun.splice(0, this.begun.length - left)) {
      const group = await pending;
      this.footer.add(group);
      yield group.memory.subarray(0, group.length);
      this.spare.push(group.memory);
    }
  }
}

/** Passes on what the pieces count and report, with the file's bytes in place of theirs. */
export async function* asParquet(pieces: AsyncIterable<Piece>, job: Job, workers: Workers): AsyncGenerator<Piece> {
  const file = new ParquetFile(job, workers);
  let fatal: Piece | undefined;
  yield { bytes: MAGIC, count: 0 };
  for await (const piece of pieces) {
    for await (const bytes of file.add(piece.bytes, piece.count - (piece.skipped ?? 0))) yield { bytes, count: 0 };
    if (piece.error && job.onError === "stop") {
      fatal = piece;
      break;
    }
    yield { ...piece, bytes: NOTHING };
  }
  // As in any format, the rows before a failure can be read.
  for await (const bytes of file.finish()) yield { bytes, count: 0 };
  if (fatal) yield { ...fatal, bytes: NOTHING };
}
