// The pages and the selectors for compare-with-chromium.js.
import fc from "fast-check";

const ARTICLE = `<html lang="en-GB"><head><title>Shop</title><link rel="Stylesheet" href="a.css"></head><body>
  <main id="Main" class="page Wide"><h1 title="Thé">Tea</h1><p class="note  first">One <b>two</b></p><!-- c -->
  <p class="note&nbsp;odd" data-x="">Two</p><p></p><p> </p><p><!-- c --></p><div><div><p><span>deep</span></p></div><span></span></div>
  <ul><li class="a"><a href="/login" target="_BLANK" rel="next nofollow">In</a><li class="b"><a name="x">Top</a><li class="a b">
    <ul><li lang="de"><span>1</span><li data-x="a-b"><b>2</b><span>3</span></ul><li id="1a" class="md:w-1/2 É">4</ul>
  <table><tr><th scope="COL">a<td>b<tr><td>c<td><span>d</span></table>
  <map><area href="/a"><area></map><template><p>hidden</p></template><noscript><p>plain</p></noscript>
  <my-card constructor="1" x:y="1"><h2>a</h2><p>b</p><h2>c</h2><span>d</span><p>e</p></my-card></main></body></html>`;

export const PAGES = {
  article: `<!doctype html>${ARTICLE}`,
  "article without a doctype": ARTICLE,
  form: `<!doctype html><form id="f"><label>a</label><input required><label>b</label><input name="a[b]" value="1">
    <input type="hidden" required><input type="range" required><input type="submit" required><input type="CHECKBOX" checked required>
    <input type="text" checked><input type="color" required><input type="file" required><input type="odd" required>
    <textarea required></textarea><textarea disabled></textarea><button required>c</button><output></output><div disabled required></div>
    <fieldset disabled><p></p><legend><input><fieldset><button></button></fieldset></legend><legend><input></legend><button>d</button>
      <div><legend><input></legend></div><fieldset><legend><input></legend><select><option>a</select></fieldset><a href="/">e</a></fieldset>
    <fieldset><legend><input></legend><fieldset disabled><legend><input></legend><input></fieldset></fieldset>
    <input type="radio" name="r" checked><input type="radio" name="r" checked><input type="radio" name="R" checked>
    <input type="radio" checked><input type="radio" checked><input type="radio" name="s" checked></form>
    <form><input type="radio" name="r" checked></form><input type="radio" name="r" checked><input type="radio" name="s" form="f" checked>
    <select required><option>a<option>b</select><select><option selected>a<option selected>b</select>
    <select multiple><option>a<option selected>b<option selected>c</select><select size="3"><option>a</select>
    <select><option disabled>a<optgroup disabled><option>b</optgroup><optgroup><option>c<option>d</optgroup></select>
    <select disabled><option>a<optgroup><option>b</optgroup></select><select><option>a<option disabled selected>b</select>
    <select multiple><option>a</select><select size="1"><option>a</select><datalist><option selected>a<option>b</datalist>`,
  drawing: `<!doctype html><div viewBox="1"><svg viewBox="0 0 1 1" xmlns="http://www.w3.org/2000/svg" xml:lang="en" class="Icon">
    <linearGradient gradientUnits="userSpaceOnUse"></linearGradient><clipPath></clipPath><a xlink:href="/a" target="_BLANK"></a>
    <a href="/b" type="X"></a><a></a><input disabled required></input><foreignObject><p><input disabled></p></foreignObject></svg>
    <math definitionURL="u"><mi>x</mi></math></div>`,
};

/** What `css` takes although a browser does not, each with a standard selector for the same elements. */
export const EXTENSIONS = new Map([
  ["a[href=/login]", 'a[href="/login"]'],
  ["[value=1]", '[value="1"]'],
  ["[data-x=a-b s]", '[data-x="a-b"]'],
  ["#1a", '[id="1a"]'],
  ["li[class!=a]", 'li:not([class="a"])'],
  [":header", "h1, h2, h3, h4, h5, h6"],
  [":matches(h1, h2)", "h1, h2"],
  ["h1:contains(Tea)", "h1"],
]);

/** Two spaces or a line end separate the selectors. */
const listed = (text) => text.trim().split(/\s{2,}/);

