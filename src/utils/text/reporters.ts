// Finds out whether a test runner is writing messages into a file or a format in which colour codes do not belong.
import { readFileSync } from "node:fs";

const NODE_REPORTER = /--test-reporter[= ]["']?([^\s"']+)/g;
const NODE_DESTINATION = /--test-reporter-destination[= ]["']?([^\s"']+)/g;
const OTHER_REPORTER = /(?:^| )(?:--reporters?|-R)[= ]?\S*(?:[jx]unit|json)/;

let answer: boolean | undefined;

export function mayReportToFile(): boolean {
  answer ??= readCommandLines();
  return answer;
}

/** XML text may not hold `]]>`, and Node's JUnit reporter does not escape it. */
export function withoutCdataEnd(message: string, replacement = "]]\\u003e"): string {
  return message.includes("]]>") && mayReportToFile() ? message.replaceAll("]]>", replacement) : message;
}

/**
 * `node --test` runs each file in a child, and sets FORCE_COLOR there if any one of its reporters has a terminal. It
 * leaves the reporters out of the child's arguments, so only its own command line names them.
 */
function readCommandLines(): boolean {
  const { NODE_TEST_CONTEXT, NODE_OPTIONS = "" } = process.env;
  const runner = NODE_TEST_CONTEXT ? parentCommandLine() : "";
  // The reporters are unknown if a script called `run()`, or if a configuration file may name them.
  if (NODE_TEST_CONTEXT && (!/ --test(?: |$)/.test(runner) || /-config-file/.test(runner))) return true;
  const flags = [runner, NODE_OPTIONS, ...process.execArgv].join(" ");
  const values = (flag: RegExp): string[] => Array.from(flags.matchAll(flag), ([, value = ""]) => value);
  const hasOwnFormat = values(NODE_REPORTER).some((name) => name !== "spec" && name !== "dot");
  const writesToFile = values(NODE_DESTINATION).some((name) => name !== "stdout" && name !== "stderr");
  return hasOwnFormat || writesToFile || OTHER_REPORTER.test(process.argv.join(" "));
}

/** Returns an empty string where the system does not tell, as on Windows. */
function parentCommandLine(): string {
  try {
    if (process.platform === "win32") return "";
    if (process.platform === "linux")
      return readFileSync(`/proc/${process.ppid}/cmdline`, "utf8").replaceAll("\0", " ");
    const { execFileSync } = process.getBuiltinModule("node:child_process");
    return execFileSync("/bin/ps", ["-ww", "-o", "args=", "-p", String(process.ppid)], { encoding: "utf8" }).trim();
  } catch {
    return "";
  }
}
