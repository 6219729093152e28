// Words a case as the report that a test would print.

import { waiverSection } from "../../http/assertions/breach.js";
import { printableLine } from "../../http/excerpts/server-text.js";
import { bodySection } from "../../http/messages/body-preview.js";
import { errorMessage } from "../../http/messages/error-message.js";
import { placeOf } from "../../openapi/lowering/description.js";
import { waiverLines } from "../../openapi/waivers/waiver-line.js";
import type { Secrets } from "../../report/secrets.js";
import { previewValue } from "../../report/value-text.js";
import { escapeControls } from "../../utils/text/escape.js";
import type { Case } from "../findings/casebook.js";
import type { Suspicion } from "../findings/suspicions.js";
import { paragraph } from "./summary.js";

const WIDEST_LINE = 400;
const WIDEST_VALUE = 60;

export async function findingMessage({ sighting: { suspicion }, elsewhere }: Case): Promise<string> {
  const hasOwnThings = [...suspicion.step.origins.values()].some(({ step }) => step.hasCreated);
  const remarks = [
    ...(hasOwnThings ? ["The ids in the curl line were this run's. The test makes its own."] : []),
    ...(elsewhere.size > 0 ? [`It also shows in ${escapeControls([...elsewhere].join(", "))}.`] : []),
  ];
  const lines = remarks.flatMap((remark) => paragraph(remark, 2));
  return [await reportOf(suspicion), ...(lines.length > 0 ? ["", ...lines] : [])].join("\n");
}

async function reportOf(suspicion: Suspicion): Promise<string> {
  const { kind, step, record, departure } = suspicion;
  const { exchange, run, status } = step;
  const closing = (secrets: Secrets): string[] => waiverSection(waiverLines([departure ?? { record }], secrets));
  if (exchange.problem) {
    // The usual advice on idle connections does not apply to a fault that has come twice.
    const details = exchange.problem.code === "ECONNRESET" ? undefined : exchange.problem.details;
    return errorMessage(exchange, { ...exchange.problem, details, closing });
  }
  if (kind === "breach") {
    const checked = await run.ensure(status);
    if (!checked.ok) return checked.error.message;
  }
  const details = (secrets: Secrets): string[] =>
    departure ? departureLines(suspicion, secrets) : bodySection(exchange.received, secrets);
  return errorMessage(exchange, { summary: summaryOf(suspicion), mismatches: () => [], details, closing });
}

function summaryOf({ kind, earlierRead, departure }: Suspicion): string {
  if (kind === "server-error") return "the server failed";
  if (kind === "unprotected") return "it demands credentials, but answered without any";
  if (kind === "lost")
    return earlierRead ? "what was just deleted is still there, unchanged" : "what was just created is not there";
  return kind === "accepted"
    ? "it accepted a body that breaks the contract"
    : `it breaks the contract: ${departure?.summary}`;
}

function departureLines({ departure, record }: Suspicion, secrets: Secrets): string[] {
  if (!departure) return [];
  const { path, expected, failure, cause } = departure;
  const value = previewValue(record.value, { width: WIDEST_VALUE, secrets: secrets.inRequest().atPath(path.slice(1)) });
  const length =
    typeof record.value === "string" || Array.isArray(record.value) ? ` (length ${[...record.value].length})` : "";
  const sent = cause === "missing" ? "left it out" : `sent ${value}${expected.includes("len(") ? length : ""}`;
  const place = failure && placeOf(failure);
  const lines = [
    `${record.at}: expected ${expected}, but the request ${sent}`,
    ...(place ? [`Document: ${place}`] : []),
  ];
  return lines.map((line) => `  ${printableLine(line, WIDEST_LINE, secrets)}`);
}
