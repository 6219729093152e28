// Writes a finding as a test: the requests that set it up, with the ids passed on by bindings, and the one that fails.
import { printKey } from "../../parser/print.js";
import { Secrets } from "../../report/secrets.js";
import { type Fields, isPlainObject } from "../../utils/values/kinds.js";
import { type Key, placeOf, valueAt } from "../drafts/draft.js";
import type { Case } from "../findings/casebook.js";
import type { Sighting } from "../findings/shrink.js";
import { wordsOf } from "../plan/names.js";
import type { Sender } from "../scenes/sender.js";
import { type Access, type Origin, type Step, succeeded } from "../scenes/step.js";
import { assertionCode, EARLIER_READ } from "./assertion-code.js";
import { chain, Expression, patternLiteral } from "./code.js";
import { type Call, requestCalls } from "./request-code.js";

interface Binding {
  readonly name: string;
  readonly access: Access;
}

export function testCode({ sighting, isConfirmed }: Case, sender: Sender, values: Fields): string {
  const { step: last, earlierRead, kind } = sighting.suspicion;
  const steps = stepsToShow(sighting, isConfirmed);
  const bindings = bindingsOf(steps);
  const hidden = secretsAmong(values, new Secrets(sender.context.secretNames).inRequest());

  const callsOf = (step: Step): Call[] =>
    requestCalls(
      step,
      (at, value) => {
        const origin = step.origins.get(placeOf(at));
        return origin?.access ? expressionFor(origin, bindings, at, value) : hidden.get(String(value));
      },
      sender,
    );
  const setUp = steps.slice(0, -1).map((step) => {
    const bound = bindings.get(step) ?? [];
    if (step === earlierRead) return chain(`const ${EARLIER_READ} = await api`, callsOf(step));
    // The mended server may answer a step in between differently.
    if (bound.length === 0) return chain("await api", callsOf(step));
    const names = bound.map(({ name }) => name).join(", ");
    return chain(`const { ${names} } = await api`, [...callsOf(step), () => bindingCall(step, bound)]);
  });

  const assertion = assertionCode(sighting);
  const comment = assertion ? [] : ["// This one needs the contract on `api`."];
  // The right answer may be a refusal that the document leaves out.
  const mayBeRefused = assertion !== undefined && (kind !== "breach" || assertion.includes("400..500"));
  const calls = [...(mayBeRefused ? [() => ".withoutContract()"] : []), ...callsOf(last)];
  return [...setUp, ...comment, chain("await api", [...calls, () => assertion ?? `.expect(${last.status})`])].join(
    "\n",
  );
}

/** Of a story that could not be shrunk, a request with a change needs only its own things. */
function stepsToShow({ steps, moves, suspicion: { step: last } }: Sighting, isConfirmed: boolean): Step[] {
  const before = steps.slice(0, steps.indexOf(last));
  const shown = before.filter((step) => step.purpose === "move" || (step.purpose !== "check" && succeeded(step)));
  // If the connection was refused, it was an earlier request that brought the server down.
  const wasTooLate = last.exchange.problem?.summary.includes("ECONNREFUSED");
  const standsAlone = !isConfirmed && !wasTooLate && last.changes.length > 0 && !moves.at(-1)?.isFollowUp;
  if (!standsAlone) return [...shown, last];
  const needed = new Set([last]);
  for (const step of needed) for (const origin of step.origins.values()) needed.add(origin.step);
  const isPrelude = ({ purpose, hasCreated, origins }: Step): boolean =>
    purpose === "set-up" && !hasCreated && [...origins.values()].every(({ step }) => needed.has(step));
  return [...shown.filter((step) => needed.has(step) || isPrelude(step)), last];
}

