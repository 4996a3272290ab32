// Works out what an expression of a testbench holds, where its file leaves no doubt.
import {
  ancestors,
  descendants,
  isFunction,
  nameOf,
  type Node,
  resultsOf,
  type Tree,
} from "./tree.js";

type Plain =
  | "sim"
  | "dut"
  /** A signal, or anything else that is looked up in the design. */
  | "signal"
  /** A method of a signal or of `sim`, not called. */
  | "method"
  | "logic"
  /** What a Logic's `bit` gives: "0", "1", "x" or "z". */
  | "bit"
  /** What a Logic's `toString` gives, such as "4'b10x1". */
  | "literal"
  | "trigger"
  | "promise"
  /** An event, a queue or a lock. */
  | "channel"
  | "number"
  | "bigint"
  | "boolean"
  | "string";

/**
 * A node stands for the function, array, object or interface that it declares, for an instance of
 * the class that it declares, or for an instance of the imported class that it names.
 */
export type Kind = Plain | Node | undefined;

type Table = ReadonlyMap<string, Plain>;

function table(rows: Partial<Record<Plain, string>>): Table {
  return new Map(
    Object.entries(rows).flatMap(([kind, names]) =>
      names.split(" ").map((name) => [name, kind as Plain] as const),
    ),
  );
}

export const SIGNAL_MEMBERS = table({
  number: "value signed sampled sampledSigned width length",
  bigint: "big sampledBig",
  logic: "logic sampledLogic",
  string: "path label sampledLabel",
  boolean: "isSigned",
  method: "posedge negedge change force release at bit slice",
});
const MEMBERS: Partial<Record<Plain, Table>> = {
  sim: table({ dut: "dut", bigint: "now", method: "wait finished" }),
  logic: table({ boolean: "isKnown", method: "equals toBigInt toBinary" }),
  channel: table({ method: "next get put tryGet acquire release" }),
};
/** Member names that show what they hold, whichever object they are read from. */
const UNAMBIGUOUS_MEMBERS = table({ sim: "sim", logic: "sampledLogic", method: "posedge negedge" });
const RESULTS: Partial<Record<Plain, Table>> = {
  sim: table({ signal: "signal", trigger: "wait finished io fork" }),
  signal: table({ signal: "at bit slice field", trigger: "posedge negedge change" }),
  logic: table({
    logic: "slice resize",
    bit: "bit",
    literal: "toString",
    string: "toBinary",
    bigint: "toBigInt",
    boolean: "equals",
  }),
  trigger: table({ trigger: "until timeout" }),
  channel: table({ trigger: "next get put acquire" }),
};
const CONVERSIONS = table({ number: "Number parseInt", bigint: "BigInt", string: "String" });
const TYPES = table({
  sim: "Sim",
  signal: "Signal EnumSignal ArraySignal StructSignal",
  logic: "Logic",
  channel: "Event Queue Lock Port",
});
const LITERALS = ["number", "bigint", "boolean", "string"];
export const COMPARISON = /^([=!]==?|[<>]=?)$/;

export class Kinds {
  private readonly known = new Map<Node, Kind>();

  constructor(private readonly tree: Tree) {}

  of(node: Node | undefined): Kind {
    if (!node) return undefined;
    if (!this.known.has(node)) {
      // Stored first, so that an expression that depends on itself comes out as unknown.
      this.known.set(node, undefined);
      this.known.set(node, this.infer(node));
    }
    return this.known.get(node);
  }

  /** The function of this file that an expression holds. */
  functionOf(node: Node | undefined): Node | undefined {
    const kind = this.of(node);
    return typeof kind === "object" && isFunction(kind) ? kind : undefined;
  }

  /** What a variable or a parameter gets at its declaration. */
  declared(pattern: Node): Kind {
    const { parent } = pattern;
    if (pattern.optional) return undefined;
    if (parent.id === pattern && parent.type !== "VariableDeclarator") return parent;
    if (parent.type === "VariableDeclarator") {
      const loop = parent.parent.parent;
      if (loop.type === "ForOfStatement") return this.elementOf(this.of(loop.right));
      if (!parent.init) return undefined;
      if (/Union/.test(pattern.typeAnnotation?.typeAnnotation.type)) return undefined;
      return this.of(parent.init) ?? this.ofType(pattern);
    }
    if (parent.parent?.type === "ObjectPattern") {
      return this.memberOf(this.declared(parent.parent), nameOf(parent));
    }
    if (parent.type === "TSParameterProperty") {
      return this.ofType(pattern) ?? (pattern.name === "dut" ? "dut" : undefined);
    }
    return isFunction(parent) ? (this.ofType(pattern) ?? this.ofParameter(pattern)) : undefined;
  }

