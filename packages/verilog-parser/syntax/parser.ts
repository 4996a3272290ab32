// Preprocessed text -> syntax tree. The grammar parses one header, item or primitive at a time;
// the loops over them are here.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { fail } from "../diagnostics/compile-error.js";
import { formatLocation } from "../diagnostics/location.js";
import { MAX_NESTING } from "../source/limits.js";
import type { MappedText } from "../source/mapped-text.js";
import { generable, header, type ModuleHeader } from "./build/module.js";
import { closed } from "./build/statement.js";
import { unsupported } from "./build/unsupported.js";
import { DirectiveState } from "./directives.js";
import { EarleyParser, type Goal } from "./earley.js";
import { END_OF_FILE } from "./lex/token.js";
import { placed } from "./placement.js";
import { failOutsideModule, failUnclosed, failUnexpected } from "./syntax-error.js";
import { TimeUnits, type TimeUnitsDeclaration } from "./time-units.js";
import { TokenList, type Tokens, TokenStream } from "./token-stream.js";
import type * as Syntax from "./tree.js";
import type { Node } from "./tree.js";

interface Results {
  module_header: ModuleHeader;
  module_item: Syntax.ModuleItem;
  primitive: Omit<Syntax.Primitive, "directives" | "library">;
  attribute: Syntax.Expression[];
  expression: Syntax.Expression;
  time_units: TimeUnitsDeclaration;
  end_label: Syntax.Name;
}

/** What is gathered of a module, an interface, a package, or a file's items outside these. */
interface Body {
  readonly items: Syntax.ModuleItem[];
  readonly attributeValues: Syntax.Expression[];
  readonly timeUnits: TimeUnits;
  /** The time scale if it declares none. */
  readonly inherited?: Syntax.Timescale;
  readonly library: boolean;
  /** How many definitions it is in. */
  readonly depth: number;
}

/** The keywords that open a definition, and those that close it. */
const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["module", "endmodule"],
  ["macromodule", "endmodule"],
  ["interface", "endinterface"],
  ["package", "endpackage"],
  ["program", "endprogram"],
]);

