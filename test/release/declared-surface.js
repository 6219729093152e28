import { join } from "node:path";
import ts from "typescript";

let program;

/** What an entry's declarations offer: each exported name, with the members of its type and of its value. */
export function declaredSurface(root, manifest, entry) {
  const fileOf = (exported) => join(root, exported.import.types);
  const file = fileOf(manifest.exports[entry]);
  const files = Object.values(manifest.exports)
    .filter((exported) => exported.import)
    .map(fileOf);
  program ??= ts.createProgram(files, { module: ts.ModuleKind.NodeNext, strict: true, types: [], noEmit: true });
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations = [] }) =>
    declarations.some((node) => node.getSourceFile().fileName.startsWith(join(root, "dist")));
  // TypeScript numbers the name of a member whose key is a symbol.
  const membersOf = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isOurs)
      .map(({ name }) => name.replace(/^__@(\w+)@\d+$/, "[$1]"))
      .filter((name) => !name.startsWith("#"))
      .sort();

  const surface = {};
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const isValue =
      symbol.flags & ts.SymbolFlags.Value && !exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    surface[exported.name] = {
      ...(symbol.flags & ts.SymbolFlags.Type && { type: membersOf(checker.getDeclaredTypeOfSymbol(symbol)) }),
      ...(isValue && { value: membersOf(checker.getTypeOfSymbol(symbol)) }),
    };
  }
  return surface;
}
