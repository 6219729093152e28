// Says why an operation or a whole run got nowhere, and what to try.
import { escapeControls } from "../../utils/text/escape.js";
import { Sketcher } from "../drafts/sketcher.js";
import { answerText } from "../findings/notes.js";
import type { Endpoint } from "../plan/endpoint.js";
import { hasOwnTarget } from "../scenes/ownership.js";
import type { Step } from "../scenes/step.js";
import type { Session } from "../session.js";

const GIVE_CREDENTIALS = 'Give credentials that work, with withBearer(token) or --header "authorization: Bearer …".';
const GIVE_VALUES = "Give a value that exists with `values` or --value name=…, or add an example to the document.";

export function whyUnreached(endpoint: Endpoint, session: Session): string {
  const sketcher = new Sketcher(endpoint, session.materials);
  const draft = sketcher.draft();
  const [needed] = [...sketcher.references.missing].filter((producer) => producer !== endpoint && !producer.isRead);
  const state = needed && session.plan.isChosen(needed) ? "was not reached" : "is left out";
  const need = needed && `It needs ${needed.route}, which ${state}.`;
  const { lastRefusal } = endpoint;
  if (lastRefusal)
    return `Never got a 2xx. It answers ${answerText(lastRefusal)} ${adviceOn(lastRefusal) ?? need ?? GIVE_VALUES}`;
  if (!draft) return "Not sent, since no value could be made for it. Give one with `values` or --value name=….";
  if (need) return `Not sent. ${need}`;
  if (session.settings.requests === 0) return "Not sent, since `requests` is 0.";
  const mayBeUnwritable = endpoint.isRead || (endpoint.creates && !endpoint.isItem && hasOwnTarget(endpoint, session));
  return mayBeUnwritable
    ? "Not sent, since its request could not be set up or written."
    : "Not sent, since it could change what was there before the run. Test it by hand.";
}

function adviceOn({ status }: Step): string | undefined {
  if (status === 401 || status === 403) return GIVE_CREDENTIALS;
  if (status >= 300 && status < 400) return "Redirects are not followed.";
  return status === 0 || status >= 500 ? "" : undefined;
}

/** The one thing that is wrong, if the server turned away all that matters. */
export function whyTurnedAway({ plan, sender }: Session): string | undefined {
  const asked = plan.endpoints.filter(({ lastRefusal, firstSuccess }) => lastRefusal || firstSuccess);
  const answering = (statuses: readonly number[]): Endpoint[] =>
    asked.filter(({ firstSuccess, lastRefusal }) => !firstSuccess && statuses.includes(lastRefusal?.status ?? -1));
  const example = ({ route, lastRefusal }: Endpoint): string =>
    `${escapeControls(route)} answers ${answerText(lastRefusal as Step)}`;
  const { origin, route } = sender.context.base;

  const [silent] = answering([0]);
  if (silent && !sender.hasHeard)
    return `The server at ${origin} gives no response: ${answerText(silent.lastRefusal as Step)}\nIs that its address, and does it speak HTTP there?`;

  // What is open to all, such as a health check, says nothing about the credentials.
  const denied = answering([401, 403]);
  const isAnyLetIn = asked.some(({ firstSuccess, demandsCredentials }) => firstSuccess && demandsCredentials);
  const [first] = denied;
  if (
    first &&
    !isAnyLetIn &&
    (denied.some(({ demandsCredentials }) => demandsCredentials) || denied.length * 2 > asked.length)
  )
    return `The server turns the requests away: ${example(first)}\n${GIVE_CREDENTIALS}`;

  const unknown = answering([404, 405]);
  // A 404 for a made-up id says nothing about the base URL.
  const missing = unknown.find(({ target }) => !target);
  if (!missing || unknown.length < asked.length) return undefined;
  const advice = `Is ${origin}${route} the right base URL? It has to end with ${basePathOf(missing)}.`;
  return `The server knows none of the operations: ${example(missing)}\n${advice}`;
}

function basePathOf({ operation: { place } }: Endpoint): string {
  const written = place.top.get("basePath") ?? place.top.at("servers").at(0).get("url") ?? "";
  const path = String(written)
    .replace(/^[^/]*\/\/[^/]*/, "")
    .replace(/\/$/, "");
  return path === "" ? "the path that the operations stand under" : `the document's base path, ${escapeControls(path)}`;
}
