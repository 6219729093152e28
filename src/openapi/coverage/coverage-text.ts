import { escapeControls } from "../../utils/text/escape.js";
import { grouped } from "../../utils/text/plural.js";
import { operationName } from "../operations/operation.js";
import type { WaiverUse } from "./coverage-log.js";
import type { Coverage, Total } from "./tally.js";

interface Entry {
  readonly method: string;
  readonly path: string;
  readonly status?: string | number;
}

/** What `restest coverage` prints. The totals come last, where a long list cannot push them out of sight. */
export function coverageText(coverage: Coverage, documentName: string): string {
  const { operations, responses, unchecked, undocumented, waivers = [], otherContracts, unreadablePaths } = coverage;
  const neverChecked = new Set(unchecked.operations.map(operationName));
  const ofChecked = unchecked.responses.filter((response) => !neverChecked.has(operationName(response)));
  const isIdle = operations.checked === 0 && undocumented.operations.length === 0;
  const lines = [
    ...section("Operations never checked", rowsOf(unchecked.operations)),
    ...section("Responses never checked, of the other operations", rowsOf(ofChecked)),
    ...section("Undocumented operations that were called", rowsOf(undocumented.operations)),
    ...section("Undocumented statuses that came back", rowsOf(undocumented.responses)),
    ...section("Breaches that each waiver allowed", waiverRows(waivers.filter(({ allowed }) => allowed > 0))),
    ...section(
      "Waivers that allowed nothing",
      waivers.filter(({ allowed }) => allowed === 0).map(({ pattern }) => pattern),
    ),
    ...section(
      "Paths that cannot be read, and are not counted",
      unreadablePaths.map(({ path, problem }) => `${path}  ${problem}`),
    ),
    ...section("Other contracts, which are not counted", otherContracts),
    ...(isIdle ? ["No response was checked under this document. Do the tests give it to withContract()?", ""] : []),
    `Coverage of ${documentName}`,
    `  operations  ${totalText(operations)}`,
    `  responses   ${totalText(responses)}`,
  ];
  return ["", ...lines].map(escapeControls).join("\n");
}

export function totalText({ checked, total }: Total): string {
  // It is rounded down, so that 100% means all.
  const share = total === 0 ? "" : ` (${Math.floor((1000 * checked) / total) / 10}%)`;
  return `${grouped(checked)} of ${grouped(total)}${share}`;
}

function section(heading: string, rows: readonly string[]): string[] {
  return rows.length === 0 ? [] : [heading, ...rows.map((row) => `  ${row}`), ""];
}

function waiverRows(waivers: readonly WaiverUse[]): string[] {
  const width = Math.max(...waivers.map(({ allowed }) => grouped(allowed).length));
  return waivers.map(({ pattern, allowed }) => `${grouped(allowed).padStart(width)}  ${pattern}`);
}

/** A row for each operation, with its statuses. */
function rowsOf(entries: readonly Entry[]): string[] {
  const statuses = new Map<string, (string | number)[]>();
  for (const { status, ...operation } of entries) {
    const name = operationName(operation);
    statuses.set(name, [...(statuses.get(name) ?? []), ...(status === undefined ? [] : [status])]);
  }
  return Array.from(statuses, ([name, listed]) => (listed.length === 0 ? name : `${name} → ${listed.join(", ")}`));
}
