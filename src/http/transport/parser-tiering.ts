/** V8 11's default, which later versions have raised sevenfold. */
const USUAL_BUDGET = 1_800_000;
const PATIENT_BUDGET = 1_000_000_000;

let isNeeded =
  process.versions.v8?.startsWith("11.") === true && !process.execArgv.some((flag) => /wasm.tier/.test(flag));

/**
 * Runs the step in which undici compiles its WebAssembly parser. Node 20 would start to optimise that parser at the
 * first response, and hold up the process's exit for over 100 ms to finish. A module takes its threshold from a flag
 * as it is compiled, so the flag is raised for that moment alone, and only a long run pays for optimising.
 */
export function whileParserCompiles(step: () => void): void {
  const v8 = isNeeded ? process.getBuiltinModule("node:v8") : undefined;
  isNeeded = false;
  v8?.setFlagsFromString(`--wasm-tiering-budget=${PATIENT_BUDGET}`);
  try {
    step();
  } finally {
    v8?.setFlagsFromString(`--wasm-tiering-budget=${USUAL_BUDGET}`);
  }
}
