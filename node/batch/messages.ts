// What passes between the main thread and its workers.
import { RunError } from "../../vm/index.js";
import { Failure, reasonOf } from "../errors.js";
import type { Target } from "../files/descriptors.js";
import type { Piece } from "./job.js";

export interface LegTask {
  /** The memory of the relay's `Turns`. */
  memory: SharedArrayBuffer;
  target: Target;
}

export interface RangeTask {
  start: number;
  count: number;
  /** Used memory to write into. */
  memory: Uint8Array;
}

export interface RangeResult {
  pieces: (Omit<Piece, "error"> & { error?: PackedError })[];
  /** How many samples the worker has found to make a good piece. */
  pieceSize: number;
  memory: Uint8Array;
}

/** Cloning an `Error` keeps only its message, so errors travel as plain data. */
export interface PackedError {
  isRunError: boolean;
  message: string;
  fields: object;
}

export type Outcome<Result> = { result: Result } | { error: PackedError };

/** A worker's first message. */
export const READY = "ready";

export interface Request {
  id: number;
  name: "runLeg" | "fillRange" | "encodeRows" | "deflate";
  input: unknown;
}

export interface Answer {
  id: number;
  outcome: Outcome<unknown>;
}

/** Deno searches a message for ports, through every byte of its arrays, but does not look inside a `Map`. */
export type Sealed<Message> = Map<"message", Message>;

export const seal = <Message>(message: Message): Sealed<Message> => new Map([["message", message]]);

export const isSealed = <Message>(message: unknown): message is Sealed<Message> =>
  message instanceof Map && message.has("message");

export const unseal = <Message>(sealed: Sealed<Message>): Message => sealed.get("message") as Message;

export function pack(thrown: unknown): PackedError {
  const isKnown = thrown instanceof RunError || thrown instanceof Failure;
  const error = isKnown ? thrown : new Failure("WORKER_DIED", `a worker thread failed: ${reasonOf(thrown)}`);
  // A cause comes from the host, and may hold what cannot be cloned.
  return { isRunError: error instanceof RunError, message: error.message, fields: { ...error, cause: undefined } };
}

export function unpack({ isRunError, message, fields }: PackedError): Error {
  return Object.assign(Reflect.construct(Error, [message], isRunError ? RunError : Failure), fields);
}