  private infer(node: Node): Kind {
    switch (node.type) {
      case "Literal":
        return LITERALS.includes(typeof node.value) ? (typeof node.value as Plain) : undefined;
      case "TemplateLiteral":
        return "string";
      case "Identifier":
        return this.ofName(node);
      case "ThisExpression":
        return ancestors(node).find((outer) => /^(Class(Dec|Exp)|ObjectExp)/.test(outer.type));
      case "MemberExpression":
        return this.memberOf(this.of(node.object), nameOf(node));
      case "CallExpression":
        return this.ofCall(node);
      case "NewExpression":
        return this.ofClass(node.callee);
      case "UnaryExpression":
        if (node.operator === "!") return "boolean";
        return /[-~]/.test(node.operator) ? this.numeric([node.argument]) : undefined;
      case "BinaryExpression":
        return COMPARISON.test(node.operator) ? "boolean" : this.ofArithmetic(node);
      case "LogicalExpression":
        return agreed([this.of(node.left), this.of(node.right)]);
      case "ConditionalExpression":
        return agreed([this.of(node.consequent), this.of(node.alternate)]);
      case "ArrayExpression":
      case "ObjectExpression":
        return node;
      default:
        return isFunction(node) ? node : undefined;
    }
  }

  private ofName(name: Node): Kind {
    const binding = this.tree.bindingOf(name);
    if (!binding) return undefined;
    if (binding.id !== name) return this.of(binding.id);
    const kind = this.declared(name);
    // So that `sum = sum + 1` agrees with `sum = 0`.
    this.known.set(name, kind);
    const written = binding.uses.flatMap((use): Kind[] => {
      const { parent } = use;
      if (/Pattern$/.test(parent.type + (parent.type === "Property" ? parent.parent.type : "")))
        return [undefined];
      if (parent.type !== "AssignmentExpression" || parent.left !== use) return [];
      return [parent.operator === "=" || kind !== "number" ? this.of(parent.right) : kind];
    });
    // `let dut;` starts undefined, but is assigned before use, so only its assignments count.
    const isSetLater = name.parent.init === null && /^(dut|sim)$/.test(String(agreed(written)));
    return agreed(isSetLater ? written : [kind, ...written]);
  }

  private ofParameter(parameter: Node): Kind {
    const fn = parameter.parent;
    const index = fn.params.indexOf(parameter);
    if (parameter.name === "sim") return "sim";
    if (index === 0 && fn.parent.arguments?.includes(fn)) {
      if (this.runsTest(fn.parent)) return "sim";
      if (/^(forEach|map|filter|every|some)$/.test(nameOf(fn.parent))) {
        return this.elementOf(this.of(fn.parent.callee.object));
      }
    }
    const uses = this.tree.bindingOf(fn.id ?? fn.parent.id)?.uses ?? [];
    const given = uses.map((use) =>
      use.parent.callee === use ? this.of(use.parent.arguments[index]) : undefined,
    );
    // Callers in other files may give other values, but hardly a number in place of a signal.
    const kind = agreed(given);
    if (kind && !LITERALS.includes(kind as string)) return kind;
    return parameter.name === "dut" && !given.some(Boolean) ? "dut" : undefined;
  }

  /** Whether a call is `test(name, body)` of tsim, or may be `design.run(body)`. */
  runsTest(call: Node): boolean {
    if (call.type !== "CallExpression") return false;
    if (nameOf(call) === "run")
      return call.callee.object !== undefined && call.arguments.length > 0;
    return nameOf(call) === "test" && this.isFromTsim(call.callee);
  }

