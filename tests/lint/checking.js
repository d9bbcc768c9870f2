import { analyze } from "../../compiler/link.js";
import { check } from "../../tools/lint/index.js";

export const findings = (source, options) => check(analyze(source, { ...options, entries: [] }), options);

/** Each diagnostic as its code and line. */
export const found = (source, options) => findings(source, options).map(({ code, span }) => `${code} ${span.line}`);
