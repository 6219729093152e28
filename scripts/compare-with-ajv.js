// `node scripts/compare-with-ajv.js DOCUMENT.json [mutations of each example] [seed]` holds restest to Ajv on every JSON
// response example of an OpenAPI 3 document, and on mutations of them. It also counts how often one wrong field gives
// exactly one mismatch, at that field. GitHub's document is generated/api.github.com.json in npm's @octokit/openapi.
import { readFileSync } from "node:fs";
import { loadContract } from "restest/openapi";
import { ajvFor, seededRandom, withoutNullable } from "../test/openapi/support/oracle.js";

const [path, mutationCount = 20, seed = 1] = process.argv.slice(2);
if (!path) throw new Error("Usage: node scripts/compare-with-ajv.js DOCUMENT.json [mutations of each example] [seed]");

const REPLACEMENTS = [null, true, 7, -1, 1.5, "", "wrong text", [], {}, undefined];
const MOST_SHOWN = 10;
const random = seededRandom(Number(seed));
const pick = (list) => list[Math.floor(random() * list.length)];

const document = JSON.parse(readFileSync(path, "utf8"));
const valueAt = (root, keys) => keys.reduce((value, key) => value?.[key], root);
const keyOf = (step) => decodeURIComponent(step).replaceAll("~1", "/").replaceAll("~0", "~");
const resolved = (part) => (part?.$ref ? resolved(valueAt(document, part.$ref.split("/").slice(1).map(keyOf))) : part);
const isEarly = document.openapi.startsWith("3.0");
// OpenAPI 3.0 has no `$id`, and Ajv would take one inside an example for that of a schema.
const withoutIds = (key, value) => (isEarly && key === "$id" && typeof value === "string" ? undefined : value);

function* responseExamples() {
  for (const [route, item] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(item)) {
      for (const [status, response] of Object.entries(operation.responses ?? {})) {
        for (const [type, { schema, example, examples = {} }] of Object.entries(resolved(response).content ?? {})) {
          const values = [example, ...Object.values(examples).map((named) => resolved(named).value)];
          for (const value of values)
            if (schema && value !== undefined && type.includes("json"))
              yield { title: `${method} ${route} ${status}`, schema, value };
        }
      }
    }
  }
}

function pathsIn(value, keys = []) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => {
    const inner = [...keys, Array.isArray(value) ? Number(key) : key];
    return [inner, ...pathsIn(part, inner)];
  });
}

/** Replaces or deletes one part of a copy. An empty object is not put in, since it can lack many fields at once. */
function mutated(value, keys) {
  const copy = structuredClone(value);
  const [owner, key] = [valueAt(copy, keys.slice(0, -1)), keys.at(-1)];
  const isContainer = typeof owner[key] === "object";
  const replacement = pick(REPLACEMENTS.filter((other) => !(isContainer && JSON.stringify(other) === "{}")));
  if (replacement === undefined && !Array.isArray(owner)) delete owner[key];
  else owner[key] = replacement ?? null;
  return copy;
}

const examples = [...responseExamples()];
if (examples.length === 0) throw new Error(`${path} has no JSON response with a schema and an example`);
const schemas = { ...document.components?.schemas };
for (const [index, { schema }] of examples.entries()) schemas[`Example${index}`] = schema;
const components = { ...document.components, schemas };

let hasFailed = false;
for (const formats of [false, true]) {
  const contract = loadContract({ ...document, components }, { formats });
  const ajv = ajvFor(isEarly ? "draft-07" : "2020-12", { formats });
  ajv.addSchema(
    withoutNullable(JSON.parse(JSON.stringify({ paths: document.paths, components }, withoutIds))),
    "document",
  );
  const tally = { examples: examples.length, valid: 0, mutations: 0, disagreements: 0, rejected: 0, pinpointed: 0 };
  const complaints = [];

  for (const [index, { title, value }] of examples.entries()) {
    const pattern = contract.schemas[`Example${index}`];
    let oracle;
    try {
      oracle = ajv.getSchema(`document#/components/schemas/Example${index}`);
    } catch (error) {
      console.log(`${title}: left out, since Ajv cannot compile it: ${error.message}`);
      continue;
    }
    const compare = (candidate) => {
      const result = pattern.ensure(candidate);
      if (result.ok === oracle(candidate)) return result;
      tally.disagreements++;
      complaints.unshift(`${title}: ${result.error?.message ?? `only Ajv refuses: ${ajv.errorsText(oracle.errors)}`}`);
      return result;
    };
    const isValid = compare(value).ok;
    tally.valid += Number(isValid);
    const paths = pathsIn(value);
    for (let round = 0; round < mutationCount && paths.length > 0; round++) {
      const keys = pick(paths);
      const { ok, error } = compare(mutated(value, keys));
      tally.mutations++;
      if (ok || !isValid) continue;
      tally.rejected++;
      const places = error.mismatches.map((mismatch) => mismatch.path.join("."));
      if (places.length === 1 && places[0] === keys.join(".")) tally.pinpointed++;
      else complaints.push(`${title}: changed ${keys.join(".")}, but blamed ${places.slice(0, 4).join(", ") || "$"}`);
    }
  }
  const share = ((100 * tally.pinpointed) / tally.rejected).toFixed(2);
  console.log([`With formats: ${formats}`, ...complaints.slice(0, MOST_SHOWN)].join("\n"));
  console.log(
    tally,
    `\n${share}% of the rejected mutations of valid examples gave one mismatch, at the changed field\n`,
  );
  hasFailed ||= tally.disagreements > 0;
}
process.exitCode = Number(hasFailed);
