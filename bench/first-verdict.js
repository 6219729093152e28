// `node first-verdict.js CONTENDER FILE VALUE` prints the nanoseconds of CPU time from a document's file to the verdict on
// one value, for the schema `full-repository`. The time to import the library is left out for all.
import { readFileSync } from "node:fs";

const [name, file, json] = process.argv.slice(2);
const parsed = () => JSON.parse(readFileSync(file, "utf8"));
const POINTER = "#/components/schemas/full-repository";

const CONTENDERS = {
  async restest() {
    const { loadContract } = await import("restest/openapi");
    return (value) => loadContract(file).schemas.FullRepository.test(value);
  },
  async Ajv() {
    const [{ default: Ajv }, { default: addFormats }] = await Promise.all([import("ajv"), import("ajv-formats")]);
    return (value) => {
      const ajv = addFormats(new Ajv({ strict: false, logger: false, validateSchema: false }));
      return ajv
        .addSchema({ components: { schemas: parsed().components.schemas } }, "api")
        .validate({ $ref: `api${POINTER}` }, value);
    };
  },
  async "@cfworker/json-schema"() {
    const { Validator } = await import("@cfworker/json-schema");
    return (value) =>
      new Validator({ $ref: POINTER, components: { schemas: parsed().components.schemas } }, "7").validate(value).valid;
  },
  "reading and parsing": () => () => !parsed(),
};

const verdictOn = await CONTENDERS[name]();
const before = process.cpuUsage();
const verdict = verdictOn(JSON.parse(json));
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ verdict, nanoseconds: (user + system) * 1000 }));
