import { type ExploreOptions, exploreSettings } from "../explore/options.js";
import { type Outcome, type Progress, runExploration } from "../explore/run.js";
import { Context } from "../http/client/context.js";
import { now } from "../http/clock.js";
import { loadContract } from "../openapi/contract.js";
import { escapeControls } from "../utils/text/escape.js";
import { counted } from "../utils/text/plural.js";
import { truncate } from "../utils/text/width.js";
import type { CommandResult } from "./command.js";
import { deferringSignals } from "./interrupts.js";
import { UsageError } from "./usage.js";

const FINDINGS = 1;
const BAD_INPUT = 2;
const CLEAR_LINE = "\r\x1b[K";
const MILLISECONDS_PER_REDRAW = 100;

interface ExploreArguments {
  readonly path: string;
  readonly url: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly printsJson: boolean;
  readonly options: ExploreOptions;
}

export async function runExplore({
  path,
  url,
  headers,
  printsJson,
  options,
}: ExploreArguments): Promise<CommandResult> {
  const settings = exploreSettings(options);
  const contract = loadContract(path);
  const api = new Context(url).withHeaders(Object.fromEntries(headers));
  const interruption = new AbortController();
  const showsProgress = process.stderr.isTTY && process.env.TERM !== "dumb";
  const hooks = { signal: interruption.signal, ...(showsProgress && { onProgress: progressLine() }) };

  async function exploreAndPrint(): Promise<CommandResult> {
    const outcome = await runExploration(api, contract, settings, hooks).finally(() => {
      if (showsProgress) process.stderr.write(CLEAR_LINE);
    });
    await print(outcome, printsJson);
    if (outcome.result.findings.length > 0) return { status: FINDINGS };
    return { status: outcome.trouble === undefined ? 0 : BAD_INPUT };
  }

  try {
    return await deferringSignals(exploreAndPrint, () => interruption.abort());
  } catch (error) {
    throw error instanceof TypeError ? new UsageError(error.message) : error;
  } finally {
    await api.close();
  }
}

/** It waits for the text to be written, since an interrupted command ends by its signal straight after. */
async function print({ result, summary, trouble }: Outcome, printsJson: boolean): Promise<void> {
  const output = printsJson ? JSON.stringify(result, null, 2).split("\n").map(escapeControls).join("\n") : summary;
  if (output !== undefined) await new Promise((resolve) => process.stdout.write(`${output}\n`, resolve));
  if (trouble !== undefined) await new Promise((resolve) => process.stderr.write(`${trouble}\n`, resolve));
}

function progressLine(): (progress: Progress) => void {
  let drawnAt = -Infinity;
  return ({ stage, route, requests, findings }) => {
    if (now() - drawnAt < MILLISECONDS_PER_REDRAW) return;
    drawnAt = now();
    const line = `${counted(requests, "request")}, ${counted(findings, "finding")}. ${stage} ${escapeControls(route)}`;
    process.stderr.write(CLEAR_LINE + truncate(line, (process.stderr.columns || 80) - 1));
  };
}
