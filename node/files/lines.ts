/** Cuts a stream into lines of text as it arrives. No line waits for a later one, so none is used to guess an encoding. */
import { MAX_SOURCE_BYTES } from "../../runtime-lib/limits.js";
import { Failure } from "../errors.js";
import { canonicalEncoding, tryDecode } from "./encodings.js";

/** A line that cannot be read is a `Failure`, and the lines after it still come. */
export type StreamLine = string | Failure;

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** What the first two bytes show, by a byte-order mark or by the zero half of an ASCII character. */
function wideEncodingOf([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : undefined;
}

class LineCutter {
  private encoding?: string;
  /** Bytes that are too few to tell the encoding, or half a unit of UTF-16. */
  private rest: Buffer = Buffer.alloc(0);
  private parts: Buffer[] = [];
  private size = 0;
  private followsReturn = false;

  constructor(private readonly label = "utf-8") {}

  *take(chunk: Buffer, isLast = false): Generator<StreamLine> {
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    this.rest = bytes;
    if (!this.encoding && bytes.length < 3 && !isLast) return;
    const isMarkedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    this.encoding ??= isMarkedUtf8 ? "utf-8" : (wideEncodingOf(bytes) ?? canonicalEncoding(this.label));
    const width = this.encoding?.startsWith("utf-16") ? 2 : 1;
    const isBigEndian = this.encoding === "utf-16be";
    let [start, at] = [0, 0];
    for (; at + width <= bytes.length; at += width) {
      const unit = width === 1 ? bytes[at] : isBigEndian ? bytes.readUInt16BE(at) : bytes.readUInt16LE(at);
      const endsLine = unit === CARRIAGE_RETURN || (unit === LINE_FEED && !this.followsReturn);
      if (endsLine) {
        this.keep(bytes.subarray(start, at));
        yield this.line();
      }
      this.followsReturn = unit === CARRIAGE_RETURN;
      if (this.followsReturn || unit === LINE_FEED) start = at + width;
    }
    this.keep(bytes.subarray(start, isLast ? bytes.length : at));
    this.rest = bytes.subarray(at);
    if (isLast && this.size > 0) yield this.line();
  }

  private keep(part: Buffer): void {
    this.size += part.length;
    if (this.size <= MAX_SOURCE_BYTES) this.parts.push(part);
  }

  private line(): StreamLine {
    const { parts, size, encoding = "utf-8" } = this;
    [this.parts, this.size] = [[], 0];
    if (size > MAX_SOURCE_BYTES)
      return new Failure("SOURCE_SIZE_LIMIT", `this is longer than the limit of ${MAX_SOURCE_BYTES / 1e6} MB`);
    const hint = "write UTF-8, or name the encoding with --event-encoding, such as gbk or windows-1252";
    return (
      tryDecode(Buffer.concat(parts), encoding) ??
      new Failure("BAD_ENCODING", `this is not valid ${encoding}`, { hint })
    );
  }
}

/** The lines of each chunk in turn. `label` names the encoding of a stream that does not show its own. */
export async function* linesOf(stream: AsyncIterable<Buffer>, label?: string): AsyncGenerator<Iterable<StreamLine>> {
  const cutter = new LineCutter(label);
  for await (const chunk of stream) yield cutter.take(chunk);
  yield cutter.take(Buffer.alloc(0), true);
}
