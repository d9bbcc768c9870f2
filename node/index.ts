// `genvm/node`: files, threads and streams.
export { type BatchOptions, batch } from "./batch/batch.js";
export type { Progress } from "./batch/job.js";
export { type CompileFileOptions, compileFile } from "./files/compile-file.js";
