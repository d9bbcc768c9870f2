/** A stretch of a source file. Offsets count UTF-16 units from 0; lines and columns count from 1, in code points. */
export interface SourceSpan {
  file: string;
  start: number;
  end: number;
  line: number;
  column: number;
}

/** One finding about a program, in the same shape at compile time and at run time. */
export interface Diagnostic {
  code: string;
  severity: "error" | "warning";
  message: string;
  /** Absent when the fault has no place in a file, or when the bytecode was stripped. */
  span?: SourceSpan;
  hint?: string;
}
