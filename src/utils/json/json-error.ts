/** Text that is not JSON, or bytes that are not text. `line` and `column` count from 1. */
export class JsonError extends SyntaxError {
  readonly reason: string;
  /** The index in the text at which reading stopped. */
  readonly offset: number;
  readonly line: number;
  readonly column: number;

  constructor(reason: string, text: string, offset: number) {
    let line = 1;
    let lineStart = 0;
    for (let at = text.indexOf("\n"); at !== -1 && at < offset; at = text.indexOf("\n", at + 1)) {
      line++;
      lineStart = at + 1;
    }
    const column = offset - lineStart + 1;
    super(`${reason} at line ${line}, column ${column}`);
    this.name = "JsonError";
    this.reason = reason;
    this.offset = offset;
    this.line = line;
    this.column = column;
  }
}
