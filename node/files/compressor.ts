import { finished } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { type Target, writeAll } from "./descriptors.js";

const BLOCK_BYTES = 1 << 20;

/** Writes one gzip stream. It feeds zlib blocks of one size, so the file is the same however the input was cut. */
export class Compressor {
  private readonly gzip = createGzip({ chunkSize: 1 << 18 });
  private readonly ended = finished(this.gzip);
  private readonly block = new Uint8Array(BLOCK_BYTES);
  private filled = 0;

  constructor(target: Target) {
    this.gzip.on("data", (bytes: Buffer) => {
      try {
        writeAll(target, bytes);
      } catch (error) {
        this.gzip.destroy(error as Error);
      }
    });
    // `write` and `finish` report the error, and nobody waits for it after `close`.
    this.ended.catch(() => {});
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      const part = bytes.subarray(done, done + BLOCK_BYTES - this.filled);
      this.block.set(part, this.filled);
      done += part.length;
      this.filled = (this.filled + part.length) % BLOCK_BYTES;
      if (this.filled > 0) return;
      await new Promise<void>((proceed) => {
        this.gzip.once("close", proceed).write(this.block, () => {
          this.gzip.off("close", proceed);
          proceed();
        });
      });
      if (this.gzip.destroyed) await this.ended;
    }
  }

  async finish(): Promise<void> {
    this.gzip.end(this.block.subarray(0, this.filled));
    await this.ended;
  }

  close(): void {
    this.gzip.destroy();
  }
}
