// The tests that every runner runs. The matrix puts each runner's own imports and `test` above this text.
const token = process.env.SUITE_TOKEN;

async function withService(use) {
  const served = await Context.serve((request, response) => {
    if (request.url === "/silent") return;
    response.writeHead(201, { "content-type": "application/json", "set-cookie": `session=${token}` });
    response.end(`{"id":9007199254740993,"name":"Hopper","access_token":"${token}"}`);
  });
  try {
    await use(served.withBearer(token).withCookies());
  } finally {
    await served.close();
  }
}

test("a passing case", () =>
  withService(async (api) => {
    const { id } = await api.post("users", { password: token }).expect(201, match`User { id @ u64, .. }`);
    await api.get(path`users/${id}`).expect(201, match`${Object} & { id: ${id}, name: String, .. }`);
    const { error } = await api.withTimeout(20).get("silent").ensure(200);
    match`${RequestError} & { code: "TIMEOUT", .. }`(error);
  }));

test("a failing case", () =>
  withService(async (api) => {
    const surname = ["Love", "lace"].join("");
    await api.post("users", { password: token }).expect(201, match`User { name: ${surname}, .. }`); // fails here
  }));
