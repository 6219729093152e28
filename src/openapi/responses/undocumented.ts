// The breaches for an operation or a status that the document lacks.
import type { Breach, RequestTarget } from "../../http/model/contract-checker.js";
import { splitQuery } from "../../http/model/url-text.js";
import type { Document } from "../document/document.js";
import { nearMissOf } from "../operations/near-misses.js";
import { type Operation, operationName } from "../operations/operation.js";
import type { Router } from "../operations/router.js";

export function operationBreach(request: RequestTarget, router: Router, document: Document): Breach {
  const [path] = splitQuery(request.path);
  const actual = operationName({ method: request.method, path });
  return {
    kind: "operation",
    summary: `the operation ${actual} is not documented`,
    places: () => [String(document.top.at("paths"))],
    hint: () => [nearMissOf(request, router) ?? "The document has no paths."],
    advice: allowing("operations"),
    evidence: { kind: "mismatch", mismatch: { path: ["request"], expected: "a documented operation", actual } },
  };
}

export function statusBreach({ responses, place }: Operation, status: number): Breach {
  const listed = Array.from(responses.values(), ({ key }) => key);
  const expected = listed.join(" | ") || "a documented status";
  return {
    kind: "status",
    summary: `the status ${status} is not documented`,
    places: () => [String(place.at("responses"))],
    hint: () => [`The operation lists ${listed.join(", ") || "no status"}.`],
    advice: allowing("statuses"),
    evidence: { kind: "mismatch", mismatch: { path: ["status"], expected, actual: status } },
  };
}

function allowing(option: "operations" | "statuses"): string {
  return `To allow undocumented ${option}, give loadContract the option { undocumented: { ${option}: "allow" } }.`;
}
