// One table for the run time, the types and the lint rule. Model-written.
// A row is a pattern, a value that matches, its record's type, and the rule's type for the tag where that differs.
import { Money } from "./fixtures.ts";

const UUID = "123e4567-e89b-42d3-a456-426614174000";
const NOON = "2026-01-01T12:00:00Z";
const BIG = 2n ** 60n;
const OPEN = "[key: string]: unknown";

const user = {
  id: UUID,
  born: NOON,
  role: "admin",
  address: { city: "Oslo", floor: 3 },
  tags: [{ label: "a" }],
  point: [1, "a"],
  scores: { a: 1 },
  meta: 1,
  boss: "Ada",
  extra: 1,
};

const values = [
  [
    '[a @ starts_with("a"), b @ ends_with("a"), c @ !includes("b"), d @ sorted_numeric(), e @ like({ f @ u8 })]',
    ["a", "a", "a", [], { f: 1, g: 2 }],
    "{ a: string; b: string; c: string; d: unknown[]; e: { [key: string]: unknown; f: number }; f: number }",
  ],
  [
    "multipart([{ name, filename, headers: { etag }, body }])",
    "--b\r\netag: 1\r\n\r\na\r\n--b--",
    "{ name: string | null; filename: string | null; etag: string; body: unknown }",
  ],
  [
    '[a @ approx(1), b @ sorted(), c @ unique("id"), d @ NaiveDateTime, e @ HttpDate]',
    [1, [], [], "2026-01-01 12:00:00", "Thu, 01 Jan 2026 12:00:00 GMT"],
    "{ a: number | bigint; b: unknown[]; c: unknown[]; d: string; e: string }",
  ],
  [
    "[json(a), numeric(b), numeric(c @ u8), base64(d @ String), jwt(e, { alg }), seconds_ago(f)]",
    ["1", "1", "1", "YQ", "eyJhbGciOiJub25lIn0.e30.", NOON],
    "{ a: unknown; b: number | bigint; c: number; d: string; e: Record<string, unknown>; alg: unknown; f: number }",
  ],
  [
    '[xpath("//a", [a, ..]), xpath("count(//a)", b @ u32), xpath("//a", c), css("a", [{ text, attributes }]), css("a", d)]',
    ["<a/>", "<a/>", "<a/>", "<a>", "<a>"],
    "{ a: string; b: number; c: string[] | string | number | boolean; text: string; attributes: Record<string, string>; d: { text: string; attributes: Record<string, string> }[] }",
  ],
  [
    "[lines([a, b @ ..]), lines(each(c)), form({ d, e?, f @ String }), url({ origin, path, query: { g }, .. })]",
    ["a", "a", "d=1&f=1", "/?g=1"],
    "{ a: string; b: string[]; c: string[]; d: string | string[]; e: string | string[] | undefined; f: string; origin: string | null; path: string; g: string | string[] }",
  ],
  [
    '[a @ != "", b @ != 0, c @ != true, d @ != u8::MAX, e @ !!= 1]',
    ["x", 1, false, 1, 1],
    "{ a: string; b: number | bigint; c: boolean; d: number | bigint; e: number | bigint }",
  ],
  ["_", 1, "{}"],
  ["x", 1, "{ x: unknown }"],
  ["x @ _", 1, "{ x: unknown }"],
  ["[a @ true, b @ false, c @ null]", [true, false, null], "{ a: true; b: false; c: null }"],
  ["[a @ 7, b @ -3, c @ 1_000, d @ 2.5, e @ 42u8]", [7, -3, 1000, 2.5, 42], "{ a: 7; b: -3; c: 1000; d: 2.5; e: 42 }"],
  ["[a @ 1., b @ - 2, c @ 1f64]", [1, -2, 1], "{ a: 1; b: -2; c: 1 }"],
  [
    "[a @ 0xff, b @ 0o7, c @ 0b1, d @ 2.5e3, e @ 1E-2, f @ 1e+2, g @ 0x1f32]",
    [255, 7, 1, 2500, 0.01, 100, 0x1f32],
    "{ a: number; b: number; c: number; d: number; e: number; f: number; g: number }",
    "{ a: 255; b: 7; c: 1; d: 2500; e: 0.01; f: 100; g: 7986 }",
  ],
  [
    "[a @ 1152921504606846976, b @ 1e20, c @ 0x1000000000000000]",
    [BIG, 10n ** 20n, BIG],
    "{ a: number | bigint; b: number | bigint; c: number | bigint }",
  ],
  [`[a @ "x", b @ 'y', c @ ""]`, ["x", "y", ""], '{ a: "x"; b: "y"; c: "" }'],
  [String.raw`[a @ "q\"\\", b @ 'it\'s\n']`, ['q"\\', "it's\n"], String.raw`{ a: "q\"\\"; b: "it's\n" }`],
  [String.raw`a @ "\u{e9}\x41\u0042"`, "éAB", "{ a: string }", '{ a: "éAB" }'],
  [String.raw`[a @ r"c:\d", b @ r#"a"b"#]`, ["c:\\d", 'a"b'], String.raw`{ a: "c:\\d"; b: "a\"b" }`],
  [`[a @ b'a', b @ b"ab", br"c"]`, [97, [97, 98], [99]], "{ a: number; b: number[] }", "{ a: 97; b: [97, 98] }"],
  ['["x @ y, }", "// z", "/*", "$no", a]', ["x @ y, }", "// z", "/*", "$no", 1], "{ a: unknown }"],
  ["[a @ 1..5, b @ 1..=5, c @ -0.5..0.5]", [1, 5, 0], "{ a: number; b: number; c: number }"],
  [
    "(a @ 1.., b @ ..5, c @ ..=5, d @ 0..=u64::MAX)",
    [BIG, -BIG, 1, BIG],
    "{ a: number | bigint; b: number | bigint; c: number | bigint; d: number | bigint }",
  ],
  [`(a @ 'a'..='z', b @ "2020".."2021", c @ "a"..)`, ["q", "2020-1", "b"], "{ a: string; b: string; c: string }"],
  [
    "[a @ u8::MAX, b @ i64::MIN, c @ char::MAX, d @ f64::EPSILON]",
    [255, -(2n ** 63n), "\u{10ffff}", Number.EPSILON],
    "{ a: number; b: number | bigint; c: string; d: number }",
    `{ a: 255; b: number | bigint; c: "\u{10ffff}"; d: ${Number.EPSILON} }`,
  ],
  ["(a @ StatusCode::NOT_FOUND, b @ StatusCode::OK..StatusCode::FOUND)", [404, 201], "{ a: 404; b: number }"],
];

