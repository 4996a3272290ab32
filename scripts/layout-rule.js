// An ESLint rule that keeps imports pointing one way, between packages and between folders.
import { readdirSync, readFileSync } from "node:fs";
import { posix, relative, sep } from "node:path";
import ts from "typescript";

/** An editor keeps one linter alive, so the other files' imports are read again after this long. */
const GRAPH_LIFETIME_MS = 10_000;
let cached;

/** Each relative import in the text, with its target as a path from the root. Types count too. */
function importsOf(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: posix.join(posix.dirname(file), fileName), pos }));
}

/**
 * An import as an edge within the deepest folder that holds both files. Each end is a sub-folder
 * of that one, or else the folder itself, which stands for its own files.
 */
function edgeOf(file, target) {
  const [from, to] = [file, target].map((path) => path.split("/").slice(0, -1));
  let depth = 0;
  while (depth < from.length && from[depth] === to[depth]) depth++;
  const upTo = (parts, length) => parts.slice(0, length).join("/");
  return { folder: upTo(from, depth), from: upTo(from, depth + 1), to: upTo(to, depth + 1) };
}

/** The edges between parts, by the folder that they lie within. */
function graphOf(root) {
  if (cached?.root === root && Date.now() < cached.until) return cached.graph;
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true })) {
    if (!name.endsWith(".ts")) continue;
    const file = name.replaceAll(sep, "/");
    for (const { target } of importsOf(file, readFileSync(`${root}/${name}`, "utf8"))) {
      const { folder, from, to } = edgeOf(file, target);
      if (!graph.has(folder)) graph.set(folder, []);
      if (from !== to) graph.get(folder).push({ from, to, file });
    }
  }
  cached = { root, graph, until: Date.now() + GRAPH_LIFETIME_MS };
  return graph;
}

/** The shortest chain of edges from one part to another, if there is one. */
function chainOf(edges, start, end) {
  const chains = new Map([[start, []]]);
  for (const [part, chain] of chains) {
    for (const edge of edges) {
      if (edge.from === part && !chains.has(edge.to)) chains.set(edge.to, [...chain, edge]);
    }
  }
  return chains.get(end);
}

function problemOf(file, target, { root, packages, apart }) {
  const { folder, from, to } = edgeOf(file, target);
  if (from === to || target.startsWith("../")) return undefined;
  if (folder === "") {
    if (!packages[from]?.imports.includes(to)) return `${from} may not import ${to}.`;
    const entries = packages[to].entries?.map((entry) => `${to}/${entry}`);
    return !entries || entries.includes(target) ? undefined : `Go through ${entries.join(" or ")}.`;
  }
  if (apart.some((pair) => pair.includes(from) && pair.includes(to))) {
    return `${from} and ${to} never import each other.`;
  }
  const back = chainOf(graphOf(root).get(folder) ?? [], to, from);
  const steps = back?.map((edge) => `${edge.file} imports from ${edge.to}/`);
  return (
    steps && `This import closes a cycle between the folders of ${folder}: ${steps.join(", ")}.`
  );
}

/**
 * Its one option has:
 * - `root`: the absolute path of the folder that holds the packages.
 * - `packages`: for each, the packages that it `imports`, and the `entries` by which others may
 *   import it. With no `entries`, every file is one.
 * - `apart`: pairs of sibling folders, neither of which may import the other.
 */
export const layout = {
  meta: { type: "problem", schema: [{ type: "object" }] },
  create({ filename, options: [options], sourceCode, report }) {
    const file = relative(options.root, filename).replaceAll(sep, "/");
    return {
      Program() {
        for (const { target, pos } of importsOf(file, sourceCode.text)) {
          const message = problemOf(file, target, options);
          if (message) report({ loc: sourceCode.getLocFromIndex(pos), message });
        }
      },
    };
  },
};
