import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { readGenson } from "../../compiler/genson/read.js";
import { parseJson } from "../../compiler/json/parse.js";
import { Reporter, SourceFile } from "../../compiler/source.js";

export const SCHEMA = JSON.parse(readFileSync(new URL("../../genson.schema.json", import.meta.url), "utf8"));

const validate = new Ajv({ strictTuples: false, strictTypes: false }).compile(SCHEMA);

/** What the schema finds wrong with a Genson text. */
export const schemaFaults = (text) => (validate(JSON.parse(text)) ? [] : validate.errors);

export function read(text) {
  const reporter = new Reporter(new SourceFile("test.json", text));
  const json = parseJson(reporter);
  return { module: json && readGenson(json, reporter), diagnostics: reporter.diagnostics };
}

export const withoutLocs = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (key === "loc" && "start" in value ? undefined : value)));
