// What is worth knowing and fails nothing. Each sort of note comes once for an operation, with a few examples.
import { printableLine } from "../../http/excerpts/server-text.js";
import { secretsOf } from "../../http/messages/known-secrets.js";
import { statusText } from "../../http/messages/status-text.js";
import type { DocumentError } from "../../openapi/document/document-error.js";
import { printPath } from "../../parser/print.js";
import { escapeControls } from "../../utils/text/escape.js";
import type { Change } from "../drafts/draft.js";
import type { Note } from "../result.js";
import { isEndless } from "../scenes/sender.js";
import { type Step, succeeded } from "../scenes/step.js";
import type { Verdict } from "./suspicions.js";

const EXAMPLES_SHOWN = 3;
const MOST_EXAMPLES = 100;
const WIDEST_ANSWER = 160;

interface Entry {
  readonly operation: string | null;
  readonly sentence: string;
  readonly examples: Set<string>;
}

export class Notes {
  readonly #entries = new Map<string, Entry>();

  add(operation: string | null, sentence: string, example?: string): void {
    const key = `${operation} ${sentence}`;
    const entry = this.#entries.get(key) ?? { operation, sentence, examples: new Set() };
    if (example !== undefined && entry.examples.size < MOST_EXAMPLES) entry.examples.add(example);
    this.#entries.set(key, entry);
  }

  addFlaw(operation: string | null, flaw: DocumentError): void {
    this.add(operation, `Skipped, for a flaw in the document. ${flaw.message.replace(/\s*\n\s*/g, " ")}`);
  }

  /** What a step shows that is no finding. */
  addFrom(step: Step, { suspicions, requestDepartures, hasUndocumentedStatus }: Verdict): void {
    const { endpoint, status, changes, exchange } = step;
    const { route } = endpoint;
    if (hasUndocumentedStatus) this.add(route, `Answered ${status}, which the document leaves out.`);
    if (isEndless(exchange, endpoint))
      this.add(route, "Its response did not end within the limits, so it was left at that.");
    const [change] = changes;
    if (!change || changes.length > 1 || step.purpose !== "move" || suspicions.length > 0) return;
    const isInvalid = requestDepartures.length > 0;
    if (isInvalid && succeeded(step)) this.add(route, "Accepted an invalid request", changeText(change));
    const isRefused = status === 400 || status === 422;
    if (!isInvalid && isRefused && !change.breaks && !change.isOftenRefused)
      this.add(route, "Refused a valid request", changeText(change));
  }

  list(): Note[] {
    return Array.from(this.#entries.values(), ({ operation, sentence, examples }) => {
      const shown = [...examples].slice(0, EXAMPLES_SHOWN).join(", ");
      const more = examples.size > EXAMPLES_SHOWN ? `, and ${examples.size - EXAMPLES_SHOWN} more` : "";
      return { operation, message: escapeControls(examples.size === 0 ? sentence : `${sentence}: ${shown}${more}.`) };
    });
  }
}

/** A status and the start of its body, on one line and without credentials. */
export function answerText({ exchange, status }: Step): string {
  const secrets = secretsOf(exchange.chain, exchange.received);
  if (exchange.problem) return printableLine(exchange.problem.summary, WIDEST_ANSWER, secrets);
  const { text, mediaType } = exchange.received;
  const body =
    mediaType.essence === "text/html" ? "" : secrets.scrub(text.slice(0, 20_000)).replace(/\s+/g, " ").trim();
  return body === "" ? statusText(status) : `${statusText(status)}: ${printableLine(body, WIDEST_ANSWER, secrets)}`;
}

function changeText({ at, label }: Change): string {
  const [part, ...keys] = at;
  if (part === "rawBody") return "a malformed body";
  return `${printPath(keys).replace("$", String(part))} (${label})`;
}
