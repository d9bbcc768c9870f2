/** The text without its byte-order mark, or nothing when any byte is invalid. */
export function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Some releases of Node read Windows-1252 as Latin-1 unless they stream, which loses curly quotes.
    return decoder.decode(bytes, { stream: encoding !== "utf-8" }) + decoder.decode();
  } catch {
    return undefined;
  }
}
