import { CallSite } from "../http/caller/call-site.js";
import { Context } from "../http/client/context.js";
import type { AnyContract } from "../http/model/contract-checker.js";
import type { Contract } from "../openapi/contract.js";
import { type ExploreOptions, exploreSettings } from "./options.js";
import { ExploreError, type ExploreResult } from "./result.js";
import { runExploration } from "./run.js";
import { totalsText } from "./text/summary.js";

/**
 * Finds a service's faults from its OpenAPI document. It creates, changes and deletes data, so give it a server that
 * can be thrown away. It rejects with an `ExploreError` if there is a finding, or if it could not test the service.
 *
 * @example
 * test("the service keeps its contract", () => explore(api.withBearer(token), contract));
 */
export async function explore(
  api: Context,
  contract: AnyContract,
  options: ExploreOptions = {},
): Promise<ExploreResult> {
  const site = new CallSite(explore);
  const settings = site.guard(() => {
    Context.stateOf(api);
    return exploreSettings(options);
  });
  const { result, summary, trouble } = await runExploration(api, contract as Contract, settings);
  if (result.findings.length === 0 && trouble === undefined) return result;
  const paragraphs = [trouble ?? totalsText(result), summary].filter((text) => text !== undefined);
  throw site.blame(new ExploreError(paragraphs.join("\n\n"), result));
}
