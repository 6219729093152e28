import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { acceptingServer, contractOf, swaggerContractOf, wrongPlaces } from "./support/requests.js";

const api = await acceptingServer();

const PART_OF = { path: "path", query: "query", header: "headers", cookie: "cookies" };

/** A schema that only this value fits, so that a request passes only if it is read back as the same. */
function exactly(value) {
  if (Array.isArray(value)) return { type: "array", prefixItems: value.map(exactly), const: value };
  if (typeof value !== "object") return { type: typeof value, const: value };
  const properties = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, exactly(field)]));
  return { type: "object", properties, const: value };
}

function contractFor(parameter, value) {
  const parameters = [{ name: "color", required: true, schema: exactly(value), ...parameter }];
  return contractOf(parameter.in === "path" ? "/paint/{color}" : "/paint", { parameters });
}

const written = (contract, location, value) =>
  api.run(contract.request("it", { [PART_OF[location]]: { color: value } }));

async function textSent(run, location) {
  const { url, headers } = (await run).request;
  if (location === "path") return url.slice(url.indexOf("/paint/") + "/paint/".length);
  if (location === "query") return url.slice(url.indexOf("?") + 1);
  return location === "header" ? headers.color : headers.cookie;
}

function byHand(contract, location, text) {
  const held = api.withContract(contract);
  if (location === "path") return held.post(`paint/${text}`);
  if (location === "query") return held.post(`paint?${text}`);
  return held.post("paint").withHeader(location === "header" ? "color" : "cookie", text);
}

describe("the specification's table of styles", () => {
  const VALUES = ["blue", ["blue", "black", "brown"], { R: 100, G: 200, B: 150 }];
  const OTHERS = ["red", ["blue", "black"], { R: 100, G: 200, B: 151 }];

  // The texts for a string, an array and an object. `null` is where the table says n/a.
  test.each([
    ["path", "matrix", false, [";color=blue", ";color=blue,black,brown", ";color=R,100,G,200,B,150"]],
    ["path", "matrix", true, [";color=blue", ";color=blue;color=black;color=brown", ";R=100;G=200;B=150"]],
    ["path", "label", false, [".blue", ".blue,black,brown", ".R,100,G,200,B,150"]],
    ["path", "label", true, [".blue", ".blue.black.brown", ".R=100.G=200.B=150"]],
    ["path", "simple", false, ["blue", "blue,black,brown", "R,100,G,200,B,150"]],
    ["path", "simple", true, ["blue", "blue,black,brown", "R=100,G=200,B=150"]],
    ["header", "simple", false, ["blue", "blue,black,brown", "R,100,G,200,B,150"]],
    ["header", "simple", true, ["blue", "blue,black,brown", "R=100,G=200,B=150"]],
    ["query", "form", false, ["color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"]],
    ["query", "form", true, ["color=blue", "color=blue&color=black&color=brown", "R=100&G=200&B=150"]],
    ["query", "spaceDelimited", false, [null, "color=blue%20black%20brown", "color=R%20100%20G%20200%20B%20150"]],
    ["query", "pipeDelimited", false, [null, "color=blue%7Cblack%7Cbrown", "color=R%7C100%7CG%7C200%7CB%7C150"]],
    ["query", "deepObject", true, [null, null, "color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150"]],
    ["cookie", "form", false, ["color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"]],
    ["cookie", "cookie", false, ["color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"]],
    ["cookie", "cookie", true, ["color=blue", "color=blue; color=black; color=brown", "R=100; G=200; B=150"]],
  ])("%s, %s, explode: %s", async (location, style, explode, texts) => {
    const parameter = { in: location, style, explode };
    for (const [index, text] of texts.entries()) {
      if (text === null) continue;
      const contract = contractFor(parameter, VALUES[index]);
      expect(await textSent(written(contract, location, VALUES[index]), location)).toBe(text);
      expect(await wrongPlaces(byHand(contract, location, text))).toEqual([]);
      expect(await wrongPlaces(byHand(contractFor(parameter, OTHERS[index]), location, text))).not.toEqual([]);
    }
  });

  test.each([
    ["path", "matrix", ";color"],
    ["query", "form", "color="],
  ])("an empty string in the %s, as %s", async (location, style, text) => {
    const run = written(contractFor({ in: location, style }, ""), location, "");
    expect(await textSent(run, location)).toBe(text);
    await run.expect(200);
  });

  test.each([
    ["query", undefined, "color=1,2"],
    ["query", "csv", "color=1,2"],
    ["query", "ssv", "color=1%202"],
    ["query", "tsv", "color=1%092"],
    ["query", "pipes", "color=1%7C2"],
    ["query", "multi", "color=1&color=2"],
    ["path", "pipes", "1%7C2"],
    ["header", "ssv", "1 2"],
  ])("Swagger's %s parameter with the collectionFormat %s", async (location, collectionFormat, text) => {
    const list = { type: "array", items: { type: "integer" }, minItems: 2, collectionFormat };
    const parameters = [{ name: "color", in: location, ...list }];
    const contract = swaggerContractOf(location === "path" ? "/paint/{color}" : "/paint", { parameters });
    expect(await textSent(written(contract, location, [1, 2]), location)).toBe(text);
    expect(await wrongPlaces(byHand(contract, location, text))).toEqual([]);
    expect(await wrongPlaces(written(contract, location, [1, "x"]))).toEqual([`${location}.color.1`]);
  });

  test("Swagger's arrays nest, each with its own delimiter", async () => {
    const row = { type: "array", items: { type: "integer" }, minItems: 2 };
    const parameters = [{ name: "color", in: "query", type: "array", collectionFormat: "pipes", items: row }];
    const run = written(swaggerContractOf("/paint", { parameters }), "query", [
      [1, 2],
      [3, 4],
    ]);
    expect(decodeURIComponent(await textSent(run, "query"))).toBe("color=1,2|3,4");
    await run.expect(200);
  });
});

