// Writes train.jsonl and test.jsonl into the current folder. No text is in both.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { batch, compileFile } from "genvm/node";

const { bytecode } = compileFile(new URL("intents.gl", import.meta.url));
const labelled = {
  seed: 7,
  unique: true,
  spans: ["origin", "destination", "vehicle", "party", "date"],
  vars: ["intent"],
};

// Likely texts come first in a unique run, so the test set has the rarer ones.
await pipeline(batch(bytecode, { ...labelled, count: 4000 }), createWriteStream("train.jsonl"));
await pipeline(batch(bytecode, { ...labelled, start: 4000, count: 1000 }), createWriteStream("test.jsonl"));
