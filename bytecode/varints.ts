/** Whole numbers below 2^31 in seven bits a byte, low bits first. */

export function packVarints(numbers: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(numbers.length * 5);
  let end = 0;
  for (let i = 0; i < numbers.length; i++) {
    let number = numbers[i];
    for (; number > 0x7f; number >>>= 7) bytes[end++] = number | 0x80;
    bytes[end++] = number;
  }
  return bytes.subarray(0, end);
}

/** Any bytes at all give numbers in range. */
export function unpackVarints(bytes: Uint8Array): Int32Array {
  const numbers = new Int32Array(bytes.length);
  let count = 0;
  for (let i = 0, number = 0, shift = 0; i < bytes.length; i++) {
    number |= (bytes[i] & 0x7f) << shift;
    shift += 7;
    if (bytes[i] > 0x7f) continue;
    numbers[count++] = number & 0x7fffffff;
    number = shift = 0;
  }
  return numbers.subarray(0, count);
}