const regexes = [
  [String.raw`all @ /^u-(?<n>\d+)$/i`, "U-1", "{ all: string; n: string }"],
  [
    "/(?<a>x)?(?<b>y)*(?<c>z){0,2}(?<d>w)+/",
    "w",
    "{ a: string | undefined; b: string | undefined; c: string | undefined; d: string }",
  ],
  ["/(?<a>x)|(?<b>y)/", "y", "{ a: string | undefined; b: string | undefined }"],
  [
    "/(?<a>x|(?<b>y))(?:(?<c>z))?(?<d>(?<e>w))/",
    "xw",
    "{ a: string; b: string | undefined; c: string | undefined; d: string; e: string }",
  ],
  ["/(?!(?<a>x))(?=(?<b>y))(?<!(?<c>z))(?<=^)/", "y", "{ a: string | undefined; b: string; c: string | undefined }"],
  [String.raw`/[(?<no>|/\]]\(?<not>\/(?<a>.)\|/`, "|<not>/a|", "{ a: string }"],
];

const types = [
  ["[a @ String, b @ string, c @ str, d @ char]", ["", "", "", "x"], "{ a: string; b: string; c: string; d: string }"],
  ["[a @ bool, b @ boolean, c @ Boolean]", [true, true, false], "{ a: boolean; b: boolean; c: boolean }"],
  ...["number", "Number", "f32", "f64", "u8", "u16", "u32", "i8", "i16", "i32"].map((name) => [
    `x @ ${name}`,
    1,
    "{ x: number }",
  ]),
  ...["u64", "u128", "usize", "i64", "i128", "isize"].map((name) => [`x @ ${name}`, BIG, "{ x: number | bigint }"]),
  [
    "[a @ Uuid, b @ DateTime, c @ IsoDate, d @ Email, e @ Url]",
    [UUID, NOON, "2026-01-01", "a@b.co", "https://a.b"],
    "{ a: string; b: string; c: string; d: string; e: string }",
  ],
  ["x @ ::std::string::String", "", "{ x: string }"],
];