/** One for a compilation: directives carry over from file to file. Stops at the first error. */
export class Parser {
  private readonly directives: DirectiveState;
  /** By language. Attributes need their own, since they turn up in the middle of another parse. */
  private readonly earleys = { items: [] as EarleyParser[], attributes: [] as EarleyParser[] };

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly defaultTimescale: Syntax.Timescale = { unit: 0, precision: 0 },
  ) {
    this.directives = new DirectiveState(diagnostics);
  }

  parseFile(source: MappedText, library: boolean, systemVerilog: boolean): Syntax.Description[] {
    const tokens = this.tokensOf(source, systemVerilog);
    const descriptions: Syntax.Description[] = [];
    const timeUnits = new TimeUnits(this.defaultTimescale);
    /** The items of the last description, if that is a part of `$unit`. */
    let unitItems: Syntax.ModuleItem[] | undefined;
    let hasUnitItems = false;
    while (tokens.next.type !== END_OF_FILE) {
      const { type, location } = tokens.next;
      const directives = this.directives.inForce;
      if (CLOSERS.has(type)) {
        const inherited = directives.timescale ?? timeUnits.over(undefined);
        descriptions.push(this.parseDefinition(tokens, { inherited, library, depth: 0 }));
        unitItems = undefined;
      } else if (type === "primitive") {
        const primitive = this.parse("primitive", tokens);
        this.parseEndLabel(tokens, primitive);
        descriptions.push({ ...primitive, directives, library });
        unitItems = undefined;
      } else if (type === ";") {
        tokens.take();
      } else if (!directives.systemVerilog || type.startsWith("end")) {
        failOutsideModule(tokens.next);
      } else if (type === "timeunit" || type === "timeprecision") {
        timeUnits.declare(this.parse("time_units", tokens), hasUnitItems);
      } else {
        if (!unitItems) {
          descriptions.push({
            kind: "module",
            keyword: "package",
            ...header({ name: "$unit", location }),
            items: (unitItems = []),
            attributeValues: [],
            directives: { ...directives, timescale: timeUnits.over(directives.timescale) },
            library,
          });
        }
        unitItems.push(placed(this.parse("module_item", tokens), "file"));
        hasUnitItems = true;
      }
    }
    return descriptions;
  }

  /** The whole text as one expression. */
  parseExpression(source: MappedText, systemVerilog: boolean): Syntax.Expression {
    return this.parse("expression", this.tokensOf(source, systemVerilog));
  }

  private get systemVerilog(): boolean {
    return this.directives.inForce.systemVerilog;
  }

  private tokensOf(source: MappedText, systemVerilog: boolean): TokenStream {
    this.directives.startFile(systemVerilog);
    return new TokenStream(source, this.directives, (tokens) =>
      this.parse("attribute", new TokenList(tokens), this.earleys.attributes),
    );
  }

  private parseDefinition(
    tokens: TokenStream,
    place: Pick<Body, "inherited" | "library" | "depth">,
  ): Syntax.Module {
    const opener = tokens.next;
    const { type } = opener;
    if (place.depth > MAX_NESTING) fail(syntaxErrors.nestedTooDeeply(MAX_NESTING), opener.location);
    const { inForce } = this.directives;
    const header = this.parse("module_header", tokens);
    const body: Body = {
      items: [],
      attributeValues: [],
      timeUnits: new TimeUnits(this.defaultTimescale),
      ...place,
    };
    const closer = CLOSERS.get(type)!;
    // A program keeps its header, so that it is refused only if it is a top or has an instance.
    if (type === "program") {
      body.items.push(unsupported("program", opener));
      while (tokens.next.type !== closer && tokens.next.type !== END_OF_FILE) tokens.take();
    }
    this.parseItems(tokens, header, closer, body);
    if (inForce.systemVerilog) this.parseEndLabel(tokens, header);
    const { items, attributeValues, timeUnits, inherited, library } = body;
    const keyword = type === "interface" || type === "package" ? type : "module";
    if (inForce.systemVerilog) for (const item of items) placed(item, keyword);
    const timescale = timeUnits.over(inherited);
    const directives = timescale === inForce.timescale ? inForce : { ...inForce, timescale };
    return { kind: "module", keyword, ...header, items, attributeValues, directives, library };
  }

  private parseEndLabel(tokens: TokenStream, name: Syntax.Name): void {
    if (this.systemVerilog && tokens.next.type === ":")
      closed(name, this.parse("end_label", tokens));
  }

  /** The items of a definition or a generate region, and the keyword that closes it. */
  private parseItems(tokens: TokenStream, opening: Syntax.Node, closer: string, body: Body): void {
    const inRegion = closer === "endgenerate";
    const { systemVerilog } = this;
    const { items, timeUnits, library } = body;
    while (tokens.next.type !== closer) {
      const { next } = tokens;
      const { type } = next;
      if (type === "generate" && !inRegion) {
        this.parseItems(tokens, tokens.take(), "endgenerate", body);
      } else if (systemVerilog && type === ";") {
        tokens.take();
      } else if (systemVerilog && CLOSERS.has(type) && type !== "package") {
        const inherited = timeUnits.over(body.inherited);
        items.push(this.parseDefinition(tokens, { inherited, library, depth: body.depth + 1 }));
      } else if (BEYOND.has(type)) {
        failUnclosed(closer, opening, next);
      } else if (type === "timeunit" || type === "timeprecision") {
        timeUnits.declare(this.parse("time_units", tokens), items.length > 0);
      } else if (type === "begin" && !inRegion && !systemVerilog) {
        fail(syntaxErrors.blockOutsideProcess(), next.location);
      } else {
        for (const value of tokens.attributeValues) body.attributeValues.push(value);
        const item = this.parse("module_item", tokens);
        items.push(inRegion ? generable(item, systemVerilog) : item);
      }
    }
    tokens.take();
  }

  private parse<Wanted extends Goal>(
    goal: Wanted,
    input: Tokens,
    earleys = this.earleys.items,
  ): Results[Wanted] {
    const { systemVerilog } = this;
    const earley = (earleys[Number(systemVerilog)] ??= new EarleyParser(
      this.diagnostics,
      systemVerilog,
    ));
    const { results, tokens } = earley.parse(goal, input);
    if (results.length === 0)
      failUnexpected(tokens, earley.expectation(goal, tokens), systemVerilog);
    if (results.length > 1)
      throw new Error(`the grammar is ambiguous at ${formatLocation(tokens[0].location)}`);
    // Each level of nesting takes at least one token.
    if (tokens.length > MAX_NESTING) checkNesting(results[0]);
    return results[0] as Results[Wanted];
  }
}

/** The tokens that show that a closing keyword is missing. */
const BEYOND = new Set([END_OF_FILE, "module", "primitive", "package", ...CLOSERS.values()]);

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
