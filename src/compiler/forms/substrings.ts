import { PatternError } from "../../lexer/pattern-error.js";
import { STRINGS } from "../checks/value-kinds.js";
import type { Substring } from "../failure.js";
import type { TestForm } from "./form.js";

type Finder = (value: string, text: string) => boolean;

export const STARTS_WITH: TestForm<string> = substringForm("start", '"text/"', (value, text) => value.startsWith(text));
export const ENDS_WITH: TestForm<string> = substringForm("end", '".png"', (value, text) => value.endsWith(text));
export const INCLUDES: TestForm<string> = substringForm("anywhere", '"found"', (value, text) => value.includes(text));

function substringForm(position: Substring["position"], example: string, has: Finder): TestForm<string> {
  return {
    kind: "test",
    claim: "contextual",
    parameters: [{ accepts: STRINGS, count: "one", example }],
    demands: STRINGS,
    check(values, site) {
      const text = values[0] as string;
      if (text === "") {
        throw new PatternError(site, "This text is empty, so every string has it", "Write `String` for any string.");
      }
      const note = (value: string): string | undefined => {
        if (has(value.toLowerCase(), text.toLowerCase())) return "it has that text in another case";
        return value.includes(text) ? `it has that text, but not at its ${position}` : undefined;
      };
      return { test: (value) => has(value, text), note, substring: { text, position } };
    },
  };
}
