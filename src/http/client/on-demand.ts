// Everything that the client loads on first use, so that importing the package stays quick.

type Engine = typeof import("./engine.js");

let engine: Engine | undefined;

/** Calls `work` with the code that sends requests: at once if it is loaded, and otherwise as soon as it is. */
export function withEngine<T>(work: (engine: Engine) => T | Promise<T>): Promise<T> {
  if (engine) return Promise.resolve(work(engine));
  return import("./engine.js").then((loaded) => {
    engine = loaded;
    return work(loaded);
  });
}

/** As `withEngine`, but once the calling code has yielded, so that the runs which it made earlier leave first. */
export function withEngineInTurn<T>(work: (engine: Engine) => T | Promise<T>): Promise<T> {
  return Promise.resolve().then(() => withEngine(work));
}

export function loadServe(): Promise<typeof import("../servers/serve.js")> {
  return import("../servers/serve.js");
}

export function loadSpawn(): Promise<typeof import("../servers/spawn.js")> {
  return import("../servers/spawn.js");
}

export function loadEvents(): Promise<typeof import("../streams/server-sent-events.js")> {
  return import("../streams/server-sent-events.js");
}

export function loadLines(): Promise<typeof import("../streams/ndjson.js")> {
  return import("../streams/ndjson.js");
}

export function loadSockets(): Promise<typeof import("../streams/websocket.js")> {
  return import("../streams/websocket.js");
}

export function loadFreePort(): Promise<typeof import("../servers/free-port.js")> {
  return import("../servers/free-port.js");
}

export function loadStub(): Promise<typeof import("../stubs/stub.js")> {
  return import("../stubs/stub.js");
}
