/** For 0 to 999, a word of up to three digits with their count in the top byte; then the same with leading zeros. */
export const DIGITS = Int32Array.from({ length: 2000 }, (_, i) => {
  const digits = i < 1000 ? `${i}` : `${i}`.slice(1);
  return [...digits].reduce((word, digit, place) => word | (digit.charCodeAt(0) << (8 * place)), digits.length << 24);
});