function bindingsOf(steps: readonly Step[]): Map<Step, Binding[]> {
  const bindings = new Map<Step, Binding[]>();
  const names = new Set<string>();
  for (const { step, access } of steps.flatMap(({ origins }) => [...origins.values()])) {
    if (!access || bindingOf(step, access, bindings)) continue;
    const stem = nameFor(step, access);
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem}${count}`;
    names.add(name);
    bindings.set(step, [...(bindings.get(step) ?? []), { name, access }]);
  }
  return bindings;
}

function bindingOf(step: Step, access: Access, bindings: ReadonlyMap<Step, Binding[]>): Binding | undefined {
  return bindings.get(step)?.find((binding) => JSON.stringify(binding.access) === JSON.stringify(access));
}

/** As in `customerId`. It has two words, so it is never one of JavaScript's or of the patterns'. */
function nameFor({ endpoint }: Step, access: Access): string {
  const asciiWords = (text: string): string[] => wordsOf(text).filter((word) => /^[a-z][a-z\d]*$/.test(word));
  const plural = asciiWords(endpoint.collection.replace(/.*\//, "")).at(-1) ?? "thing";
  const noun = plural.replace(/ies$/, "y").replace(/(?<=[^su])s$/, "");
  const written =
    access.kind === "body"
      ? access.at.findLast((key) => typeof key === "string")
      : access.kind === "header"
        ? access.name
        : "url";
  const key = asciiWords(written ?? "").at(-1) ?? "id";
  return noun + key.charAt(0).toUpperCase() + key.slice(1);
}

function expressionFor(
  { step, access }: Origin,
  bindings: ReadonlyMap<Step, Binding[]>,
  at: readonly Key[],
  value: unknown,
): Expression {
  const { name } = bindingOf(step, access as Access, bindings) as Binding;
  const lastSegment = `new URL(${name}).pathname.split("/").findLast(Boolean)`;
  const needsDecoding = encodeURIComponent(String(value)) !== String(value);
  const code =
    access?.kind === "location" ? (needsDecoding ? `decodeURIComponent(${lastSegment})` : lastSegment) : name;
  const boundType = access?.kind === "body" ? typeof valueAt(step.body, access.at) : "string";
  if (at[0] !== "body" || boundType === typeof value) return new Expression(code);
  return new Expression(`${typeof value === "string" ? "String" : "Number"}(${code})`);
}

function bindingCall({ status }: Step, bound: readonly Binding[]): string {
  const inBody = bound.flatMap(({ name, access }) => (access.kind === "body" ? { name, at: access.at } : []));
  const body = inBody.length > 0 ? bindingPattern(inBody) : undefined;
  if (body && inBody.length === bound.length) return `.expect(${status}, ${patternLiteral(body)})`;
  const headers = bound.flatMap(({ name, access }) =>
    access.kind === "header" ? `${printKey(access.name)}: ${name} @ _` : [],
  );
  const fields = [
    `status: ${status}`,
    ...bound.flatMap(({ name, access }) => (access.kind === "location" ? `location: ${name} @ _` : [])),
    ...(headers.length > 0 ? [`headers: { ${headers.join(", ")} }`] : []),
    ...(body ? [`body: ${body}`] : []),
  ];
  return `.expectResponse(${patternLiteral(`{ ${fields.join(", ")} }`)})`;
}

function bindingPattern(bound: readonly { readonly name: string; readonly at: readonly Key[] }[]): string {
  const [first] = bound;
  if (!first) return "_";
  if (first.at.length === 0) return `${first.name} @ _`;
  const under = (key: Key): string =>
    bindingPattern(bound.filter(({ at }) => at[0] === key).map(({ name, at }) => ({ name, at: at.slice(1) })));
  const keys = [...new Set(bound.map(({ at }) => at[0] as Key))];
  const field = (key: Key): string =>
    under(key) === `${key} @ _` ? under(key) : `${printKey(String(key))}: ${under(key)}`;
  if (typeof first.at[0] === "string") return `{ ${keys.map(field).join(", ")}, .. }`;
  const elements = Array.from({ length: Math.max(...(keys as number[])) + 1 }, (_, index) => under(index));
  return `[${elements.join(", ")}, ..]`;
}

/** The credentials in the option `values`, each with the variable of the environment that the test reads it from. */
function secretsAmong(value: unknown, secrets: Secrets, name = ""): Map<string, Expression> {
  if (Array.isArray(value) || isPlainObject(value)) {
    const entries = Object.entries(value);
    return new Map(entries.flatMap(([key, part]) => [...secretsAmong(part, secrets.at(key), `${name} ${key}`)]));
  }
  const text = String(value);
  const variable = wordsOf(name)
    .join("_")
    .toUpperCase()
    .replace(/^(?=\d)|\W/g, "_");
  return new Map(secrets.redact(text) === text ? [] : [[text, new Expression(`process.env.${variable}`)]]);
}
