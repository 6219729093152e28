// What the checks of patterns add to the memory of credentials.
import type { FilledTemplate } from "../../compiler/matcher.js";
import type { BindingRecord } from "../../compiler/model.js";
import { isCredentialName } from "../../utils/text/credential-names.js";
import { rootContext } from "./key-context.js";
import { remember, rememberWaiting } from "./memory.js";
import { credentialsInValue } from "./search.js";

/** A binding such as `accessToken` is a credential by its name, whatever the field was called. */
export function rememberBindings({ template, names }: FilledTemplate, bindings: BindingRecord): void {
  // Every match comes here, so the template has the answer ready, unless patterns in its holes bind more names.
  const credentialNames = names === template.names ? template.credentialNames : names.filter(isCredentialName);
  for (const name of credentialNames) {
    const value = bindings[name];
    // Text with a space may be a message that is bound from `errors`.
    if (typeof value === "string" && !value.includes(" ")) remember([value]);
  }
}

/** Searches a whole value, which only `restest update` can afford. It may be the body of a 4xx, with its messages. */
export function rememberChecked(value: unknown): void {
  rememberWaiting();
  remember(credentialsInValue(value, { ...rootContext([]), isInRefusal: true }));
}
