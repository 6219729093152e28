// Makes the story of a fault as short as it can be, by playing smaller ones in new scenes.
import { fieldsOf } from "../../fake/shape.js";
import { type Change, Generated, Given, sampleOf, valueAt, withValueAt } from "../drafts/draft.js";
import { shapeFitting } from "../drafts/values.js";
import { isList } from "../plan/sources.js";
import type { Move, Step } from "../scenes/step.js";
import type { Suspicion } from "./suspicions.js";

const MOST_REPLAYS = 80;
const SHORT_ENOUGH = 16;

/** A suspicion, with all that led up to it. */
export interface Sighting {
  readonly suspicion: Suspicion;
  readonly moves: readonly Move[];
  readonly steps: readonly Step[];
}

/** Plays the moves in a new scene, and says if the same fault shows. */
export type Replay = (moves: readonly Move[]) => Promise<Sighting | undefined>;

/** The smallest story that showed the fault again, or `undefined` if none did. `onSmaller` hears of each on the way. */
export async function shrink(
  first: Sighting,
  replay: Replay,
  onSmaller: (sighting: Sighting) => void,
): Promise<Sighting | undefined> {
  const isNeeded = neededMoves(first);
  // Each try of a request that hangs takes a whole timeout.
  let replaysLeft = first.suspicion.detail === "timeout" ? 2 : MOST_REPLAYS;
  let best: Sighting | undefined;

  async function attempt(moves: readonly Move[]): Promise<boolean> {
    const sighting = replaysLeft-- > 0 ? await replay(moves) : undefined;
    if (!sighting) return false;
    best = sighting;
    onSmaller(sighting);
    return true;
  }

  const own = first.moves.findLastIndex(({ isFollowUp }) => !isFollowUp);
  const ending = first.moves.filter((move, index) => index >= own || isNeeded(move));
  const isConfirmed = (ending.length < first.moves.length && (await attempt(ending))) || (await attempt(first.moves));
  if (!isConfirmed) return undefined;

  for (const smallerThan of [
    withoutMove(isNeeded),
    withoutPrelude(isNeeded),
    withoutChange,
    withoutOptionalPart,
    withShorterValue,
  ]) {
    // After a success, what stood at this index is gone, so the same index is the next candidate.
    for (let index = 0; replaysLeft > 0; ) {
      const candidate = smallerThan((best as Sighting | undefined)?.moves ?? [])[index];
      if (!candidate) break;
      if (!(await attempt(candidate))) index++;
    }
  }
  return best;
}

/** Things that could not be deleted still show in a list. A fresh server lacks them, so the test has to make them. */
function neededMoves({ suspicion: { step }, steps }: Sighting): (move: Move) => boolean {
  const { endpoint } = step;
  const seesLeftovers = isList(endpoint) && !endpoint.target && endpoint.baseline !== undefined;
  const kept = new Set(steps.filter((made) => made.endpoint.leftovers > 0).map((made) => made.endpoint.noun));
  return (move) =>
    seesLeftovers && !move.endpoint.isRead && move.endpoint.noun === endpoint.noun && kept.has(endpoint.noun);
}

type Smaller = (moves: readonly Move[]) => Move[][];

function withoutMove(isNeeded: (move: Move) => boolean): Smaller {
  return (moves) =>
    moves.flatMap((move, index) => (moves.length === 1 || isNeeded(move) ? [] : [moves.toSpliced(index, 1)]));
}

function withoutPrelude(isNeeded: (move: Move) => boolean): Smaller {
  const hasOneToSpare = ({ isBare, endpoint }: Move): boolean =>
    !isBare && endpoint.prelude.length > 0 && !endpoint.prelude.some(isNeeded);
  return (moves) =>
    moves.flatMap((move, index) => (hasOneToSpare(move) ? [moves.with(index, { ...move, isBare: true })] : []));
}

/** A change gives way to the one that it stands within, if there is one. */
const withoutChange: Smaller = (moves) =>
  withEachChange(moves, (change, others) => (change.within && !others.includes(change.within) ? [change.within] : []));

/** A baseline has optional parts only if the operation was reached with them, as by an example. */
const withoutOptionalPart: Smaller = (moves) =>
  moves.flatMap((move, index) => {
    const { endpoint, draft } = move;
    const places = endpoint.inputs.flatMap(({ at, goal, isRequired }) => {
      const shape = shapeFitting(goal, sampleOf(valueAt(draft, at)));
      const fields = shape?.type === "object" ? fieldsOf(shape).filter((field) => !field.isRequired) : [];
      return [...(isRequired || at[0] === "body" ? [] : [at]), ...fields.map(({ key }) => [...at, key])];
    });
    const present = places.filter((at) => valueAt(draft, at) !== undefined && !(valueAt(draft, at) instanceof Given));
    return present.map((at) => moves.with(index, { ...move, draft: withValueAt(draft, at, undefined) }));
  });

const withShorterValue: Smaller = (moves) =>
  withEachChange(moves, (change) => {
    const { value, breaks } = change;
    const whole = value instanceof Generated ? value.sample : value;
    const canShrink = !breaks && (typeof whole === "string" || Array.isArray(whole)) && whole.length > SHORT_ENOUGH;
    if (!canShrink) return undefined;
    const kept = Math.ceil(whole.length / 2);
    if (!(value instanceof Generated)) return [{ ...change, value: whole.slice(-kept) }];
    const another = (): string => String(value.another()).slice(-kept);
    return [{ ...change, value: new Generated(whole.slice(-kept), another, true) }];
  });

/** A story for each change that `replace` has something in place of. */
function withEachChange(
  moves: readonly Move[],
  replace: (change: Change, all: readonly Change[]) => Change[] | undefined,
): Move[][] {
  return moves.flatMap((move, index) => {
    const { changes = [], endpoint } = move;
    // What an undeletable thing held is in the list whatever is sent now.
    if (endpoint.leftovers > 0 && index < moves.length - 1 && isList((moves.at(-1) as Move).endpoint)) return [];
    return changes.flatMap((change, position) => {
      const replacements = replace(change, changes);
      return replacements
        ? [moves.with(index, { ...move, changes: changes.toSpliced(position, 1, ...replacements) })]
        : [];
    });
  });
}