const logic = [
  [
    "[ref a, mut b @ u8, ref mut c, &d, &mut e]",
    [1, 2, 3, 4, 5],
    "{ a: unknown; b: number; c: unknown; d: unknown; e: unknown }",
  ],
  [
    "[ref, mut, r#type, r#u8, as @ bool]",
    [1, 2, 3, 4, true],
    "{ ref: unknown; mut: unknown; type: unknown; u8: unknown; as: boolean }",
  ],
  [
    "[größe @ u8, 名前, _x, radius, body]",
    [1, 2, 3, 4, 5],
    "{ größe: number; 名前: unknown; _x: unknown; radius: unknown; body: unknown }",
  ],
  [
    "{ __proto__ @ u8, constructor @ u8 }",
    JSON.parse('{"__proto__":1,"constructor":1}'),
    "{ __proto__: number; constructor: number }",
  ],
  ['[a, // b, "\n /* c /* d */ e */ f, /**/]', [1, 2], "{ a: unknown; f: unknown }"],
  [
    "[x as u8, y as Vec<String>, z as Option<bool>]",
    [1, [], null],
    "{ x: number; y: string[]; z: boolean | null | undefined }",
  ],
  ["all as Vec<{ id @ u8 }>", [{ id: 1 }], "{ all: { id: number }[]; id: number[] }"],
  ['x @ (| "a" | "b" | 1)', 1, '{ x: "a" | "b" | 1 }'],
  ["x @ 1 | x @ String", "a", "{ x: 1 | string }"],
  ["[a @ u8, b] | { b @ bool, a @ String }", [1, 2], "{ a: number | string; b: unknown }"],
  ["x @ (u8 & 1..)", 1, "{ x: number }"],
  ["x & y @ (String | u8) & len(1)", "a", "{ x: string; y: string }"],
  ["x @ (len(1..) & Vec<u8>)", [1], "{ x: number[] }"],
  ["x @ ({ a: u8, .. } & { b: bool, .. })", { a: 1, b: true }, `{ x: { ${OPEN}; a: number; b: boolean } }`],
  [
    '[a @ !"admin", b @ !/x/, c @ !1..5, d @ !contains(1), e @ !len(0)]',
    [1, "a", BIG, [], "a"],
    "{ a: unknown; b: string; c: number | bigint; d: unknown[]; e: string | unknown[] }",
  ],
  ['x @ (String & !"")', "a", "{ x: string }"],
  ["n @ 1.. if $always", 1, "{ n: number | bigint }"],
];

const arrays = [
  ["[first @ u8, .., last @ String]", [1, 2, "a"], "{ first: number; last: string }"],
  ["[head, tail @ ..]", [1, 2], "{ head: unknown; tail: unknown[] }"],
  ["all @ [u8, .., String,]", [1, "a"], "{ all: [number, ...unknown[], string] }"],
  [
    "[a @ (u8, bool), b @ (u8,), c @ (u8), d @ (..), e @ []]",
    [[1, true], [1], 1, [], []],
    "{ a: [number, boolean]; b: [number]; c: number; d: unknown[]; e: [] }",
  ],
  ["[(a @ 2..), (rest @ ..)]", [2, []], "{ a: number | bigint; rest: unknown[] }"],
  ["all @ Vec<x @ u8>", [1], "{ all: number[]; x: number[] }"],
  ["each({ id @ u8, tags: Vec<tag @ String> })", [{ id: 1, tags: ["a"] }], "{ id: number[]; tag: string[][] }"],
  ["Vec<x @ 1 | x @ 2>", [1, 2], "{ x: (1 | 2)[] }"],
  ["Vec<{ a? @ u8 }>", [{}], "{ a: (number | undefined)[] }"],
  ["all @ contains(a @ u8, { b })", [{ b: 1 }, 1, 2], "{ all: unknown[]; a: number; b: unknown }"],
  ["all @ unordered(a @ u8, String)", ["", 1], "{ all: (number | string)[]; a: number }"],
  ["all @ len(n)", "ab", "{ all: string | unknown[]; n: number }"],
  ["len(n @ 1..)", [1], "{ n: number }"],
];

