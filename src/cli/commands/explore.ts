import type { Command, CommandResult } from "../command.js";
import { badArguments, refuseSurplus } from "../usage.js";

export const exploreCommand: Command = {
  usage: ["explore DOCUMENT URL", "find a service's faults from its OpenAPI document"],
  options: {
    header: { value: "HEADER", help: 'send "name: value" with each request' },
    value: { value: "NAME=VALUE", help: "use this for the parameters and fields of that name" },
    only: { value: "ROUTE", help: 'send no other operation than "GET /users" or an operationId' },
    skip: { value: "ROUTE", help: "never send this operation" },
    requests: { value: "N", help: "the most for each operation, 100 by default" },
    seed: { value: "N", help: "send what an earlier run sent" },
    remote: { help: "allow a host that is not loopback" },
    json: { help: "print the result as JSON" },
  },
  async run({ operands, options }): Promise<CommandResult> {
    const [path, url] = operands;
    if (path === undefined || url === undefined)
      throw badArguments("`explore` needs the path of an OpenAPI document, and the service's URL.");
    // What follows a header without its quotes may be a token, so it is not repeated.
    if (options.has("header") && operands.length > 2)
      throw badArguments('there are too many arguments. Put a header in quotes: --header "name: value".');
    refuseSurplus(operands, 2, 'Put a route in quotes: --only "GET /users".');
    const all = (name: string): readonly string[] => options.get(name) ?? [];
    const headers = all("header").map((text) => split(text, ":", '--header takes "name: value".'));
    const values = all("value").map((text) => split(text, "=", "--value takes name=value."));
    const { runExplore } = await import("../run-explore.js");
    return runExplore({
      path,
      url,
      headers: headers.map(([name, value]) => [name, value.trim()]),
      printsJson: options.has("json"),
      options: {
        seed: wholeNumberIn(all("seed").at(-1), "seed"),
        requests: wholeNumberIn(all("requests").at(-1), "requests"),
        only: options.get("only"),
        skip: options.get("skip"),
        values: Object.fromEntries(values),
        remote: options.has("remote"),
      },
    });
  },
};

function split(text: string, separator: string, advice: string): [string, string] {
  const index = text.indexOf(separator);
  if (index < 1) throw badArguments(advice);
  return [text.slice(0, index).trim(), text.slice(index + 1)];
}

function wholeNumberIn(text: string | undefined, option: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw badArguments(`--${option} takes a whole number, but got \`${text.trim()}\`.`);
}
