import { escapeControls } from "../../text/escape.js";

/** Whether text can stand between single quotes on one line of a terminal. */
export function isPrintable(text: string): boolean {
  return escapeControls(text) === text;
}

/** Quotes text as one word for a POSIX shell, so that the command receives exactly this text in `encoding`. */
export function shellWord(text: string, encoding: "utf8" | "latin1" = "utf8"): string {
  const isPlain = isPrintable(text) && (encoding === "utf8" || /^[ -~]*$/.test(text));
  return isPlain ? singleQuoted(text) : `"$(${printfCommand(Buffer.from(text, encoding))})"`;
}

/** A command that writes these bytes, and is itself printable ASCII. */
export function printfCommand(bytes: Uint8Array): string {
  const format = Array.from(bytes, (byte, index) => {
    const character = String.fromCharCode(byte);
    if (character === "\n") return "\\n";
    if (character === "%" || character === "\\") return character + character;
    // A leading dash would be read as an option.
    const isPlain = byte >= 0x20 && byte < 0x7f && !(index === 0 && character === "-");
    return isPlain ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `printf ${singleQuoted(format.join(""))}`;
}

function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
