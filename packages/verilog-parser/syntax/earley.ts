// Runs nearley's Earley parser on the compiled grammar, with one token of lookahead.
//
// Left to itself, nearley predicts every rule that could start at a token, and finishes every rule
// that could end there. Here it sees only the rules that can start with the next token, and a rule
// is finished only if the next token can follow it. scripts/grammar.js works out both sets.
import nearley from "nearley";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { ParseContext } from "./build/context.js";
import { systemVerilogGrammar, verilogGrammar } from "./grammar.generated.js";
import type { Token } from "./lex/token.js";
import type { Tokens } from "./token-stream.js";

/** Has a "1" at the index of each member in the grammar's terminals. */
type TerminalSet = string;

export interface CompiledRule<Parts = never> {
  readonly name: string;
  readonly symbols: readonly (string | { readonly type: string })[];
  /** The next tokens for which the rule is worth predicting. */
  readonly predictOn: TerminalSet;
  /** The next tokens before which the rule can end. */
  readonly finishOn: TerminalSet;
  readonly build: (parts: Parts, context: ParseContext) => unknown;
}

export interface CompiledGrammar {
  readonly terminals: readonly string[];
  readonly rules: readonly CompiledRule[];
}

/** The symbols that a parse can start from. */
export type Goal =
  | "module_header"
  | "module_item"
  | "primitive"
  | "attribute"
  | "expression"
  | "time_units"
  | "end_label";

export interface Parse {
  /** One if the tokens make the goal, and none if they do not. More would be an ambiguity. */
  readonly results: readonly unknown[];
  /** The tokens taken. After a failure, the last is the one that does not fit. */
  readonly tokens: readonly Token[];
}

/** What could have come in place of a token that does not fit. */
export interface Expectation {
  readonly terminals: ReadonlySet<string>;
  readonly nonterminals: ReadonlySet<string>;
}

/** The parts of nearley that its type declarations leave out. */
interface Column {
  readonly scannable: readonly { readonly rule: nearley.Rule; readonly dot: number }[];
  readonly wants: object;
}
type RulesByName = nearley.Grammar["byName"];

const REJECT = (nearley.Parser as unknown as { fail: object }).fail;
const MISMATCH = new Error("the token does not fit");
/** Stands for the lookahead when every rule is to be tried. */
const ANY_TOKEN = -1;

/** Throws where nearley would write its long report. */
class QuietParser extends nearley.Parser {
  declare readonly table: (Column | undefined)[];

  reportError(): never {
    throw MISMATCH;
  }

  reportLexerError(error: unknown): never {
    throw error;
  }
}

export class EarleyParser implements ParseContext {
  readonly reject = REJECT;
  private readonly compiled: CompiledGrammar;
  private readonly terminalIndex: ReadonlyMap<string, number>;
  private readonly rules: readonly nearley.Rule[];
  private readonly predictions = new Map<number, RulesByName>();
  private readonly grammar: nearley.Grammar;
  private nextType = "";
  private reachedGoal = false;
  private lookahead = ANY_TOKEN;

  constructor(
    readonly diagnostics: Diagnostics,
    readonly systemVerilog: boolean,
  ) {
    this.compiled = systemVerilog ? systemVerilogGrammar() : verilogGrammar();
    this.terminalIndex = new Map(this.compiled.terminals.map((type, index) => [type, index]));
    this.rules = this.compiled.rules.map((rule) => this.guarded(rule));
    this.grammar = new nearley.Grammar([this.rules[0]]);
  }

  unlessNext(type: string): object | undefined {
    return this.nextType === type ? REJECT : undefined;
  }

  /** Takes tokens until they make the goal, or until one does not fit. */
  parse(goal: Goal, input: Tokens): Parse {
    const tokens: Token[] = [];
    const parser: QuietParser = this.start(goal, input.next, () => {
      if (this.reachedGoal) return undefined;
      if (parser.current > 0) parser.table[parser.current - 1] = undefined;
      const token = input.take();
      tokens.push(token);
      this.lookAt(input.next);
      return token;
    });
    try {
      return { results: parser.feed("").results, tokens };
    } catch (error) {
      if (error !== MISMATCH) throw error;
      return { results: [], tokens };
    }
  }

  /** Parses the tokens of a failed parse again, this time with no filter before the last. */
  expectation(goal: Goal, tokens: readonly Token[]): Expectation {
    const last = tokens.length - 1;
    const upcoming = (index: number): Token | undefined =>
      index < last ? tokens[index] : undefined;
    let taken = 0;
    const parser = this.start(goal, upcoming(0), () => {
      if (taken === last) return undefined;
      this.lookAt(upcoming(taken + 1));
      return tokens[taken++];
    });
    const { scannable, wants } = parser.feed("").table[last]!;
    return {
      terminals: new Set(scannable.map(({ rule, dot }) => rule.symbols[dot].type)),
      nonterminals: new Set(Object.keys(wants)),
    };
  }

  /** A new parser is cheap, and a short life keeps its tables out of the old generation. */
  private start(goal: Goal, first: Token | undefined, next: () => Token | undefined): QuietParser {
    this.reachedGoal = false;
    this.grammar.start = `goal_${goal}`;
    this.lookAt(first);
    const lexer = { next, reset: ignore, save: ignore } as unknown as nearley.Lexer;
    // Without keepHistory, nearley drops old columns by `delete`, which takes a fifth of its time.
    return new QuietParser(this.grammar, { lexer, keepHistory: true });
  }

  private lookAt(token: Token | undefined): void {
    this.nextType = token?.type ?? "";
    const index = token
      ? (this.terminalIndex.get(token.type) ?? this.terminalIndex.size)
      : ANY_TOKEN;
    this.lookahead = index;
    this.grammar.byName = this.predictions.get(index) ?? this.predictionsFor(index);
  }

  private predictionsFor(lookahead: number): RulesByName {
    const byName: RulesByName = Object.create(null);
    for (let index = 0; index < this.rules.length; index++) {
      const { name, predictOn } = this.compiled.rules[index];
      if (admits(predictOn, lookahead)) (byName[name] ??= []).push(this.rules[index]);
    }
    this.predictions.set(lookahead, byName);
    return byName;
  }

  private guarded({ name, symbols, finishOn, build }: CompiledRule): nearley.Rule {
    const isGoal = name.startsWith("goal_");
    return new nearley.Rule(name, symbols as unknown[], (parts) => {
      if (!admits(finishOn, this.lookahead)) return REJECT;
      if (isGoal) this.reachedGoal = true;
      return build(parts as never, this);
    });
  }
}

function admits(set: TerminalSet, lookahead: number): boolean {
  return lookahead === ANY_TOKEN || set[lookahead] === "1";
}

function ignore(): void {}
