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
