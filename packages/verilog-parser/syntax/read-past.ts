// Reads past the SystemVerilog constructs that tsim does not run, such as classes. Each becomes one
// token, so the grammar needs no rules for what is inside.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import { fail } from "../diagnostics/compile-error.js";
import { closed } from "./build/statement.js";
import { type Construct, unsupported } from "./build/unsupported.js";
import { END_OF_FILE, Token } from "./lex/token.js";
import { failUnclosed } from "./syntax-error.js";
import type { Name, Unsupported } from "./tree/expression.js";

/** Stands for a whole construct, and has the text and the place of its first token. */
class Skipped extends Token {
  constructor(
    type: `skipped_${"item" | "statement" | "operator" | "patterns" | "constraints"}`,
    { text, source, offset }: Token,
    readonly node: Unsupported,
  ) {
    super(type, text, source, offset);
  }
}

/** The tokens after the first of a construct. */
export interface Lookahead {
  peek(distance: number): Token;
  skip(): Token;
}

/** `before` is the type of the token before `first`. Gives `first` if it starts no such construct. */
type Reader = (first: Token, input: Lookahead, before: string) => Token;

const BRACKETS: Readonly<Record<string, number>> = {
  "(": 1,
  "[": 1,
  "{": 1,
  ")": -1,
  "]": -1,
  "}": -1,
};
const CASES = ["case", "casex", "casez", "randcase"];
/** No function's result type is longer in practice, and the limit keeps a look ahead cheap. */
const MAX_HEAD = 64;

const readClass: Reader = (first, input, before) => {
  if (before === "typedef" || before === "type") return first;
  if (first.type !== "class") {
    if (input.peek(0).type !== "class") return first;
    input.skip();
  }
  return declaration("class", first, input, "endclass");
};

const readDpi: Reader = (first, input) => {
  if (input.peek(0).type !== "string_literal") return first;
  const name = subroutineName(skipTo(";", first, input));
  // An export does nothing where no C code runs.
  return first.type === "export" ? nothing(first) : item("import", first, name);
};

