import { escapeControls } from "../../utils/text/escape.js";

// `$(…)` drops the line feeds at the end of its output. So one is kept in a variable, with a dot after it to shield it.
const LINE_FEED_SETUP = "LF=$(printf '\\n.')";
const LINE_FEED = "${LF%.}";

/** Joins commands into a line, after the set-up that their words need. */
export function shellLine(commands: readonly string[]): string {
  const needsLineFeed = commands.some((command) => command.includes(`${LINE_FEED}"`));
  return [...(needsLineFeed ? [LINE_FEED_SETUP] : []), ...commands].join("; ");
}

/** Whether text can stand between single quotes on one line of a terminal. */
export function isPrintable(text: string): boolean {
  return escapeControls(text) === text;
}

/** Quotes text as one word of a `shellLine`, so that the command receives exactly this text in `encoding`. */
export function shellWord(text: string, encoding: "utf8" | "latin1" = "utf8"): string {
  const isPlain = isPrintable(text) && (encoding === "utf8" || /^[ -~]*$/.test(text));
  if (isPlain) return singleQuoted(text);
  const bytes = Buffer.from(text, encoding);
  const length = bytes.findLastIndex((byte) => byte !== 0x0a) + 1;
  return `"$(${printfCommand(bytes.subarray(0, length))})${LINE_FEED.repeat(bytes.length - length)}"`;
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
