// The pseudo-classes for the state of links and form controls, as a browser has it once the page is loaded.
import type { Element } from "domhandler";
import { once } from "../../utils/lazy/once.js";
import { childElements, type ElementTest, elementsIn, isHtml, type Page, parentElement } from "./html.js";

const FIELDS = ["input", "select", "textarea"];
const CONTROLS = [...FIELDS, "button"];
const TYPES_NEVER_REQUIRED = ["hidden", "range", "color", "submit", "image", "reset", "button"];

/** Returns nothing for any other pseudo-class. */
export function stateTest(name: string, page: Page): ElementTest | undefined {
  if (name === "link" || name === "any-link") return isLink;
  if (name === "required") return isRequired;
  if (name === "optional") return (element) => isNamed(element, ...CONTROLS) && !isRequired(element);
  if (name === "checked") {
    const checked = once(() => checkedElements(page));
    return (element) => checked().has(element);
  }
  if (name !== "disabled" && name !== "enabled") return undefined;
  const disabled = once(() => disabledElements(page));
  return (element) => canBeDisabled(element) && disabled().has(element) === (name === "disabled");
}

function isLink(element: Element): boolean {
  if (isHtml(element)) return isNamed(element, "a", "area") && has(element, "href");
  const isInSvg = element.namespace === "http://www.w3.org/2000/svg";
  return isInSvg && element.name === "a" && (has(element, "href") || has(element, "xlink:href"));
}

function isRequired(element: Element): boolean {
  return isNamed(element, ...FIELDS) && has(element, "required") && !TYPES_NEVER_REQUIRED.includes(inputType(element));
}

function canBeDisabled(element: Element): boolean {
  return isNamed(element, ...CONTROLS, "fieldset", "optgroup", "option");
}

function disabledElements(page: Page): Set<Element> {
  const disabled = new Set<Element>();
  const visit = (element: Element, isInDisabledFieldset: boolean): void => {
    const parent = parentElement(element);
    const isChoice = isNamed(element, "option", "optgroup");
    const inheritsFromParent = parent !== undefined && isNamed(parent, "optgroup", "select") && disabled.has(parent);
    const inherits = isChoice ? inheritsFromParent : isInDisabledFieldset;
    if (canBeDisabled(element) && (inherits || has(element, "disabled"))) disabled.add(element);

    const children = childElements(element);
    const disablesContent = isNamed(element, "fieldset") && has(element, "disabled");
    // A fieldset's first legend stays usable.
    const legend = disablesContent ? children.find((child) => isNamed(child, "legend")) : undefined;
    for (const child of children) visit(child, isInDisabledFieldset || (disablesContent && child !== legend));
  };
  for (const element of childElements(page.root)) visit(element, false);
  return disabled;
}

function checkedElements(page: Page): Set<Element> {
  const elements = elementsIn(page.root);
  const marked = elements.filter((element) => has(element, "checked"));
  const radios = marked.filter((element) => inputType(element) === "radio");
  const loneOptions = elements.filter((element) => isNamed(element, "option") && !closest(element, "select"));
  return new Set([
    ...marked.filter((element) => inputType(element) === "checkbox"),
    ...lastOfEachGroup(radios, elements),
    ...elements.filter((element) => isNamed(element, "select")).flatMap(selectedOptions),
    ...loneOptions.filter((option) => has(option, "selected")),
  ]);
}

/** Checking a radio button unchecks the others that have its name and its form. */
function lastOfEachGroup(radios: readonly Element[], elements: readonly Element[]): Element[] {
  const byId = new Map(elements.toReversed().map((element) => [element.attribs.id, element]));
  const lastByForm = new Map<Element | undefined, Map<string | Element, Element>>();
  for (const radio of radios) {
    const { form: formId, name } = radio.attribs;
    const owner = formId === undefined ? closest(radio, "form") : byId.get(formId);
    const form = owner && isNamed(owner, "form") ? owner : undefined;
    const lastByName = lastByForm.get(form) ?? new Map();
    lastByName.set(name || radio, radio);
    lastByForm.set(form, lastByName);
  }
  return [...lastByForm.values()].flatMap((lastByName) => [...lastByName.values()]);
}

function selectedOptions(select: Element): Element[] {
  const options = elementsIn(select).filter((element) => isNamed(element, "option"));
  const marked = options.filter((option) => has(option, "selected"));
  if (has(select, "multiple")) return marked;
  if (marked.length > 0) return marked.slice(-1);
  // A drop-down always shows an option, and a list of several rows need not.
  if (Number.parseInt(select.attribs.size ?? "", 10) > 1) return [];
  return options.filter(canBeChosen).slice(0, 1);
}

function canBeChosen(option: Element): boolean {
  const group = closest(option, "optgroup");
  return !has(option, "disabled") && !(group && has(group, "disabled"));
}

function closest(element: Element, name: string): Element | undefined {
  let ancestor = parentElement(element);
  while (ancestor && !isNamed(ancestor, name)) ancestor = parentElement(ancestor);
  return ancestor;
}

function inputType(element: Element): string {
  return isNamed(element, "input") ? (element.attribs.type ?? "").toLowerCase() : "";
}

function isNamed(element: Element, ...names: string[]): boolean {
  return names.includes(element.name) && isHtml(element);
}

function has({ attribs }: Element, name: string): boolean {
  return Object.hasOwn(attribs, name);
}
