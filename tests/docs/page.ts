// Runs the code in a Markdown page. Comments, which readers do not see, say what each block is:
//
//   <!-- file: tb.ts -->      write the next block to this file, in the page's own scratch folder
//   <!-- append: tb.ts -->    add the next block to this file
//   <!-- run -->              run the next block in the shell; it must exit 0
//   <!-- run: COMMAND -->     run a command that the page does not show
//   <!-- fail 1 -->           like run, in either form, but it must exit with this status
//   <!-- output -->           the last command printed these lines in this order; `...` is any text
//   <!-- from: PATH -->       the next block is an excerpt of this file, but for lines of `// ...`
//   <!-- skip: REASON -->     the next block cannot be run
//
// A `file` or `append` comment with more lines holds its text itself: use it for imports and for
// wrapping a fragment in a test. Every TypeScript, JavaScript and Verilog block needs a comment.
import { expect } from "chai";
import fs from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { cli, folderWith, root, start } from "../support/cli.js";

const COMMENT =
  /^ *<!-- (?<verb>[a-z]+)(?<status> \d+)?(?:: (?<argument>.*?))?(?: -->|\n(?<hidden>[^]*?)-->)$/;
const FENCE = /^(?<fence> *`{3,})(?<language>\w*)\n(?<code>[^]*?)^\k<fence>$/;
const NEEDS_COMMENT = ["ts", "typescript", "js", "verilog"];

/** The page's steps, each with its `verb`, `argument`, `status`, `text` and `line`. */
export function readSteps(markdown) {
  const steps = [];
  let waiting;
  for (const match of markdown.matchAll(new RegExp(`${COMMENT.source}|${FENCE.source}`, "gm"))) {
    const { verb, status, argument, hidden, language, code } = match.groups;
    const line = markdown.slice(0, match.index).split("\n").length;
    if (code !== undefined) {
      if (waiting) waiting.text = code;
      else if (NEEDS_COMMENT.includes(language)) steps.push({ verb: "unmarked", line, text: code });
      waiting = undefined;
    } else if (Object.hasOwn(actions, verb)) {
      const text = hidden ?? (verb === "run" || verb === "fail" ? argument : undefined);
      steps.push({ verb, argument, status: Number(status ?? 0), text, line });
      waiting = text === undefined ? steps.at(-1) : undefined;
    }
  }
  return steps;
}

const actions = {
  file: ({ argument, text }, { folder }) => write(join(folder, argument), text, "w"),
  append: ({ argument, text }, { folder }) => write(join(folder, argument), text, "a"),
  run,
  fail: run,
  output: ({ text }, { output }) => expectLines(output, text.split("\n")),
  from({ argument, text }) {
    const flatten = (code) => code.replace(/\s+/g, " ").trim();
    const source = flatten(fs.readFileSync(join(root, argument), "utf8"));
    for (const part of text.split(/^ *\/\/ \.\.\.$/m)) {
      if (!source.includes(flatten(part))) throw new Error(`${argument} does not hold:\n${part}`);
    }
  },
  skip: ({ argument }) => expect(argument, "the reason to skip").to.be.a("string"),
  unmarked() {
    throw new Error("this block has no comment that says how to run it: see tests/docs/page.ts");
  },
};

function write(path, text, flag) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text, { flag });
}

async function run({ text, status }, session) {
  const PATH = join(session.folder, "node_modules/.bin") + delimiter + process.env.PATH;
  // npx itself takes longer than most of these commands.
  const script = `exec 2>&1; npx() { "$@"; }\n${text}`;
  const { child, ended } = start(session.folder, "sh", ["-ec", script], { PATH });
  child.stdin.end();
  const result = await ended;
  session.output = result.output;
  expect(result.status, `${text}\n${result.output}\nexit status`).to.equal(status);
}

function expectLines(output, lines) {
  const escape = (text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replace(/ +/g, " +");
  let rest = output;
  for (const line of lines) {
    const match = new RegExp(line.trim().split("...").map(escape).join(".*?")).exec(rest);
    if (!match) throw new Error(`the output lacks "${line}":\n${output}`);
    rest = rest.slice(match.index + match[0].length);
  }
}

/** A folder as a user has it after installing tsim, mocha, vitest and tsx, with rtl/ and examples/. */
function makeFolder() {
  const folder = folderWith({ "package.json": '{ "type": "module" }' });
  const modules = join(folder, "node_modules");
  write(join(modules, ".bin/tsim"), `#!/usr/bin/env node\nimport(${JSON.stringify(cli)});\n`, "w");
  fs.chmodSync(join(modules, ".bin/tsim"), 0o755);
  fs.symlinkSync(root, join(modules, "tsim"));
  for (const name of [
    "chai",
    "mocha",
    "tsx",
    "vitest",
    ".bin/vitest",
    "@types",
    ".bin/mocha",
    ".bin/tsx",
    ".bin/tsc",
  ]) {
    fs.symlinkSync(join(root, "node_modules", name), join(modules, name));
  }
  for (const name of ["rtl", "examples"]) {
    fs.cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  return folder;
}

/** Carries out the steps in order, and throws at the first that fails, naming its line. */
export async function runSteps(name, steps) {
  const session = { folder: makeFolder(), output: "" };
  for (const step of steps) {
    try {
      if (step.text === undefined) throw new Error("no code block follows this comment");
      await actions[step.verb](step, session);
    } catch (error) {
      throw new Error(`${name}:${step.line}: ${error.message}`, { cause: error });
    }
  }
}