describe("what contract.request writes is read back as the same value", () => {
  const ANY = [..."aZ09 ,.;=&+%|[]{}/?#\\\"'\t\né😀", "%41"];
  /** Where nothing is encoded, the specification has no way to write a delimiter as data. */
  const without = (barred) => ANY.filter((unit) => !barred.includes(unit));
  const IN_HEADER = without([..." ,=\t\n😀"]);

  function valuesOf(units, keyUnits = units) {
    const textOf = (from) => fc.string({ unit: fc.constantFrom(...from), minLength: 1, maxLength: 4 });
    const number = fc.oneof(fc.integer(), fc.constantFrom(1.5, -0.25, 1e-7));
    const scalar = fc.oneof(textOf(units), number, fc.boolean());
    const object = fc.dictionary(textOf(keyUnits), scalar, { minKeys: 1, maxKeys: 3, noNullPrototype: true });
    return fc.oneof(scalar, fc.array(scalar, { minLength: 1, maxLength: 3 }), object);
  }

  // In a path, dots alone would lead to another resource.
  const inPath = valuesOf(ANY).filter((value) => !/^\.+$/.test(String(value)));
  const STYLES = [
    [{ in: "path", style: "simple" }, inPath],
    [{ in: "path", style: "label" }, inPath],
    [{ in: "path", style: "matrix" }, inPath],
    [{ in: "query", style: "form" }, valuesOf(ANY)],
    [{ in: "query", style: "form", allowReserved: true }, valuesOf(ANY)],
    [{ in: "query", style: "spaceDelimited" }, valuesOf(without(" "))],
    [{ in: "query", style: "pipeDelimited" }, valuesOf(without("|"))],
    [{ in: "query", style: "deepObject" }, valuesOf(ANY, without("[]"))],
    [{ in: "header", style: "simple" }, valuesOf(IN_HEADER)],
    [{ in: "cookie", style: "form" }, valuesOf(ANY)],
    [{ in: "cookie", style: "cookie" }, valuesOf(IN_HEADER.filter((unit) => unit !== ";"))],
  ].flatMap(([parameter, values]) => [false, true].map((explode) => [{ ...parameter, explode }, values]));

  const RUNS = { seed: 20, numRuns: 15 };

  test.each(STYLES)("%j", (parameter, values) =>
    fc.assert(
      fc.asyncProperty(values, async (value) => {
        await written(contractFor(parameter, value), parameter.in, value).expect(200);
      }),
      RUNS,
    ),
  );

  const IN_BODIES = ["application/x-www-form-urlencoded", "multipart/form-data"].flatMap((mediaType) =>
    [{}, { contentType: "application/json" }, { explode: false }, { explode: true }, { style: "deepObject" }].map(
      (encoding) => [mediaType, encoding],
    ),
  );

  test.each(IN_BODIES)("a field of %s with the encoding %j", (mediaType, encoding) =>
    fc.assert(
      fc.asyncProperty(valuesOf(without(","), without([..."[],\t\n\\"])), async (color) => {
        const content = { [mediaType]: { schema: exactly({ color }), encoding: { color: encoding } } };
        const contract = contractOf("/paint", { requestBody: { content } });
        await api.run(contract.request("it", { body: { color } })).expect(200);
      }),
      RUNS,
    ),
  );
});