const objects = [
  ["User < id @ Uuid, tags: [first @ String, ..], .. >", { id: UUID, tags: ["a"] }, "{ id: string; first: string }"],
  ["A<b: B<c, ..>>", { b: { c: 1 } }, "{ c: unknown }"],
  [
    "models::User { email, number, Name, ref mut x, }",
    { email: 1, number: 1, Name: 1, x: 1 },
    "{ email: unknown; number: unknown; Name: unknown; x: unknown }",
  ],
  ['{ role @ "a" | "b", n as u8 }', { role: "a", n: 1 }, '{ role: "a" | "b"; n: number }'],
  [
    'all @ { "content-type": a @ String, r#type: b, 200: c @ u8, if: true }',
    { "content-type": "", type: 1, 200: 1, if: true },
    '{ all: { "content-type": string; type: unknown; "200": number; if: true }; a: string; b: unknown; c: number }',
  ],
  [
    "{ a?, b? @ u8, c?: [d @ String], e? as bool }",
    {},
    "{ a: unknown; b: number | undefined; d: string | undefined; e: boolean | undefined }",
  ],
  ["{ a?: Vec<x @ u8> }", {}, "{ x: number[] | undefined }"],
  ["{ a, rest @ .., }", { a: 1, b: 2 }, "{ a: unknown; rest: Record<string, unknown> }"],
  [
    "x @ { a: u8, b?: String, c: Option<bool>, .. }",
    { a: 1, z: 1 },
    `{ x: { ${OPEN}; a: number; b?: string; c?: boolean | null | undefined } }`,
  ],
  [
    "[a @ {}, b @ < .. >]",
    [{}, { a: 1 }],
    "{ a: {}; b: Record<string, unknown> }",
    "{ a: Record<string, never>; b: Record<string, unknown> }",
  ],
  ["all @ HashMap<k, v @ bool>", { a: true }, "{ all: Record<string, boolean>; k: string[]; v: boolean[] }"],
  [
    "[HashMap<a @ u32, _>, HashMap<b @ Uuid, _>, HashMap<c @ !1, _>]",
    [{ 1: 1 }, {}, { 2: 1, a: 1 }],
    "{ a: number[]; b: string[]; c: (string | number | bigint)[] }",
  ],
];

const enums = [
  [
    "{ a @ None, b @ (), c @ absent, d @ Option::None }",
    { a: null },
    "{ a: null | undefined; b: null | undefined; c: undefined; d: null | undefined }",
  ],
  ["all @ Option<n @ u8>", null, "{ all: number | null | undefined; n: number | undefined }"],
  [
    "[a @ Some(b @ u8), Some(c), Some(..), Some(d @ bool, ..)]",
    [1, 2, 3, true],
    "{ a: number; b: number; c: unknown; d: boolean }",
  ],
  [
    "[a @ Ok(b @ u8), Result::Err(c @ String)]",
    [{ Ok: 1 }, { Err: "" }],
    "{ a: { Ok: number }; b: number; c: string }",
  ],
  ["x @ (E::A | E::B)", "B", '{ x: "A" | "B" }'],
  [
    "[a @ E::New(b @ u8), c @ E::Pair(u8, ..), d @ E::Any(..), e @ E::Rec { f @ bool }, E::All(g @ ..)]",
    [{ New: 1 }, { Pair: [1] }, { Any: 1 }, { Rec: { f: true } }, { All: [] }],
    "{ a: { New: number }; b: number; c: { Pair: [number, ...unknown[]] }; d: { Any: unknown }; e: { Rec: { f: boolean } }; f: boolean; g: unknown[] }",
  ],
];

/** The rule sees no types, so what a hole or a declared name would tell is `unknown` to it. */
function unknowns(names) {
  return `{ ${names.replace(/\w+\??/g, "$&: unknown;").slice(0, -1)} }`;
}

