// The last stage: send what worked with one rule broken. It comes last, since what a server wrongly keeps spoils later reads.
import type { Change } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { baselineOf, succeeded } from "../scenes/step.js";
import type { Session } from "../session.js";

const SCENE_LENGTH = 25;
const USUAL_SHARE = 0.37;
const LARGEST_SHARE = 0.6;
const SHARE_OF_WRONG_TYPES = 0.05;

/** How many of an operation's requests the other stages leave to this one. Rules count for more than wrong types. */
export function requestsForBreaks(breaks: readonly Change[], requests: number): number {
  const upToLastRule = breaks.findLastIndex(({ isOftenTolerated }) => !isOftenTolerated) + 1;
  const wanted = Math.max(requests * USUAL_SHARE, upToLastRule + requests * SHARE_OF_WRONG_TYPES);
  return Math.min(breaks.length, wanted, requests * LARGEST_SHARE);
}

export async function breakRules(endpoint: Endpoint, breaks: readonly Change[], session: Session): Promise<void> {
  const untried = breaks.slice(session.left(endpoint)).filter(({ isOftenTolerated }) => !isOftenTolerated);
  if (untried.length > 0 && !endpoint.isSkipped && !endpoint.isAbandoned)
    session.notes.add(endpoint.route, "Has more rules than `requests` let it break. Raise that to try them all.");
  for (const change of breaks) {
    const step = await session.test(baselineOf(endpoint, [change]));
    const hasSpoiltScene = succeeded(step) && !endpoint.isRead;
    if (hasSpoiltScene || session.sceneLength >= SCENE_LENGTH) await session.endScene();
  }
  await session.endScene();
}
