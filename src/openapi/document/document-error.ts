import { RestestError } from "../../utils/errors/restest-error.js";
import { escapeControls } from "../../utils/text/escape.js";
import { truncate } from "../../utils/text/width.js";

const WIDEST_PART = 500;

/** Thrown for a document or a schema that cannot be read or used. */
export class DocumentError extends RestestError {
  static {
    RestestError.register(DocumentError, "DocumentError");
  }

  /** `where` is a file, or a place in one. */
  constructor(where: string, problem: string, fix?: string) {
    const lines = [problem, `  at: ${where}`, ...(fix === undefined ? [] : [`  ${fix}`])];
    super(lines.map((line) => truncate(escapeControls(line), WIDEST_PART)).join("\n"));
  }
}
