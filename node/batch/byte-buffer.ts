/** Bytes that grow at the end, in memory that is kept from one use to the next. */
export class ByteBuffer {
  length = 0;

  constructor(public memory: Uint8Array = new Uint8Array(0)) {}

  /** Makes room for `more` bytes, which may replace `memory`. */
  reserve(more: number): void {
    if (this.length + more <= this.memory.length) return;
    const larger = new Uint8Array(Math.max(this.length + more, Math.floor(this.memory.length * 1.5)));
    larger.set(this.bytes);
    this.memory = larger;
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