/** `function shape::area` is part of a class. */
const readOutOfBlock: Reader = (first, input) => {
  let end = 0;
  for (let depth = 0; end < MAX_HEAD; end++) {
    const { type } = input.peek(end);
    if (type === ";" || type === END_OF_FILE) break;
    if (type === "(" && depth === 0 && !/^(?:#|type)$/.test(end ? input.peek(end - 1).type : ""))
      break;
    depth += BRACKETS[type] ?? 0;
  }
  const separator = end >= 3 ? input.peek(end - 2).type : "";
  if (separator !== "::") return first;
  skipTo(`end${first.type}`, first, input);
  skipLabel(input);
  return nothing(first);
};

const readConstraint: Reader = (first, input) => {
  if (first.type === "static" && input.peek(0).type !== "constraint") return first;
  skipTo("}", first, input, ["{"], 0);
  return nothing(first);
};

export const READERS: ReadonlyMap<string, Reader> = new Map(
  Object.entries<Reader>({
    class: (first, input, before) =>
      before === "interface" ? first : readClass(first, input, before),
    virtual: readClass,
    interface: readClass,
    import: readDpi,
    export: readDpi,
    function: readOutOfBlock,
    task: readOutOfBlock,
    constraint: readConstraint,
    static: readConstraint,
    covergroup: (first, input) => declaration("covergroup", first, input, "endgroup"),
    // Older designs name an instance so, and should hear that it is a keyword.
    checker: (first, input) =>
      input.peek(0).type === "identifier"
        ? declaration("checker", first, input, "endchecker")
        : first,
    config: (first, input) => declaration("config", first, input, "endconfig"),
    clocking(first, input) {
      // A modport names one too.
      const isBlock = input.peek(0).type === "@" || input.peek(1).type === "@";
      return isBlock && hasClockingItems(input)
        ? declaration("clocking", first, input, "endclocking")
        : first;
    },
    default(first, input) {
      if (
        input.peek(0).type !== "clocking" ||
        input.peek(2).type === ";" ||
        !hasClockingItems(input)
      )
        return first;
      skipTo("endclocking", first, input);
      skipLabel(input);
      return item("clocking", first);
    },
    nettype(first, input) {
      const tokens = skipTo(";", first, input);
      const end = tokens.findIndex(({ type }) => type === "with");
      return item("nettype", first, nameOf(tokens.at(end < 0 ? -2 : end - 1)));
    },
    interconnect(first, input, before) {
      if (/^(?:[(,]|input|output|inout)$/.test(before)) {
        fail(syntaxErrors.interconnectPort(), first.location);
      }
      skipTo(";", first, input);
      return item("interconnect", first);
    },
    extern(first, input) {
      const isSubroutine = /^(?:task|function|forkjoin)$/.test(input.peek(0).type);
      const tokens = skipTo(";", first, input);
      // The prototype of a module says nothing that its definition does not.
      return isSubroutine ? item("extern", first, subroutineName(tokens)) : nothing(first);
    },
    randcase(first, input) {
      skipTo("endcase", first, input, CASES);
      return statement("randcase", first);
    },
    randsequence(first, input) {
      skipTo("endsequence", first, input, ["randsequence"]);
      return statement("randsequence", first);
    },
    dist(first, input) {
      skipTo("}", first, input, ["{"], 0);
      return new Skipped("skipped_operator", first, unsupported("dist", first));
    },
    with(first, input) {
      // `with (a, b) {...}` names the variables that the constraints are about.
      let end = 0;
      if (input.peek(0).type === "(") {
        do end++;
        while (/^(?:identifier|,)$/.test(input.peek(end).type));
        if (input.peek(end++).type !== ")") return first;
      }
      if (input.peek(end).type !== "{") return first;
      skipTo("}", first, input, ["{"], 0);
      return new Skipped("skipped_constraints", first, unsupported("randomize", first));
    },
    matches(first, input) {
      const node = unsupported("matches", first);
      for (let depth = 0; ; depth += BRACKETS[input.skip().type] ?? 0) {
        const { type } = input.peek(0);
        if (type === END_OF_FILE || (depth <= 0 && /^[)?;]$/.test(type))) {
          return new Skipped("skipped_operator", first, node);
        }
        if (depth === 0 && type === ":") break;
      }
      skipTo("endcase", first, input, CASES);
      return new Skipped("skipped_patterns", first, node);
    },
  }),
);

/** A clocking block with none only names a clock, for assertions, and the grammar parses it. */
function hasClockingItems(input: Lookahead): boolean {
  let end = 0;
  while (end < MAX_HEAD && input.peek(end).type !== ";") end++;
  return input.peek(end + 1).type !== "endclocking";
}

function declaration(construct: Construct, first: Token, input: Lookahead, closer: string): Token {
  const tokens = skipTo(closer, first, input, construct === "config" ? [] : [construct]);
  const name = nameOf(tokens.find(({ type }) => type === "identifier"));
  closed(name, skipLabel(input));
  return item(construct, first, name);
}

function item(construct: Construct, first: Token, declares?: Name): Token {
  return new Skipped("skipped_item", first, unsupported(construct, first, declares));
}

function statement(construct: Construct, first: Token): Token {
  return new Skipped("skipped_statement", first, unsupported(construct, first));
}

/** For a construct that has no effect: a lone `;` is an empty item. */
function nothing({ text, source, offset }: Token): Token {
  return new Token(";", text, source, offset);
}

/** Takes and gives the tokens up to and with the closer, each of `openers` needing one more. */
function skipTo(
  closer: string,
  first: Token,
  input: Lookahead,
  openers: readonly string[] = [],
  depth = 1,
): Token[] {
  const tokens: Token[] = [];
  for (let open = depth; ;) {
    const token = input.skip();
    if (token.type === END_OF_FILE) failUnclosed(closer, first, token);
    if (openers.includes(token.type) && !isForward(tokens)) open++;
    tokens.push(token);
    if (token.type === closer && --open <= 0) return tokens;
  }
}

/** Whether a `class` after these tokens only announces a name. */
function isForward(tokens: readonly Token[]): boolean {
  return tokens.at(tokens.at(-1)?.type === "interface" ? -2 : -1)?.type === "typedef";
}

function skipLabel(input: Lookahead): Name | undefined {
  if (input.peek(0).type !== ":") return undefined;
  input.skip();
  return nameOf(input.skip());
}

/** The last name outside brackets in a prototype. */
function subroutineName(tokens: readonly Token[]): Name | undefined {
  let depth = 0;
  return nameOf(
    tokens.findLast(({ type }) => (depth += BRACKETS[type] ?? 0) === 0 && type === "identifier"),
  );
}

function nameOf(token: Token | undefined): Name | undefined {
  return token && { name: token.text, location: token.location };
}
