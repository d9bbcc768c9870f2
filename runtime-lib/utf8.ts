/** Writes UTF-8, with the platform's `TextEncoder` where there is a whole one. */

const { TextEncoder: Encoder } = globalThis as Partial<typeof globalThis>;

export const encoder = Encoder?.prototype.encodeInto && new Encoder();

/** One character for each byte. Half of a surrogate pair becomes U+FFFD, as it does in `TextEncoder`. */
export const byteString = (text: string): string => unescape(encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd")));

export const toBytes = (text: string): Uint8Array =>
  encoder?.encode(text) ?? Uint8Array.from(byteString(text), (byte) => byte.charCodeAt(0));
