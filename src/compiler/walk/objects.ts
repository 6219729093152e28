import { printKey } from "../../parser/print.js";
import { describeThrown, type Fields, hasFields } from "../../utils/values/kinds.js";
import { holdsTodo } from "../checks/todo.js";
import {
  containerFailure,
  creditFor,
  type Failure,
  type Key,
  type Listing,
  MOST_MISMATCHES,
  merged,
  outrightFailure,
  UNEXPLAINED,
} from "../failure.js";
import type { FieldNode, MapNode, StructNode } from "../model.js";
import { entryKeys, extraKeys, keyIn, keyOf, numericKey, otherFields, rawFields, readBoth } from "../runtime/fields.js";
import { bindersOf, clearBindings } from "../runtime/records.js";
import { allowsAbsence, isAboutNumbers } from "../runtime/tree.js";
import { refuseUnknownKeys } from "../runtime/unknown-keys.js";
import { collecting } from "./collecting.js";
import { StructListing } from "./struct-listing.js";
import { expectedOf, isLiteral, mismatch, type Outcome, type Step, type Visit, type WalkState } from "./visit.js";

export function* visitStruct(node: StructNode, visit: Visit): Step {
  const { value, state } = visit;
  if (!hasFields(value)) return mismatch(visit);
  const raw = rawFields(value, visit.raw);
  const { slots, explaining } = state;
  refuseUnknownKeys(node, slots, value);
  const children = new Map<Key, Failure>();
  let closeness = 0;
  const conclude = (): Outcome =>
    children.size === 0
      ? undefined
      : containerFailure(value, expectedOf(node, state), children, {
          listing: new StructListing(node, raw, state),
          label: node.label,
          closeness,
        });

  for (const field of node.fields) {
    const key = keyIn(raw, keyOf(field, slots));
    const next = readFieldVisit(field, key, value, raw, state);
    const outcome = next && "node" in next ? yield next : next;
    if (outcome && !explaining) return UNEXPLAINED;
    closeness += creditFor(outcome, field.isTag || isLiteral(field.pattern, slots));
    if (!outcome) continue;
    if (field.isTag && outcome.reason?.kind === "missing")
      return mismatch(visit, { kind: "different", note: () => `it has no key ${printKey(key)}` });
    children.set(key, outcome);
    if (field.isTag) return conclude();
  }

  if (!node.rest) {
    for (const key of extraKeys(node, slots, raw).slice(0, MOST_MISMATCHES)) {
      if (!explaining) return UNEXPLAINED;
      children.set(
        key,
        outrightFailure(raw[key], () => "absent", { kind: "extra" }),
      );
      closeness--;
    }
  } else if (node.rest.kind !== "any") {
    const others = otherFields(node, slots, value, raw);
    const failure = yield {
      node: node.rest,
      value: others,
      raw: raw === value ? others : otherFields(node, slots, raw, raw),
      state,
    };
    if (failure) return merged(conclude(), { ...failure, value });
  }
  return conclude();
}

/** Reads a field and returns the visit for its value, or the outcome if the field is missing or unreadable. */
function readFieldVisit(field: FieldNode, key: string, object: Fields, raw: Fields, state: WalkState): Visit | Outcome {
  const { pattern: node, presence } = field;
  let visit: Visit;
  try {
    visit = { node, ...readBoth(object, raw, key), state };
  } catch (thrown) {
    if (!state.explaining) throw thrown;
    return outrightFailure(undefined, expectedOf(node, state), {
      kind: "different",
      sentence: () => `reading it threw ${describeThrown(thrown)}`,
    });
  }
  if (visit.value !== undefined || (presence === "stated" && allowsAbsence(node, state.slots))) return visit;
  if (state.explaining?.hasTodo && holdsTodo(node, state.slots))
    return mismatch(visit, { kind: "missing", isTodo: true });
  if (presence !== "optional") {
    const inner = node.kind === "bind" ? node.inner : node;
    const takesAnything = inner.kind === "any";
    return mismatch({ ...visit, node: takesAnything ? node : inner }, { kind: "missing", takesAnything });
  }
  if (state.record) clearBindings(bindersOf(node), state.slots, state.record);
  return undefined;
}

export function* visitMap(node: MapNode, visit: Visit): Step {
  const { value } = visit;
  if (!hasFields(value)) return mismatch(visit);
  const raw = rawFields(value, visit.raw);
  const isNumeric = isAboutNumbers(node.key, visit.state.slots);
  const children = new Map<Key, Failure>();
  const keys = entryKeys(value, raw);
  const { state, keepItem, finish } = collecting(node, keys.length, visit.state);
  let count = 0;
  for (const key of keys) {
    const keyValue = isNumeric ? numericKey(key) : key;
    const keyFailure = yield { node: node.key, value: keyValue, raw: keyValue, state };
    if (keyFailure && !state.explaining) return UNEXPLAINED;
    const field = readBoth(value, raw, key);
    const failure = keyFailure ? wrongKey(field.value, keyFailure) : yield { node: node.inner, ...field, state };
    if (failure && !state.explaining) return UNEXPLAINED;
    if (failure) children.set(key, failure);
    else keepItem();
    count += failure?.count ?? 0;
    if (count >= MOST_MISMATCHES) break;
  }
  finish();
  const listing: Listing = {
    textAt: (key, redactor) => `${printKey(String(key))}: ${expectedOf(node.inner, state)(redactor)}`,
  };
  return containerFailure(value, expectedOf(node, state), children, {
    listing,
    closeness: keys.length > children.size ? 2 : 0,
  });
}

function wrongKey(value: unknown, { expected }: Failure): Failure {
  return outrightFailure(value, expected, {
    kind: "key",
    sentence: (redactor) => `expected a key that matches ${expected(redactor)}`,
  });
}
