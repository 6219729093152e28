import { COMMANDS } from "./commands/table.js";

type Row = readonly [left: string, right: string];

export function helpText(): string {
  const usages = Array.from(COMMANDS.values(), ({ usage: [call, summary] }): Row => [`restest ${call}`, summary]);
  return `restest: hold JSON to Rust-like patterns

Usage
${columns(usages)}

FILE is JSON or JSON Lines. Without it, or as -, standard input is read.

Options
${columns([...optionRows(), ["-h, --help", "print this help"], ["-v, --version", "print the version"]])}

Exit status
  0 for a match, 1 for a mismatch, 2 for a bad pattern or bad input
  update and coverage exit as the tests do
  explore exits with 1 for findings, and with 2 if it could not test the service

Example
  curl -s localhost:8080/users/1 | restest match '{ id, name: String, .. }'`;
}

/** An option that several commands have is named once, with a line for each of them. */
function optionRows(): Row[] {
  const uses = new Map<string, string[]>();
  for (const [name, { options }] of COMMANDS) {
    for (const [option, { value, help }] of Object.entries(options)) {
      const label = value === undefined ? `--${option}` : `--${option} ${value}`;
      uses.set(label, [...(uses.get(label) ?? []), `${name}: ${help}`]);
    }
  }
  return [...uses].flatMap(([label, lines]) => lines.map((line, index): Row => [index === 0 ? label : "", line]));
}

function columns(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}   ${right}`).join("\n");
}