const holes = [
  [
    "[a @ $seven, b @ $text, c @ $count, d @ $big, e @ $mystery, f @ $untyped]",
    [7, "a", 7, 7, 7, 7],
    "{ a: 7; b: string; c: number; d: number | bigint; e: unknown; f: unknown }",
    unknowns("a b c d e f"),
  ],
  [
    "[a @ $day, b @ $regex, c @ $bytes]",
    ["2026-01-01T00:00:00Z", "a", new Uint8Array([1])],
    "{ a: string | Date; b: string; c: ArrayBufferView | ArrayBuffer }",
    unknowns("a b c"),
  ],
  ["x @ $object", { a: 1, list: ["a"] }, "{ x: { a: number; list: string[] } }", unknowns("x")],
  [
    "[a @ $S, b @ $N, c @ $B, d @ $Big, e @ $A, f @ $O, g @ $D, h as $Money]",
    ["", 1, true, 1n, [], {}, new Date(0), new Money()],
    "{ a: string; b: number; c: boolean; d: bigint; e: unknown[]; f: Record<string, unknown>; g: Date; h: Money }",
    unknowns("a b c d e f g h"),
  ],
  [
    "[a @ $isSmall, b @ $isYes, c @ $isArray, d @ $asymmetric, e as $anything]",
    [1, "yes", [], 1, 1],
    '{ a: unknown; b: "yes"; c: unknown[]; d: unknown; e: unknown }',
    unknowns("a b c d e"),
  ],
  ["[a @ $toDate, b as $toDate]", [NOON, NOON], "{ a: string; b: Date }", unknowns("a b")],
  [
    "[a as Vec<Option<$toDate>>, b as HashMap<String, $toDate>]",
    [[NOON, null], { a: NOON }],
    "{ a: (Date | null | undefined)[]; b: Record<string, Date> }",
    "{ a: unknown[]; b: Record<string, unknown> }",
  ],
  [
    "$Address { city, zip?, floor }",
    { city: "", floor: 1 },
    "{ city: string; zip: number | undefined; floor: unknown }",
    unknowns("city zip floor"),
  ],
  ["{ id @ u8, home: $place }", { id: 1, home: { city: "" } }, "{ id: number; city: string }", "{ id: number }"],
  ["Vec<Option<$place>>", [null], "{ city: (string | undefined)[] }", "{}"],
  ["$nested", { home: { city: "" }, pair: [1, 2] }, "{ city: string; zip: number }", "{}"],
  [
    "[a as $place, $place { zip @ u8, .. }, b as Vec<$place>]",
    [{ city: "" }, { city: "", zip: 1 }, []],
    "{ a: unknown; zip: number; b: unknown[] }",
  ],
  ["$place | [city @ u8]", { city: "" }, "{ city: string | number }", unknowns("city")],
  ["Vec<[$tag, n @ u8]>", [[{ town: 1 }, 1]], `{ ${OPEN}; n: number[] }`, "{ n: number[] }"],
  [
    "(a @ $seven..=9, b @ $day.., c @ $text..)",
    [8, NOON, "b"],
    "{ a: number; b: string | Date; c: string }",
    unknowns("a b c"),
  ],
  ["all @ { $key: x @ u8 }", { k: 1 }, "{ all: Record<string, unknown>; x: number }"],
];

