// Reads what users can depend on: the built type declarations, and the command's own help.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root, tsim } from "../support/cli.js";

// An `import` would have Node scan all of the compiler for its exports.
const ts = createRequire(import.meta.url)("typescript");

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const LIBRARIES = ["tb-api", "buses", "sim-kernel", "verilog-parser"];

/** A line for each export, member and option, with the symbol's doc comment. */
export function librarySurface() {
  const fileOf = (name) => join(root, manifest.exports[`./${name}`].types);
  const program = ts.createProgram(LIBRARIES.map(fileOf), {
    strict: true,
    types: [],
    lib: ["lib.es2020.d.ts"],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  });
  const checker = program.getTypeChecker();
  const docs = new Map<string, string>();
  const add = (line, symbol) =>
    docs.set(line, ts.displayPartsToString(symbol.getDocumentationComment(checker)));

  const isPublic = ({ name, declarations: [declaration] = [] }) =>
    declaration &&
    !name.startsWith("#") &&
    !(name === "name" && declaration.parent.heritageClauses?.[0].getText() === "extends Error") &&
    !program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);
  const membersOf = (type) => type.getProperties().filter(isPublic);

  /** Users write these names although the type that holds them may have none. */
  const addOptions = (line, symbol) => {
    for (const signature of checker.getTypeOfSymbol(symbol).getCallSignatures()) {
      for (const parameter of signature.parameters) {
        if (!["options", "bounds"].includes(parameter.name)) continue;
        const type = checker.getTypeOfSymbol(parameter).getNonNullableType();
        if (type.symbol?.name.endsWith("Options")) continue;
        for (const option of membersOf(type)) add(`${line}({ ${option.name} })`, option);
      }
    }
  };

  for (const library of LIBRARIES) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(fileOf(library)));
    for (const exported of checker.getExportsOfModule(module)) {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      const line = `tsim/${library} ${exported.name}`;
      add(line, symbol);
      addOptions(line, symbol);
      if (!(symbol.flags & ts.SymbolFlags.Type)) continue;
      const declared = checker.getDeclaredTypeOfSymbol(symbol);
      const statics = symbol.flags & ts.SymbolFlags.Class ? [checker.getTypeOfSymbol(symbol)] : [];
      if (!(declared.flags & ts.TypeFlags.Object)) continue;
      for (const member of [declared, ...statics].flatMap(membersOf)) {
        add(`${line}.${member.name}`, member);
        addOptions(`${line}.${member.name}`, member);
      }
    }
  }
  return docs;
}

/** A line for each entry of the package, and for each value that it has at run time. */
export async function runtimeSurface() {
  const lines = Object.keys(manifest.exports).map((entry) => `entry ${join("tsim", entry)}`);
  for (const library of LIBRARIES) {
    const values = await import(`tsim/${library}`);
    lines.push(...Object.keys(values).map((name) => `value tsim/${library} ${name}`));
  }
  return lines;
}

/** A line for each verb, each word that can follow one, and each flag. */
export async function commandSurface() {
  const helpOf = async (words) => (await tsim(root, [...words, "--help"])).stdout;
  const firstGroups = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
  const verbs = firstGroups((await helpOf([])).split("Verbs")[1], /^ {2}([a-z]+) /gm);
  const linesOf = async (verb) => {
    const help = await helpOf([verb]);
    const actions = firstGroups(help, new RegExp(`^(?:Usage:)? +tsim ${verb} ([a-z|]+) `, "gm"));
    const flags = firstGroups(help, /^ {2}(-\S+|\+\w+\+)/gm);
    const words = [...actions.flatMap((choice) => choice.split("|")), ...flags];
    return [`command ${verb}`, ...words.map((word) => `command ${verb} ${word}`)];
  };
  return (await Promise.all(verbs.map(linesOf))).flat();
}
