// One process of the start-up benchmark: it gets a user's id in the named way, and exits with it.
const [name, baseUrl] = process.argv.slice(2);

const WAYS = {
  async restest() {
    const { Context, match } = await import("restest");
    return (await new Context(baseUrl).get("user").expect(200, match`{ id, name: "Ada", .. }`)).id;
  },
  async "restest, patterns only"() {
    const { match } = await import("restest");
    return match`{ id, name: "Ada", .. }`({ id: 7, name: "Ada" }).id;
  },
  async supertest() {
    const { default: supertest } = await import("supertest");
    return (
      await supertest(baseUrl)
        .get("/user")
        .expect(200)
        .expect(/"name":"Ada"/)
    ).body.id;
  },
  async PactumJS() {
    const { default: pactum } = await import("pactum");
    return pactum.spec().get(`${baseUrl}/user`).expectStatus(200).expectJsonLike({ name: "Ada" }).returns("id");
  },
  "Node alone": () => 7,
};

process.exitCode = await WAYS[name]();
