// Connects patterns to `restest update`. Outside that command `isUpdating` is false, and nothing else here is used.
import { createRequire } from "node:module";
import type { FilledTemplate } from "../compiler/matcher.js";
import type { BindingRecord } from "../compiler/model.js";
import type { Secrets } from "../report/secrets.js";
import type { EntryPoint } from "../utils/errors/stack.js";

/** Names the folder through which the command and the test processes talk. */
export const UPDATE_VARIABLE = "RESTEST_UPDATE_FOLDER";

/** Where a check was called: the function that is running now, or a stack that was captured earlier. */
export type Caller = EntryPoint | { readonly stack: string | undefined };

/** A check that is about to throw. */
export interface FailedCheck {
  readonly matcher: FilledTemplate;
  readonly value: unknown;
  readonly caller: Caller;
  /** What it would throw. The recorder marks this, so that the command knows it in the runner's output. */
  readonly error: Error;
  /** Set where a runner throws an error of its own, with this one's message. */
  readonly isReworded?: boolean;
  readonly secrets?: Secrets;
}

export interface Recorder {
  /** Notes where a pattern is written. `namedHoles` is the object that the call form was given. */
  made(matcher: FilledTemplate, entry: EntryPoint, namedHoles?: unknown): void;
  /** Notes a server under test, whose address is not to be written into a pattern. */
  sent(url: string): void;
  passed(matcher: FilledTemplate, value: unknown): void;
  /** For a check that would have thrown if it had failed. */
  held(caller: Caller): void;
  /** Returns the bindings if the check is to carry on. */
  failed(check: FailedCheck): BindingRecord | undefined;
  /** For a check that is about to throw for a reason that no edit may mend. */
  refused(obstacle: "status" | "noPattern" | "until", caller: Caller, error: Error): void;
}

type Deno = { permissions: { querySync(permission: object): { state: string } } };

function folderFromEnvironment(): string | undefined {
  // Deno would ask the user, or throw.
  const { Deno } = globalThis as { Deno?: Deno };
  const mayRead = !Deno || Deno.permissions.querySync({ name: "env", variable: UPDATE_VARIABLE }).state === "granted";
  return (mayRead && process.env[UPDATE_VARIABLE]) || undefined;
}

const folder = folderFromEnvironment();
let loaded: { readonly recorder: Recorder | undefined } | undefined;

export const isUpdating: boolean = folder !== undefined;

/** Checks are synchronous, so `import()` would not do. The build puts the recorder one folder above this code. */
export function recorder(): Recorder | undefined {
  loaded ??= {
    recorder: isUpdating ? createRequire(import.meta.url)("../recorder.js").recorderFor(folder) : undefined,
  };
  return loaded.recorder;
}
