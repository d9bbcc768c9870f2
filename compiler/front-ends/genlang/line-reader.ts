/** Gives each line a cursor that knows its scope, and turns the problems met on the line into diagnostics. */
import type { Scope } from "../../genson/scope.js";
import type { Reporter } from "../../source.js";
import { Cursor, Problem, type Spacing } from "./cursor.js";
import type { Line } from "./layout.js";
import { Names } from "./names.js";

/** An assignment or an inline binding, either of which may create a variable. */
const MAY_CREATE_VARIABLE = /#\{|=#/;

/** Gives the scope within a path of lines, outermost first. */
export type ScopeFinder = (path: readonly Line[]) => Scope | undefined;

export class LineReader {
  spacing?: Spacing;
  /** The lines that enclose the one being read, outermost first. */
  private readonly path: Line[] = [];

  /** Without `scopeWithin` it reads an outline, in which nothing is visible. */
  constructor(
    readonly reporter: Reporter,
    private readonly scopeWithin?: ScopeFinder,
    private readonly observe?: (cursor: Cursor) => void,
  ) {}

  get isOutline(): boolean {
    return !this.scopeWithin;
  }

  get isTopLevel(): boolean {
    return this.path.length === 0;
  }

  /** Whether the text or code on a line can be passed over, since an outline needs nothing from it. */
  skips(line: Line): boolean {
    return this.isOutline && !MAY_CREATE_VARIABLE.test(line.text);
  }

  /** Reads the children of `line`. */
  within<Result>(line: Line, read: () => Result): Result {
    this.path.push(line);
    const result = read();
    this.path.pop();
    return result;
  }

  /** What is visible here, or within `line`. It holds until the reader moves on. */
  names(line?: Line, scopeWithin = this.scopeWithin): Names {
    let scope: Scope | undefined;
    return new Names(() => (scope ??= scopeWithin?.(line ? [...this.path, line] : this.path)));
  }

  /** Reads a line, and gives nothing when it is faulty. */
  read<Result>(line: Line, read: (cursor: Cursor) => Result): Result | undefined {
    const cursor = new Cursor(line, this.names(), this.spacing);
    const result = catchProblem(cursor, read);
    this.observe?.(cursor);
    for (const { code, message, loc, hint } of cursor.warnings) this.reporter.warning(code, message, loc, hint);
    if (!(result instanceof Problem)) return result;
    this.reporter.error(result.code, result.message, result.loc, result.hint);
    return undefined;
  }

  /** Tries a reading of a line, and reports nothing. It gives nothing when the line is faulty when read that way. */
  probe<Result>(line: Line, read: (cursor: Cursor) => Result): Result | undefined {
    const result = catchProblem(new Cursor(line, this.names(), this.spacing), read);
    return result instanceof Problem ? undefined : result;
  }
}

function catchProblem<Result>(cursor: Cursor, read: (cursor: Cursor) => Result): Result | Problem {
  try {
    return read(cursor);
  } catch (thrown) {
    if (thrown instanceof Problem) return thrown;
    throw thrown;
  }
}
