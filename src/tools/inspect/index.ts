// The service for tools that read patterns in source code. The lint plugin imports nothing else of the library.

export type { Spelling } from "../../compiler/warnings/warning.js";
export type { PatternSource, Span } from "../../lexer/source.js";
export { didYouMean } from "../../utils/text/nearest.js";
export { type BindingInfo, type Diagnostic, inspectPattern, type PatternInfo } from "./inspect-pattern.js";
export { type LiteralPlace, sourceOfLiteral, spansInFile } from "./literal-text.js";
export { type KnownNames, NO_NAMES } from "./masking.js";
export { propertyFits } from "./types/fits.js";
export * as ts from "./types/index.js";
