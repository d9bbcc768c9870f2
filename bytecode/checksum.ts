let table: Int32Array | undefined;

/** Four tables, one for each byte of a word, so that the checksum advances a word at a time. */
function makeTable(): Int32Array {
  const made = new Int32Array(1024);
  for (let i = 0; i < 1024; i++) {
    let value = i < 256 ? i : made[i - 256];
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    made[i] = value;
  }
  return made;
}

/** CRC-32, as in zip and PNG, of little-endian words. */
export function checksum(words: Int32Array): number {
  table ??= makeTable();
  const slices = table;
  let crc = -1;
  for (let i = 0; i < words.length; i++) {
    crc ^= words[i];
    crc =
      slices[768 + (crc & 0xff)] ^
      slices[512 + ((crc >>> 8) & 0xff)] ^
      slices[256 + ((crc >>> 16) & 0xff)] ^
      slices[crc >>> 24];
  }
  return ~crc;
}