const declared = [
  [
    "User { id, born, role, extra, meta, .. }",
    user,
    "{ id: string; born: Date; role: Role.Admin | Role.Guest; extra: unknown; meta: unknown }",
    unknowns("id born role extra meta"),
  ],
  [
    "User { address: { city, zip?, floor }, tags: [{ label }, others @ ..], .. }",
    user,
    "{ city: string; zip: number | undefined; floor: unknown; label: string; others: { label: string }[] }",
    "{ city: unknown; zip: unknown; floor: unknown; label: unknown; others: unknown[] }",
  ],
  [
    "User { address @ { floor: u8, .. }, .. }",
    user,
    "{ address: { city: string; zip?: number | undefined } }",
    "{ address: Record<string, unknown> }",
  ],
  [
    "User { tags: Vec<{ label }>, point: (x @ _, y @ _), scores: HashMap<k @ _, v @ _>, .. }",
    user,
    "{ label: string[]; x: number; y: string; k: string[]; v: number[] }",
    "{ label: unknown[]; x: unknown; y: unknown; k: string[]; v: unknown[] }",
  ],
  [
    "User { nick, boss: Some(name @ _), extra @ u8, .. }",
    { ...user, nick: "" },
    "{ nick: string; name: string; extra: number }",
    "{ nick: unknown; name: unknown; extra: number }",
  ],
  [
    'User { nick @ Option<String>, role @ "admin", scores: { a, b? }, .. }',
    user,
    "{ nick: string | undefined; role: Role.Admin; a: number; b: number | undefined }",
    '{ nick: string | null | undefined; role: "admin"; a: unknown; b: unknown }',
  ],
  [
    "User { address: { floor, rest @ .. }, .. }",
    user,
    `{ floor: unknown; rest: { ${OPEN}; city: string; zip?: number | undefined } }`,
    "{ floor: unknown; rest: Record<string, unknown> }",
  ],
  ["Cleared { note? }", { note: null }, "{ note: string | undefined }", unknowns("note")],
  ["Pet { name, age }", { name: "", age: "1" }, "{ name: string; age: number }", unknowns("name age")],
  [
    "Book < title, pages, isbn? >",
    { title: "", pages: "1" },
    "{ title: string; pages: number; isbn: string | undefined }",
    unknowns("title pages isbn"),
  ],
  [
    "[a @ Pet, b as Pet, c @ Pet { .. }]",
    Array(3).fill({ name: "", age: "1" }),
    "{ a: { name: string; age: string }; b: { name: string; age: number }; c: { name: string; age: string } }",
    unknowns("a b c"),
  ],
  [
    'Action { type: "renamed", id, name }',
    { type: "renamed", id: "", name: "" },
    "{ id: string; name: string }",
    unknowns("id name"),
  ],
  [
    "Action { id, name?, .. }",
    { type: "user_created", id: 1 },
    "{ id: number | string; name: unknown }",
    unknowns("id name"),
  ],
  ["Action(Event::UserCreated { id })", { type: "user_created", id: 1 }, "{ id: number }", unknowns("id")],
  ["[Meters(m @ _), Point(x @ _, y @ _)]", ["1", [1, ""]], "{ m: number; x: number; y: string }", unknowns("m x y")],
  ["[a @ DateTime, b as DateTime]", [NOON, NOON], "{ a: string; b: Date }", "{ a: string; b: unknown }"],
  [
    "[a @ Id, Ref { id }, b @ Pair]",
    [UUID, { id: 1 }, [UUID, { id: 1 }]],
    `{ a: string; id: number; b: [string, { ${OPEN}; id: number }] }`,
    unknowns("a id b"),
  ],
  [
    "Comment { replies: [{ id, replies }] , .. }",
    { id: 1, replies: [{ id: 2, replies: [] }] },
    "{ id: number; replies: unknown[] }",
    unknowns("id replies"),
  ],
  ["x @ Tree", [[1]], "{ x: number | (number | unknown[])[] }", unknowns("x")],
  ["Alias { age, .. }", { name: "", age: "1" }, "{ age: string }", unknowns("age")],
  ["[Place, Comment]", [{ city: "" }, { id: 1, replies: [] }], "{}"],
  [
    "{ a: positive, b @ positive, c: other }",
    { a: 1, b: 1, c: 1 },
    "{ b: number; other: unknown }",
    "{ b: unknown; positive?: unknown; other?: unknown }",
  ],
  [
    "[a @ Role, b @ Role::Admin, c @ Level, d @ Level::High]",
    ["guest", "admin", 0, 1],
    "{ a: Role.Admin | Role.Guest; b: Role.Admin; c: Level.Low | Level.High; d: Level.High }",
    unknowns("a b c d"),
  ],
  [
    "[a @ Limits::MIN..=Limits::MAX, b @ Limits::NAME, c @ 0..LIMIT]",
    [1, "x", 1],
    '{ a: number; b: "x"; c: number }',
    unknowns("a b c"),
  ],
  [
    "[a @ Outer::A, b @ Outer::B(u8), c @ Shout::NotFound]",
    ["A", { B: 1 }, "NOT-FOUND"],
    '{ a: "A"; b: { B: number }; c: "NOT-FOUND" }',
    unknowns("a b c"),
  ],
  [
    "[a @ Event::Gone, b @ Event::UserCreated { id @ u8 }, Event::New({ n @ bool }), Event::Any(rest @ _)]",
    [{ type: "gone" }, { type: "user_created", id: 1 }, { type: "new", n: true }, { type: "any" }],
    '{ a: { type: "gone" }; b: { type: "user_created"; id: number }; id: number; n: boolean; rest: Record<string, unknown> }',
    "{ a: unknown; b: unknown; id: number; n: boolean; rest: unknown }",
  ],
  [
    "x @ (Adjacent::A | Adjacent::C(u8, bool))",
    { t: "A" },
    '{ x: { t: "A" } | { t: "C"; c: [number, boolean] } }',
    unknowns("x"),
  ],
  ["[a @ Bare::A, b @ Bare::B(u8)]", [null, 1], "{ a: null; b: number }", unknowns("a b")],
];

function rowsOf(matcher, rows) {
  return rows.map(([text, value, type, tagType = type]) => ({ matcher, text, value, type, tagType }));
}

/** `matcher` is the `match` to use: the plain one, or the fixtures' `declared`. */
export const TABLE = [
  ...rowsOf("match", [...values, ...regexes, ...types, ...logic, ...arrays, ...objects, ...enums, ...holes]),
  ...rowsOf("declared", declared),
];
