// For each built-in form: a use of it, a value that matches and one that does not. A test fails for a form that has no
// entry. The values also feed the property tests, so that generated patterns meet values that their forms accept.
const example = (text, matches, differs) => ({ text, matches, differs });
const words = (names, matches, differs) =>
  Object.fromEntries(names.split(" ").map((word) => [word, example(word, matches, differs)]));

export const FORM_EXAMPLES = {
  _: example("{ a: _ }", { a: 1 }, {}),
  absent: example("{ a: absent }", {}, { a: null }),
  ...words("None", null, 0),
  ...words("String string str char", "a", 1),
  ...words("bool boolean Boolean", true, "true"),
  ...words("number Number f32 f64", 1.5, "1.5"),
  ...words("u8 u16 u32 usize", 1, -1),
  ...words("i8 i16 i32 isize", -1, 1.5),
  ...words("u64 i64 u128 i128", 2n ** 60n, 1.5),
  ...words("Uuid", "123e4567-e89b-42d3-a456-426614174000", "123e4567"),
  ...words("DateTime", "2026-01-01T12:00:00Z", "2026-01-01"),
  ...words("NaiveDateTime", "2026-01-01 12:00:00", "2026-01-01T12:00:00Z"),
  ...words("HttpDate", "Thu, 01 Jan 2026 12:00:00 GMT", "Fri, 01 Jan 2026 12:00:00 GMT"),
  ...words("IsoDate", "2026-01-01", "2026-02-30"),
  ...words("Email", "ada@example.com", "ada"),
  ...words("Url", "https://example.com/a?b=1", "/a"),
  Some: example("Some(x @ u8)", 1, null),
  Ok: example("Ok(x @ u8)", { Ok: 1 }, { Err: 1 }),
  Err: example("Err(x @ u8)", { Err: 1 }, { Ok: 1 }),
  Vec: example("Vec<x @ u8>", [1], ["a"]),
  HashMap: example("HashMap<k @ _, x @ u8>", { a: 1 }, { a: "a" }),
  Option: example("Option<x @ u8>", null, "a"),
  each: example("each(x @ u8)", [1, 2], []),
  contains: example("contains(x @ u8)", ["a", 1], ["a"]),
  unordered: example("unordered(x @ u8, String)", ["a", 1], ["a", 1, 2]),
  approx: example("approx(19.9)", 19.900000001, 19.91),
  sorted: example(
    'sorted("-created_at")',
    [{ created_at: 2 }, { created_at: 1 }],
    [{ created_at: 1 }, { created_at: 2 }],
  ),
  unique: example('unique("id")', [{ id: 1 }, { id: 2 }], [{ id: 1 }, { id: 1 }]),
  len: example("len(x @ 1..)", "a", []),
  json: example("json({ a: x @ u8 })", '{"a":1}', '{"a":"1"}'),
  numeric: example("numeric(x @ 1..)", "2", "0"),
  base64: example("base64(x @ !absent)", "YQ==", "Y"),
  jwt: example("jwt({ a: x @ u8 })", "e30.eyJhIjoxfQ.", "e30.e30."),
  seconds_ago: example("seconds_ago(60..)", "2020-01-01T00:00:00Z", "2999-01-01T00:00:00Z"),
  lines: example("lines([x @ _, rest @ ..])", "a\nb\n", ""),
  form: example("form({ a: x @ _ })", "a=1&a=2", "b=1"),
  url: example("url({ origin: x @ _, query: { b: y @ _ }, .. })", "/a?b=1", "/a"),
};
