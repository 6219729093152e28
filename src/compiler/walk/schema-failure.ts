import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Fields, hasFields } from "../../utils/values/kinds.js";
import { containerFailure, type Expected, type Failure, type Key, outrightFailure, type Reason } from "../failure.js";
import { readField } from "../runtime/fields.js";

interface PlacedIssue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

// Deeper issues are reported at this level, which bounds the recursion.
const DEEPEST_ISSUE = 500;

/** Converts a schema's issues to a failure, with each issue at its path in the value. */
export function failureOfIssues(value: unknown, issues: readonly StandardSchemaV1.Issue[], schema: Expected): Failure {
  const placed = Array.from(issues, (issue) => ({ path: pathOf(issue), message: String(issue.message) }));
  return failureAt(value, placed, 0, schema) ?? outrightFailure(value, schema);
}

export function pathOf({ path = [] }: StandardSchemaV1.Issue): PropertyKey[] {
  return Array.from(path, (segment) => (typeof segment === "object" ? segment.key : segment));
}

function failureAt(
  value: unknown,
  issues: readonly PlacedIssue[],
  depth: number,
  schema: Expected,
): Failure | undefined {
  const hasParts = (Array.isArray(value) || hasFields(value)) && depth < DEEPEST_ISSUE;
  const messages = new Set<string>();
  const byKey = new Map<Key, PlacedIssue[]>();
  for (const issue of issues) {
    const segment = issue.path[depth];
    if (segment === undefined || !hasParts) {
      messages.add(issue.message);
      continue;
    }
    const key = Array.isArray(value) && typeof segment === "number" ? segment : String(segment);
    const group = byKey.get(key);
    if (group) group.push(issue);
    else byKey.set(key, [issue]);
  }
  const reason: Reason | undefined =
    messages.size > 0 ? { kind: "rejected", sentence: () => [...messages].join("; ") } : undefined;
  if (byKey.size === 0) return reason && outrightFailure(value, schema, reason);
  const children = new Map<Key, Failure>();
  for (const [key, group] of byKey) {
    children.set(key, failureAt(readField(value as Fields, String(key)), group, depth + 1, schema) as Failure);
  }
  return containerFailure(value, schema, children, { reason, closeness: -children.size });
}
