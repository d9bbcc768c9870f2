const STYLES = { bold: "1", dim: "2", error: "1;31", warning: "1;33" };

export type Painter = (style: keyof typeof STYLES, text: string) => string;

export const plain: Painter = (_, text) => text;
export const coloured: Painter = (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`;
