// For runners with `expect` and fake timers. The matrix puts their imports, and `timers`, above this text.
expect.extend(matchers);

test("toMatchPattern", () => {
  expect({ id: 1 }).toMatchPattern(match`{ id: ${Number} }`);
  expect({ id: 1 }).not.toMatchPattern(match`{ id: 2 }`);
  expect(() => expect({ id: 1 }).toMatchPattern(match`{ id: 2 }`)).toThrow("$.id: expected 2, got 1");
  expect(() => expect({ id: 1 }).not.toMatchPattern(match`{ id }`)).toThrow("was expected not to");
  expect(() => expect({ id: 1 }).not.toMatchPattern({ id: 2 })).toThrow("needs a pattern");
});

test("xpath and css load their libraries", () => {
  expect('<a xmlns="urn:a"><b id="1"/><b id="2"/></a>').toMatchPattern(match`xpath("//b/@id", ["1", "2"])`);
  expect("<p>a<p id=b>&eacute;").toMatchPattern(match`css("p:nth-child(2)", [{ text: "é", attributes: { id: "b" } }])`);
});

test("requests, timeouts and polling under fake timers", async () => {
  timers?.useFakeTimers();
  let count = 0;
  const api = await Context.serve((request, response) => {
    if (request.url !== "/silent") response.end(JSON.stringify({ count: ++count }));
  });
  try {
    await api.get("a").expect(200, match`{ count: 1 }`);
    await api.post("a", { on: "a reused socket" }).expect(200, match`{ count: 2 }`);
    await api.poll("a", { interval: 5 }).expect(200, match`{ count: 5 }`);
    const timedOut = await api.withTimeout(30).get("silent").ensure(200);
    const gaveUp = await api.poll("a", { interval: 5, timeout: 100 }).ensure(404);
    expect([timedOut.error.code, gaveUp.error.name]).toEqual(["TIMEOUT", "MatchError"]);
  } finally {
    await api.close();
    timers?.useRealTimers();
  }
});
