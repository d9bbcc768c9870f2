/** Base64 as `btoa` and `atob` have it. They and `TextDecoder` are no part of ECMAScript, so a game may lack them. */

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** `bytes` has one character for each byte. */
export function toBase64(bytes: string): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 3) {
    const bits = (bytes.charCodeAt(at) << 16) | (bytes.charCodeAt(at + 1) << 8) | bytes.charCodeAt(at + 2);
    for (let i = 0; i < 4; i++) text += at + i > bytes.length ? "=" : DIGITS[(bits >> (18 - 6 * i)) & 63];
  }
  return text;
}

/** The digits without spaces and padding, or nothing if the text is not Base64. */
export function base64Digits(text: string): string | undefined {
  const packed = text.replace(/[\t\n\f\r ]/g, "");
  const digits = packed.length % 4 === 0 ? packed.replace(/==?$/, "") : packed;
  return digits.length % 4 === 1 || /[^A-Za-z\d+/]/.test(digits) ? undefined : digits;
}

/** In a string of bytes: as much of one character as is well formed, or else one byte beyond ASCII. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]?|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{0,2}|[\x80-\xff]/g;

function characterOf(sequence: string): string {
  const lead = sequence.charCodeAt(0);
  const isWhole = sequence.length === (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
  return isWhole ? decodeURIComponent(escape(sequence)) : "\ufffd";
}

/** Reads the bytes as UTF-8. What is malformed becomes U+FFFD, and a byte order mark at the start is dropped. */
export function textFromBase64(text: string): string {
  const digits = base64Digits(text);
  if (digits === undefined) throw new SyntaxError("not Base64");
  let bytes = "";
  for (let i = 0, bits = 0; i < digits.length; i++) {
    bits = (bits << 6) | DIGITS.indexOf(digits[i]);
    if (i % 4 > 0) bytes += String.fromCharCode((bits >> (6 - 2 * (i % 4))) & 0xff);
  }
  return bytes.replace(SEQUENCE, characterOf).replace(/^\ufeff/, "");
}
