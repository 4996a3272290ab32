// Expands generate constructs into scopes (IEEE 1364-2005 12.4).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { casesMatch } from "../../netlist/evaluate.js";
import type { Constant } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN } from "../../types/data-type.js";
import { truthOf } from "../../values/operators.js";
import { bindAssigned } from "../bind/bind.js";
import { constantCondition, toConstant } from "../bind/constant.js";
import { caseOperands } from "../bind/decisions.js";
import { lookUpDeclared } from "../bind/names.js";
import { commonType } from "../bind/operand.js";
import { genvarValue } from "../bind/parameters.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import type { ScopeSymbol } from "../scope/symbols.js";
import { declareItems } from "./declarations.js";
import { releaseDefparams } from "./defparams.js";
import { planExpansion } from "./instances.js";

type Choice = Syntax.GenerateIf | Syntax.GenerateCase;
type Generate = Choice | Syntax.GenerateFor | Syntax.GenerateBlock;

export function isGenerate(item: Syntax.ModuleItem): item is Generate {
  return item.kind.startsWith("generate-");
}

/** Every block of a construct, chosen or not. */
export function blocksOf(construct: Generate): Syntax.GenerateBlock[] {
  switch (construct.kind) {
    case "generate-block":
      return [construct];
    case "generate-for":
      return [construct.body];
    case "generate-case":
      return construct.items.map((item) => item.body);
    case "generate-if": {
      const bodies = construct.branches.map((branch) => branch.body);
      return construct.otherwise ? [...bodies, construct.otherwise] : bodies;
    }
  }
}

/** A conditional alone in a branch of another, with no `begin`, is a part of it (12.4.2). */
function directlyNested({ bracketed, items: [item] }: Syntax.GenerateBlock): Choice | undefined {
  const isChoice = item?.kind === "generate-if" || item?.kind === "generate-case";
  return !bracketed && isChoice ? item : undefined;
}

function blockNames(construct: Generate): Syntax.Name[] {
  return blocksOf(construct).flatMap((block) => {
    const nested = construct.kind !== "generate-for" && directlyNested(block);
    return nested ? blockNames(nested) : (block.name ?? []);
  });
}

/** Takes the names of a construct's blocks, and plans its expansion. It is the `number`th here. */
export function declareGenerate(construct: Generate, number: number, scope: Scope): void {
  const symbols = new Map<string, ScopeSymbol>();
  for (const { name, location } of blockNames(construct)) {
    if (!symbols.has(name)) symbols.set(name, scope.declare({ kind: "scope", name, location }));
  }
  const symbolOf = ({ name, location }: Syntax.GenerateBlock): ScopeSymbol =>
    (name && symbols.get(name.name)) ??
    scope.declare({ kind: "scope", name: automaticName(number, scope), location });

  const expand = planExpansion(
    { name: "this generate construct", location: construct.location },
    scope,
    () => {
      if (construct.kind === "generate-for") {
        return expandLoop(construct, symbolOf(construct.body), scope);
      }
      const block = construct.kind === "generate-block" ? construct : choose(construct, scope);
      if (!block || (!block.bracketed && block.items.length === 0)) return;
      const symbol = symbolOf(block);
      symbol.scope = scope.nested("generate", symbol).register();
      scope.generateBlocks.push(symbol.scope);
      declareItems(block.items, symbol.scope);
      releaseDefparams(symbol, scope.design);
    },
  );
  for (const symbol of scope.isSystemVerilog ? symbols.values() : []) symbol.expand = expand;
}

/** `genblk3`, or `genblk03` if that is taken (12.4.3). */
function automaticName(number: number, scope: Scope): string {
  let digits = String(number);
  while (scope.symbols.has(`genblk${digits}`)) digits = `0${digits}`;
  return `genblk${digits}`;
}

function choose(construct: Choice, scope: Scope): Syntax.GenerateBlock | undefined {
  const block =
    construct.kind === "generate-case"
      ? chooseCase(construct, scope)
      : (construct.branches.find((branch) => holds(branch.condition, scope))?.body ??
        construct.otherwise);
  const nested = block && directlyNested(block);
  return nested ? choose(nested, scope) : block;
}

function holds(condition: Syntax.Expression, scope: Scope): boolean {
  const truth = truthOf(constantCondition(condition, scope));
  return truth.isKnown && truth.value === 1n;
}

function chooseCase(
  construct: Syntax.GenerateCase,
  scope: Scope,
): Syntax.GenerateBlock | undefined {
  const { selector, labels } = caseOperands(construct, scope);
  const type = labels.flat().reduce(commonType, selector);
  const subject = toConstant(selector.build(type), scope).value;
  const matching = labels.findIndex((operands) =>
    operands.some((label) =>
      casesMatch("none", type, subject, toConstant(label.build(type), scope).value),
    ),
  );
  return (construct.items[matching] ?? construct.items.find((item) => !item.labels.length))?.body;
}

function expandLoop(loop: Syntax.GenerateFor, symbol: ScopeSymbol, parent: Scope): void {
  const values = loopValues(loop, parent);
  symbol.elements = new Map();
  for (const [index, value] of values) {
    const name = `${symbol.name}[${index}]`;
    const scope = parent.nested("generate", { name, location: symbol.location }).register();
    scope.declare(genvarValue(loop.initial, value, scope));
    symbol.elements.set(index, scope);
    parent.generateBlocks.push(scope);
    declareItems(loop.body.items, scope);
  }
  releaseDefparams(symbol, parent.design);
}

/** The genvar's value in each pass. They are all found first, so that an endless loop is cheap. */
function loopValues(loop: Syntax.GenerateFor, parent: Scope): Map<number, Constant> {
  const { initial, step } = loop;
  checkGenvar(loop, parent);
  const scope = parent.nested("generate", initial);
  const values = new Map<number, Constant>();
  let value = toConstant(bindAssigned(initial.value, BUILT_IN.integer, parent), parent);
  for (;;) {
    if (!value.value.isKnown) parent.fail(errors.unknownGenvar(initial.name), loop.location);
    scope.symbols.set(initial.name, genvarValue(initial, value, scope));
    if (!holds(loop.condition, scope)) return values;
    const index = Number(value.value.toBigInt(true));
    if (values.has(index)) parent.fail(errors.genvarRepeats(initial.name, index), step.location);
    if (values.size === LIMITS.repetitions) {
      parent.fail(errors.generateLoopTooLong(LIMITS.repetitions), loop.location);
    }
    values.set(index, value);
    value = toConstant(bindAssigned(step.value, BUILT_IN.integer, scope), scope);
  }
}

function checkGenvar({ declaresGenvar, initial, step }: Syntax.GenerateFor, scope: Scope): void {
  const symbol = declaresGenvar
    ? ({ ...initial, kind: "genvar" } as const)
    : lookUpDeclared(initial, scope);
  if (symbol.kind === "parameter" && !symbol.written) {
    scope.fail(errors.genvarInUse(initial.name), initial.location);
  }
  if (symbol.kind !== "genvar")
    scope.fail(errors.notAGenvar(initial.name), initial.location, symbol);
  if (step.name !== initial.name) scope.fail(errors.wrongGenvar(initial.name), step.location);
}
