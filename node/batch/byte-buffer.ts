export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Bytes that grow at the end, in memory that is kept from one use to the next. */
export class ByteBuffer {
  length = 0;
  view: DataView;

  constructor(public memory: Uint8Array = new Uint8Array(0)) {
    this.view = viewOf(memory);
  }

  /** Makes room for `more` bytes, which may replace `memory` and `view`. */
  reserve(more: number): void {
    if (this.length + more > this.memory.length) this.grow(more);
  }

  private grow(more: number): void {
    const larger = new Uint8Array(Math.max(this.length + more, Math.floor(this.memory.length * 1.5)));
    larger.set(this.bytes);
    this.memory = larger;
    this.view = viewOf(larger);
  }

  push(byte: number): void {
    this.reserve(1);
    this.memory[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.memory.set(bytes, this.length);
    this.length += bytes.length;
  }

  get bytes(): Uint8Array {
    return this.memory.subarray(0, this.length);
  }
}
