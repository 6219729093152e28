// Keeps writes away from what was there before the run, and says how to delete what the run made.
import { type Draft, placeOf, Reference, valueAt, withValueAt } from "../drafts/draft.js";
import { type Materials, Sketcher } from "../drafts/sketcher.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isIdWord, keyOf, wordsOf } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";
import type { Source } from "../plan/sources.js";
import { idOf } from "./memory.js";
import type { Sender } from "./sender.js";
import { type Filled, type Move, type Step, succeeded, targetOriginOf } from "./step.js";

/** What all the scenes of a run share. */
export interface Surroundings {
  readonly plan: Plan;
  readonly materials: Materials;
  readonly sender: Sender;
  /** The ids that were listed before anything was made, by noun. */
  readonly foreignIds: ReadonlyMap<string, ReadonlySet<string>>;
  maySend(endpoint: Endpoint): boolean;
  onStep(step: Step, scene: { readonly steps: readonly Step[]; readonly moves: readonly Move[] }): void;
}

/** With "new", the path names nothing yet, so a 2xx has made a thing there. */
type Permission = "granted" | "new" | undefined;

type Check = (read: Move) => Promise<Step | undefined>;

/** `undefined` for a write that might change what was there before. `check` sends a read. */
export async function permissionFor(filled: Filled, surroundings: Surroundings, check: Check): Promise<Permission> {
  const { endpoint, parts, origins } = filled;
  const { target, method, isItem, creates } = endpoint;
  const { plan, materials } = surroundings;
  if (endpoint.isRead || (!creates && targetOriginOf(filled)?.isOwn)) return "granted";
  if (creates && !isItem) return (await namesExistingThing(filled, surroundings, check)) ? undefined : "granted";
  if (!target) return undefined;
  if (materials.values.has(["path", target.name]) && addsToCollection(endpoint, plan)) return "granted";

  // For `/orders/{}/cancel`, the read that counts is that of `/orders/{}`.
  const outline = endpoint.outline.replace(/(?<=\{\}[^/]*)\/[^{]*$/, "");
  const reader = plan.readerAt(outline);
  const makesThing = isItem && (method === "PUT" || creates);
  if (reader) {
    const values = endpoint.pathParameters.map(({ name }) => valueAt(parts, ["path", name]));
    const { status } = (await check(readOf(reader, values, materials))) ?? {};
    if (status !== 404 && status !== 410) return undefined;
    return makesThing ? "new" : "granted";
  }
  // With no read to ask, a made-up name is safe under a thing of the run's own, and where nothing could show it.
  const parents = endpoint.pathParameters.slice(0, -1);
  const isUnderOwnThing = parents.some(({ name }) => origins.get(placeOf(["path", name]))?.isOwn);
  const isPlainCall = method === "POST" && plan.at(outline).length === 1;
  return creates && (isUnderOwnThing || isPlainCall) ? "new" : undefined;
}

/** Whether a POST that got a 2xx has made a thing. Some answer with one that is there already. */
export function hasAddedThing(step: Step, { foreignIds }: Surroundings): boolean {
  const { endpoint, status } = step;
  if (!endpoint.creates || endpoint.isItem) return false;
  if (status === 201) return true;
  const wouldSayIfNew = status === 200 && endpoint.lists(200) && endpoint.lists(201);
  return !wouldSayIfNew && !foreignIds.get(endpoint.noun)?.has(idOf(step) ?? "");
}

/** Whether it could ever be sent with a thing of the run's own. */
export function hasOwnTarget(endpoint: Endpoint, { plan, materials }: Surroundings): boolean {
  const { target, isRead, creates } = endpoint;
  if (isRead || creates) return true;
  if (!target) return plan.about(endpoint.noun).some((other) => other.creates);
  if (materials.values.has(["path", target.name]) && addsToCollection(endpoint, plan)) return true;
  return materials.sources.ofPathParameter(endpoint, target).some(({ isOwn, producer }) => isOwn && producer.baseline);
}

/** The move that deletes the scene's present thing from this operation. */
export function removalOf(creator: Endpoint, { plan, materials }: Surroundings): Move | undefined {
  const atOwnPath: Source = { producer: creator, lookup: { kind: "identity", keys: [] }, isOwn: true };
  const isAlike = ({ noun }: Endpoint): boolean => noun === creator.noun;
  for (const endpoint of [...plan.deletions.filter(isAlike), ...plan.deletions.filter((other) => !isAlike(other))]) {
    const { target } = endpoint;
    if (!target) continue;
    const isItsThing = ({ producer, isOwn, lookup }: Source): boolean =>
      producer === creator && isOwn && lookup.kind !== "part";
    const named = namesOwnKind(endpoint, creator) ? materials.sources.ofPathParameter(endpoint, target) : [];
    const source = endpoint.outline === creator.outline ? atOwnPath : named.find(isItsThing);
    const draft = source && standbyOf(endpoint, materials);
    if (!source || !draft) continue;
    const id = valueAt(draft, ["path", target.name]);
    const fits = id instanceof Reference ? id.fits : (): boolean => true;
    return { endpoint, draft: withValueAt(draft, ["path", target.name], new Reference(undefined, source, fits)) };
  }
  return undefined;
}

/** `DELETE /teams/{}/members/{user_id}` takes a user's id, but deletes no user. */
function namesOwnKind(deletion: Endpoint, creator: Endpoint): boolean {
  return deletion.noun === creator.noun || deletion.pathParameters.length === 1;
}

/** A POST under a thing that the user has named may add to it, but not act on it. */
function addsToCollection(endpoint: Endpoint, plan: Plan): boolean {
  const isListed = plan.at(endpoint.outline).some(({ method }) => method === "GET");
  return endpoint.method === "POST" && !endpoint.isItem && (isListed || endpoint.lists(201));
}

/** Many servers take a POST with a key that exists for an update. */
async function namesExistingThing(
  { endpoint, parts }: Filled,
  { plan, materials }: Surroundings,
  check: Check,
): Promise<boolean> {
  const readers = plan
    .about(endpoint.noun)
    .filter((other) => other.method === "GET" && other.isItem && plan.isChosen(other));
  const reader =
    readers.find(({ collection }) => collection === endpoint.outline) ??
    readers.find(({ pathParameters }) => pathParameters.length === 1);
  const name = reader?.target?.name;
  if (!reader || name === undefined) return false;
  const keys = [keyOf(name), wordsOf(name).at(-1)];
  const fields = Object.entries(Object(parts.body));
  const [, key] = fields.find(([field]) => keys.includes(keyOf(field)) || isIdWord(keyOf(field))) ?? [];
  if (typeof key !== "string" && typeof key !== "number") return false;
  const parents = endpoint.pathParameters.map((parameter) => valueAt(parts, ["path", parameter.name]));
  return succeeded(
    await check(readOf(reader, [...parents.slice(0, reader.pathParameters.length - 1), key], materials)),
  );
}

function readOf(reader: Endpoint, pathValues: readonly unknown[], materials: Materials): Move {
  const path = Object.fromEntries(reader.pathParameters.map(({ name }, index) => [name, pathValues[index]]));
  return { endpoint: reader, draft: { ...standbyOf(reader, materials), path } };
}

/** Its baseline, or a first try at one. */
function standbyOf(endpoint: Endpoint, materials: Materials): Draft | undefined {
  return endpoint.baseline ?? new Sketcher(endpoint, materials).draft();
}
