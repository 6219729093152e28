// The last stage: send what worked with one rule broken. It comes last, since what a server wrongly keeps spoils later reads.
import type { Change } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { baselineOf, succeeded } from "../scenes/step.js";
import type { Session } from "../session.js";

const SCENE_LENGTH = 25;

export async function breakRules(endpoint: Endpoint, breaks: readonly Change[], session: Session): Promise<void> {
  for (const change of breaks) {
    const step = await session.test(baselineOf(endpoint, [change]));
    const hasSpoiltScene = succeeded(step) && !endpoint.isRead;
    if (hasSpoiltScene || session.sceneLength >= SCENE_LENGTH) await session.endScene();
  }
  await session.endScene();
}
