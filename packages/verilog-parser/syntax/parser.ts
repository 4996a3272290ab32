// Preprocessed text -> syntax tree. The grammar parses one header, item or primitive at a time;
// the loops over them are here.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { fail } from "../diagnostics/compile-error.js";
import { formatLocation } from "../diagnostics/location.js";
import { MAX_NESTING } from "../source/limits.js";
import type { MappedText } from "../source/mapped-text.js";
import { generable, type ModuleHeader } from "./build/module.js";
import { DirectiveState } from "./directives.js";
import { EarleyParser, type Goal } from "./earley.js";
import { END_OF_FILE, type Token } from "./lex/token.js";
import { describe, failOutsideModule, failUnexpected } from "./syntax-error.js";
import { TokenList, type Tokens, TokenStream } from "./token-stream.js";
import type * as Syntax from "./tree.js";
import type { Node } from "./tree.js";

interface Results {
  module_header: ModuleHeader;
  module_item: Syntax.ModuleItem;
  primitive: Omit<Syntax.Primitive, "directives" | "library">;
  attribute: Syntax.Expression[];
  expression: Syntax.Expression;
}

interface ModuleBody {
  readonly items: Syntax.ModuleItem[];
  readonly attributeValues: Syntax.Expression[];
}

/** One for a compilation: directives carry over from file to file. Stops at the first error. */
export class Parser {
  private readonly directives: DirectiveState;
  private readonly earley: EarleyParser;
  /** Attributes turn up in the middle of another parse. */
  private attributeEarley?: EarleyParser;

  constructor(private readonly diagnostics: Diagnostics) {
    this.directives = new DirectiveState(diagnostics);
    this.earley = new EarleyParser(diagnostics);
  }

  parseFile(source: MappedText, library: boolean): Syntax.Description[] {
    const tokens = this.tokensOf(source);
    const descriptions: Syntax.Description[] = [];
    while (tokens.next.type !== END_OF_FILE) {
      const { type } = tokens.next;
      const context = { directives: this.directives.inForce, library };
      if (type === "module" || type === "macromodule") {
        const header = this.parse("module_header", tokens);
        const body: ModuleBody = { items: [], attributeValues: [] };
        this.parseItems(tokens, header, "endmodule", body);
        descriptions.push({
          kind: "module",
          keyword: "module",
          imports: [],
          ...header,
          ...body,
          ...context,
        });
      } else if (type === "primitive") {
        descriptions.push({ ...this.parse("primitive", tokens), ...context });
      } else if (type === ";") {
        tokens.take();
      } else {
        failOutsideModule(tokens.next);
      }
    }
    return descriptions;
  }

  /** The whole text as one expression. */
  parseExpression(source: MappedText): Syntax.Expression {
    return this.parse("expression", this.tokensOf(source));
  }

  private tokensOf(source: MappedText): TokenStream {
    return new TokenStream(source, this.directives, (tokens) => {
      this.attributeEarley ??= new EarleyParser(this.diagnostics);
      return this.parse("attribute", new TokenList(tokens), this.attributeEarley);
    });
  }

  /** The items of a module or a generate region, and the keyword that closes it. */
  private parseItems(
    tokens: TokenStream,
    opening: Syntax.Node,
    closer: string,
    body: ModuleBody,
  ): void {
    const inRegion = closer === "endgenerate";
    while (tokens.next.type !== closer) {
      const { next } = tokens;
      if (next.type === "generate" && !inRegion) {
        this.parseItems(tokens, tokens.take(), "endgenerate", body);
      } else if (isBeyond(next)) {
        const notes = [{ message: "to close this", location: opening.location }];
        fail(syntaxErrors.unexpectedToken(`'${closer}'`, describe(next)), next.location, { notes });
      } else if (next.type === "begin" && !inRegion) {
        fail(syntaxErrors.blockOutsideProcess(), next.location);
      } else {
        for (const value of tokens.attributeValues) body.attributeValues.push(value);
        const item = this.parse("module_item", tokens);
        body.items.push(inRegion ? generable(item) : item);
      }
    }
    tokens.take();
  }

  private parse<Wanted extends Goal>(
    goal: Wanted,
    input: Tokens,
    earley = this.earley,
  ): Results[Wanted] {
    const { results, tokens } = earley.parse(goal, input);
    if (results.length === 0) failUnexpected(tokens, earley.expectation(goal, tokens));
    if (results.length > 1)
      throw new Error(`the grammar is ambiguous at ${formatLocation(tokens[0].location)}`);
    // Each level of nesting takes at least one token.
    if (tokens.length > MAX_NESTING) checkNesting(results[0]);
    return results[0] as Results[Wanted];
  }
}

/** Whether the token shows that a closing keyword is missing. */
function isBeyond({ type }: Token): boolean {
  return type === END_OF_FILE || type === "endmodule" || type === "module" || type === "primitive";
}

/** The sides on which chains of operators grow. Later stages loop over them, so they add no depth. */
const CHAINS: Readonly<Record<string, string>> = { binary: "left", conditional: "whenFalse" };

/** Refuses a tree so deep that the later stages, which recurse, could overflow the stack. */
function checkNesting(root: unknown): void {
  const values = [root];
  const depths = [0];
  while (values.length > 0) {
    const value = values.pop() as Record<string, unknown> & Partial<Node> & { kind?: string };
    const depth = depths.pop()!;
    const { kind, location } = value;
    if (depth > MAX_NESTING && location) fail(syntaxErrors.nestedTooDeeply(MAX_NESTING), location);
    if (kind === "number") continue;
    for (const key in value) {
      const child = value[key] as { kind?: string } | undefined;
      if (typeof child !== "object" || key === "location") continue;
      const continuesChain = kind !== undefined && CHAINS[kind] === key && child.kind === kind;
      values.push(child);
      depths.push(kind === undefined || continuesChain ? depth : depth + 1);
    }
  }
}