  private ofCall(call: Node): Kind {
    const { callee } = call;
    const name = nameOf(callee);
    const fn = this.functionOf(callee);
    if (fn?.async) return "promise";
    if (fn) {
      const endsInReturn = fn.body.children.at(-1)?.type === "ReturnStatement";
      if (fn.body.type === "BlockStatement" && !endsInReturn) return undefined;
      return agreed(resultsOf(fn).map((result) => this.of(result)));
    }
    if (!callee.object) return this.tree.bindingOf(callee) ? undefined : CONVERSIONS.get(name);
    if (callee.object.type === "ThisExpression" && name === "signal") return "signal";
    if (callee.object.name === "Logic" && this.isFromTsim(callee.object)) return "logic";
    if (callee.object.name === "Promise" && /^(all|race|any|allSettled)$/.test(name))
      return "promise";
    const owner = this.of(callee.object);
    return typeof owner === "string" ? RESULTS[owner]?.get(name) : undefined;
  }

  private ofArithmetic({ operator, left, right }: Node): Kind {
    if (/^in/.test(operator)) return "boolean";
    const kind = this.numeric([left, right]);
    return operator !== "+" || this.of(left) === this.of(right) ? kind : undefined;
  }

  private numeric(operands: Node[]): Kind {
    return operands
      .map((one) => this.of(one))
      .find((kind) => kind === "number" || kind === "bigint");
  }

  private memberOf(owner: Kind, name: string): Kind {
    if (owner === "dut") return "signal";
    if (owner === "signal") return SIGNAL_MEMBERS.get(name) ?? "signal";
    if (typeof owner === "string") return MEMBERS[owner]?.get(name);
    if (owner?.type === "ArrayExpression") return undefined;
    return (owner && name ? this.fieldOf(owner, name) : undefined) ?? UNAMBIGUOUS_MEMBERS.get(name);
  }

  /** A member of an object, a class or an interface that this file declares. */
  private fieldOf(owner: Node, name: string): Kind {
    const members = (owner.type === "ObjectExpression" ? owner : owner.body)?.children ?? [];
    const member = members.find((one) => nameOf(one) === name);
    if (member?.optional || member?.kind === "get" || member?.kind === "set") return undefined;
    if (member?.typeAnnotation && (name !== "dut" || this.ofType(member)))
      return this.ofType(member);
    const maker = members.find(({ kind }) => kind === "constructor")?.value as Node | undefined;
    const shorthand = maker?.params.find(({ parameter }) => parameter?.name === name)?.parameter;
    if (shorthand) return this.of(shorthand);
    const writes = this.assignmentsTo(name);
    const isInConstructor = (write: Node): boolean =>
      write.parent.parent.parent?.parent?.kind === "constructor" &&
      ancestors(write).includes(owner);
    if (!member?.value && !writes.some(isInConstructor)) return undefined;
    const values = [member?.value as Node, ...writes.map((write) => write.right)];
    return agreed(values.filter(Boolean).map((value) => this.of(value)));
  }

  private assignments: Node[] | undefined;

  /** Every assignment to a member of this name, on any object. */
  private assignmentsTo(name: string): Node[] {
    this.assignments ??= descendants(this.tree.root).filter(
      (node) => node.type === "AssignmentExpression" && node.left.object,
    );
    return this.assignments.filter(({ left }) => nameOf(left) === name);
  }

  private elementOf(list: Kind): Kind {
    if (typeof list !== "object" || list.type !== "ArrayExpression") return undefined;
    const kind = agreed(list.elements.map((element) => this.of(element)));
    return kind === "signal" ? kind : undefined;
  }

  private ofType({ typeAnnotation }: Node): Kind {
    const name = typeAnnotation?.typeAnnotation.typeName;
    return name && this.ofClass(name);
  }

  private ofClass(name: Node): Kind {
    if (this.isFromTsim(name)) return TYPES.get(name.name);
    const module = this.tree.moduleOf(name);
    // `tsim types` writes the type of a design to such a file.
    if (module)
      return /\.types(\.[jt]s)?$/.test(module) ? undefined : this.tree.bindingOf(name)!.id;
    const kind = this.of(name);
    return typeof kind === "object" && /Class|Interface/.test(kind.type) ? kind : undefined;
  }

  isFromTsim(name: Node): boolean {
    return /^tsim($|\/)|\/tb-api\//.test(this.tree.moduleOf(name) ?? "");
  }
}

function agreed(kinds: readonly Kind[]): Kind {
  return kinds.every((kind) => kind === kinds[0]) ? kinds[0] : undefined;
}
