import type { Labels } from "../../analysis/labels/labeller.js";
import type { Column } from "../../bytecode/column-types.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { RunError, SamplerOptions } from "../../vm/index.js";
import type { Format } from "./formats.js";

export type { Labels };

/** All that a thread needs in order to generate any part of a run. It is cloned to each worker. */
export interface Job {
  bytecode: Uint8Array;
  entry?: string;
  /** The entry's columns, if it is a record. */
  record?: readonly Column[];
  sampler: SamplerOptions & { seed: string | number };
  /** Host modules that each thread imports for itself, by name. */
  moduleFiles: Record<string, string>;
  start: number;
  count: number;
  format: Format;
  /** False for every shard but the first. */
  hasHeader: boolean;
  formulaGuard: boolean;
  onError: "stop" | "skip";
  /** With "auto", threads start once the job proves long enough to repay them. */
  threads: number | "auto";
  /** The threads for gzip and Parquet, which even a job that one thread must generate can use. */
  compressionThreads: number | "auto";
  /** Never repeats a text. An index is then a position among the different texts. */
  unique?: boolean;
  labels?: Labels;
  /** Lists ways instead of drawing samples. Index 0 is then the position `list.start`. */
  list?: { start: bigint; shuffle: boolean; budget?: number };
}

/** The output of consecutive samples. Any further plain fields survive the trip from a worker. */
export interface Piece {
  /** A view that is overwritten when the next piece is asked for. */
  bytes: Uint8Array;
  /** How many indexes it covers, skipped ones included. */
  count: number;
  skipped?: number;
  /** Why the sample after these failed. When errors are skipped, why the earliest that this thread has met did. */
  error?: RunError;
  /** Why a unique job ends here, short of its count. */
  shortfall?: RunError;
}

/** A formatter stops once its piece holds this much. */
export const PIECE_BYTES = 1 << 18;

/** Formatted samples, up to the first that fails. Explaining a failure is slow, so it is left to whoever needs it. */
export type Formatter = (
  start: number,
  count: number,
) => { bytes: Uint8Array; count: number; failure?: () => RunError };

/** Generates samples from `start`. It may stop short of `count`, but only after one sample or with an error. */
export type Producer = (start: number, count: number) => Piece;

export interface Progress {
  /** Samples finished, skipped ones included. */
  done: number;
  total: number;
  /** Bytes of output, before any compression. */
  bytes: number;
  skipped: number;
  /** Why the first skipped sample failed. It may be absent until the last report. */
  firstSkipped?: RunError;
  /** In the last report, if there were fewer unique texts than were asked for. */
  shortfall?: RunError;
}

export type ProgressListener = (progress: Progress) => void;

export type WarningListener = (warning: Diagnostic) => void;

export interface Listeners {
  onProgress?: ProgressListener;
  onWarning?: WarningListener;
}
