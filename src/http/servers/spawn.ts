import { connect } from "node:net";
import { rememberLater } from "../../report/redaction/memory.js";
import { credentialsInVariables } from "../../report/redaction/search.js";
import { Secrets } from "../../report/secrets.js";
import { now, waitAtMost } from "../clock.js";
import { outputLines, printableLine } from "../excerpts/server-text.js";
import { send } from "../exchange/send.js";
import { statusText } from "../messages/status-text.js";
import { requirePort } from "../model/address.js";
import type { ManagedServer } from "../model/lifecycle.js";
import { milliseconds } from "../model/problem.js";
import { type Call, startCall } from "../model/state.js";
import { RequestError } from "../results/request-error.js";
import { freePort } from "./free-port.js";
import { type Launch, validateLaunch } from "./options.js";
import { ProcessGroup } from "./process-group.js";

const DEFAULT_TIMEOUT = 30_000;
const INTERVAL = 25;
/** How long to wait for the exit event, which comes a moment after a crash has closed the server's sockets. */
const EXIT_DELAY = 250;

/** `getAt` builds a GET of a path at an origin. */
export async function spawnServer(
  launch: Launch,
  getAt: (origin: string, path: string) => Call,
): Promise<ManagedServer> {
  const { command, options, site } = launch;
  const chosenPort = site.guard(() => {
    validateLaunch(launch);
    return options.port === undefined ? undefined : requirePort(options.port);
  });
  const { timeout = DEFAULT_TIMEOUT } = options;
  // Whatever listens there would be taken for the server, and tested in its place.
  if (chosenPort !== undefined && (await isListeningOn(chosenPort, now() + timeout))) {
    const message = `The server was not started: port ${chosenPort} is in use. For a free one, write await freePort().`;
    throw site.blame(new RequestError(message, "EADDRINUSE"));
  }
  const port = chosenPort ?? (await freePort());
  // The server may choose either address family, and `localhost` tries both.
  const origin = `http://localhost:${port}`;
  const withPort = (text: string): string => text.replaceAll("{port}", String(port));
  let group: ProcessGroup;
  let readiness: Call | undefined;
  try {
    readiness = options.ready === undefined ? undefined : getAt(origin, options.ready);
    const added = Object.entries(options.env ?? {}).map(([name, value]) => [name, value && withPort(String(value))]);
    const env = { ...process.env, ...Object.fromEntries(added), PORT: String(port) };
    group = new ProcessGroup(command, launch.args.map(withPort), { cwd: options.cwd, env });
  } catch (error) {
    throw site.blame(error as Error);
  }

  rememberLater({ key: launch, search: () => credentialsOfLaunch(launch) });
  const deadline = now() + timeout;
  let lastReason = `nothing listens on port ${port}. Does it read PORT, or take {port} as an argument?`;
  do {
    const isListening = await isListeningOn(port, deadline);
    const reason = isListening && readiness ? await whyNotReady(readiness, deadline) : undefined;
    if (isListening && !reason && group.exitText === undefined) return serverIn(group, origin, launch);
    // If the deadline cut this try short, an earlier reason is the more useful one to report.
    if (reason && (now() < deadline - 1 || lastReason.startsWith("nothing"))) lastReason = reason;
    await waitAtMost(Math.min(INTERVAL, deadline - now()), group.ended);
  } while (group.exitText === undefined && now() < deadline - 1);

  const { exitText } = group;
  await group.stop();
  await waitAtMost(EXIT_DELAY, group.ended);
  await readiness?.context.lifecycle.close();
  const summary = exitText === undefined ? `is not ready after ${milliseconds(timeout)}: ${lastReason}` : exitText;
  throw site.blame(launchError(launch, summary, exitText === undefined ? "TIMEOUT" : "SERVER_EXITED", group.output));
}

function serverIn(group: ProcessGroup, origin: string, launch: Launch): ManagedServer {
  let isClosed = false;
  return {
    origin,
    close() {
      isClosed = true;
      return group.stop();
    },
    get output() {
      return group.output;
    },
    watchOutput() {
      const mark = group.printed;
      return async () => secretsOfLaunch(launch).scrub(await group.outputSince(mark));
    },
    async crashReport() {
      if (!isClosed) await waitAtMost(EXIT_DELAY, group.ended);
      if (isClosed || group.exitText === undefined) return undefined;
      return { summary: `the server ${group.exitText}`, output: secretsOfLaunch(launch).scrub(group.output) };
    },
  };
}

async function isListeningOn(port: number, deadline: number): Promise<boolean> {
  return (await accepts("127.0.0.1", port, deadline)) || accepts("::1", port, deadline);
}

async function accepts(host: string, port: number, deadline: number): Promise<boolean> {
  const socket = connect({ host, port });
  let isAccepted = false;
  const answered = new Promise<void>((resolve) => {
    socket.on("error", () => resolve());
    socket.once("connect", () => {
      // The system may pick the same port for our end, and the socket then connects to itself.
      isAccepted = socket.localPort !== port;
      resolve();
    });
  });
  await waitAtMost(deadline - now(), answered);
  socket.destroy();
  return isAccepted;
}

/** Requests the `ready` path, and says why the server is not ready. It gives `undefined` once it is. */
async function whyNotReady({ context, request }: Call, deadline: number): Promise<string | undefined> {
  // The connection is not kept alive, since none of the user's contexts would close it.
  const settings = { ...request.settings, headers: new Map([["connection", ["close"]]]), timeout: deadline - now() };
  const { chain, received, problem } = await send(startCall({ context, request: { ...request, settings } }));
  if (problem) return `GET ${chain.first.path}: ${problem.summary}`;
  return received.status < 300 ? undefined : `GET ${chain.first.path} → ${statusText(received.status)}`;
}

function launchError(launch: Launch, summary: string, code: string, output: string): RequestError {
  const { command, args } = launch;
  const secrets = secretsOfLaunch(launch);
  const name = printableLine([command, ...args].join(" ").replace(/\s+/g, " "), 100, secrets);
  const wasStarted = !summary.startsWith("could not be started");
  const when = wasStarted && code === "SERVER_EXITED" ? " before it was ready" : "";
  const advice = command.includes(" ")
    ? '  No shell reads the command. Give its arguments apart, as in Context.spawn("npm", ["start"]).'
    : "  Is the command installed, executable and on the PATH?";
  const details = wasStarted ? outputLines(output, secrets) : [advice];
  const headline = `The server \`${name}\` ${printableLine(summary, 500, secrets)}${when}`;
  return new RequestError([headline, ...details].join("\n"), code);
}

/** Servers log their settings, so the values of secret variables and flags are hidden wherever they turn up. */
function secretsOfLaunch(launch: Launch): Secrets {
  return new Secrets([], credentialsOfLaunch(launch));
}

function credentialsOfLaunch({ args, options }: Launch): string[] {
  const flags = args.flatMap((flag, index) => (/^--[\w-]+$/.test(flag) ? [[flag, args[index + 1]]] : []));
  const inWords = args.flatMap((word) => new Secrets().credentialsIn(word.replace(/^-+/, "")));
  return [...credentialsInVariables({ ...process.env, ...options.env, ...Object.fromEntries(flags) }), ...inWords];
}