export const SELECTORS = [
  ...EXTENSIONS.keys(),
  ...listed(String.raw`
    *  p  P  html  head > *  tbody  my-card  MY-CARD  template p  noscript p  h1, p  p, p  *|*  *|p  |p  svg|a  p/**/.note
    .note  .NOTE  .Wide  .wide  .odd  .a.b  #Main  #main  main#Main.page  .É  .é  .md\:w-1\/2  #\31 a  .\61  .icon  .Icon
    [id=main]  [id=main i]  [class=a]  [class~=note]  [class~=NOTE]  [class~=""]  [class~="a b"]  [class~=odd]  [CLASS]
    [data-x]  [data-x=""]  [data-x^=""]  [data-x$=""]  [data-x*=""]  [data-x|=a]  [data-x|=""]  [lang|=EN]  [lang=DE]
    [title="THÉ" i]  [title="THé" i]  [title^=th I]  [rel=stylesheet]  [rel~=NEXT]  [target=_blank]  [scope=col]  [type=checkbox]
    [href^="/"]  [href$=".css"]  [href*=OGI]  [href*=OGI i]  [name="a[b]"]  [name=a\[b\]]  [ name = 'a[b]' ]  [constructor]
    [toString]  [x\:y]  [|href]  [*|href]  [type=x]  [href]  [xlink\:href]  [xmlns]  [xml\:lang]  [lang]
    svg[viewBox]  svg[viewbox]  svg[VIEWBOX]  [viewBox]  [viewBox="0 0 1 1"]  [gradientUnits^=user]  [definitionURL]
    linearGradient  lineargradient  clipPath  CLIPPATH  foreignObject > p  SVG  svg a  math mi  MI  svg > :first-of-type
    :root  :scope  :scope > body  :root > *  :empty  p:empty  :not(:empty)  :link  :any-link  :visited  :hover  :active
    :disabled  :enabled  :checked  :required  :optional  button:disabled  fieldset:disabled  option:disabled  option:checked
    :not(:enabled)  :not(:disabled)  input:not(:checked)  :DISABLED  select:has(:checked)  fieldset:has(> :enabled)
    :first-child  :last-child  :only-child  :first-of-type  :last-of-type  :only-of-type  html:nth-child(1)  :nth-child(n)
    :nth-child(odd)  :nth-child(EVEN)  :nth-child(2n + 1)  :nth-child(-n+2)  :nth-child(+3)  :nth-child(0)  :nth-child(-1)
    :nth-child(0n+2)  :nth-child(3n-1)  :nth-child( 2 )  :nth-child(-2n+5)  :nth-child(N)  :nth-last-child(2)  :nth-of-type(2)
    :nth-last-of-type(odd)  :nth-child(2 of .a)  :nth-child(2n 1)  :nth-child(+ 2)  :nth-child(2 n)  :nth-child()  :nth-child
    label:has(+ input:not([required]))  label:has(+ input:required)  label:has(+ :is([required]))  label:has(~ input:checked)
    div:has(div p)  div:has(> div > p)  div:has(:is(main p))  li:has(ul li)  li:has(li li)  li:has(+ li li)  li:has(~ li > a)
    ul:has(> li:not(.a))  p:has(b, span)  h2:has(+ p, + span)  :has(> :first-child:last-child)  li:not(:has(a))  :has(:scope)
    :has(:root)  :has(+ * + *)  :has(*)  div:has(div)  :has(:not(div *))  :has(:has(b))  :has(:is(:has(b)))  :has()  :has(>)
    :is(h1, h2) + p  :where(ul) > li  :not(p, li)  :not(ul li)  :not(:not(p))  :is(ul > li) li  :is()  :is(p, :nope)  :is(> p)
    :not()  :not(> p)  li li  ul>li>a  h2 ~ p  h2+p  h1 ~ * span  p + p + p  main   >   p  div div span  li ~ li ~ li
    ..note  p.  p#  . note  p. b  ##Main  p:  p::before  p:before  p:first-line  > p  p >  p > > b  p,  ,p  p || b  p < div
    p!  !p  p;  $p  p$b  p&b  &  @p  p{}  %p  /p  p/b  [a]p  .note*  **  [  [=a]  [a=]  [a b]  [a=b c]  [a==b]  ["a"]  p)  p(
    :nope  :root(a)  :hover(a)  :empty()  :disabled(a)  :host  :host(p)  :lang(en)  :dir(ltr)  :focus  :target  :default
    :read-only  :read-write  :valid  :invalid  :indeterminate  :placeholder-shown  :defined  :open  :contains  :constructor
  `),
];

export function randomSelectors(count, seed) {
  const name = fc.constantFrom(...listed("div  p  li  span  input  fieldset"), ...Array(14).fill("*"));
  const simple = fc.constantFrom(
    ...listed(`.a  .note  [required]  [href]  :first-child  :last-child  :nth-child(2n)  :nth-last-of-type(2)  :empty
      :only-of-type  :disabled  :enabled  :checked  :optional`),
  );
  const combinator = fc.constantFrom(" ", " > ", " + ", " ~ ");
  const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.flat(2).join(""));
  const complex = (filter) => {
    const compound = joined(name, fc.oneof(fc.constant(""), filter));
    return joined(compound, fc.array(fc.tuple(combinator, compound), { maxLength: 2 }));
  };
  const logical = (inner) => joined(fc.constantFrom(":is(", ":not("), complex(inner), fc.constant(")"));
  const has = joined(fc.constant(":has("), combinator, complex(fc.oneof(simple, logical(simple))), fc.constant(")"));
  return fc.sample(complex(fc.oneof(simple, has, has, logical(fc.oneof(simple, has)))), { numRuns: count, seed });
}
