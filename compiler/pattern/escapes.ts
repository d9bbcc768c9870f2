/**
 * A string reads `\.` as a dot and `\s` as a space, which would change what a pattern means. So the string that is
 * written in a call of `pattern` keeps such escapes as typed.
 */

/** Whether a pattern reads this escape itself, where a string would drop its backslash or warn of it. */
export const isPatternEscape = (written: string): boolean =>
  /^\\(?:[$(-+.?[\]^{|}-]|(?![nt])[A-Za-z\d]|u\{0*[2-7][\da-fA-F]\})$/.test(written);

/** The first escape in the source of a string whose meaning to a pattern the string would lose. */
export const lossyEscapeIn = (source: string): string | undefined =>
  source.match(/\\./gs)?.find((written) => isPatternEscape(written) && !/[A-Za-rt-z\d]/.test(written));
