// Netlist -> text that reads like Verilog, for `--dump`. Nothing parses it, and it may change.
import { formatLocation, type SourceLocation } from "../diagnostics/location.js";
import { dimensionsOf, type Range, wordTypeOf } from "../types/data-type.js";
import { typeName } from "../types/relations.js";
import type { Logic } from "../values/logic.js";
import { bitsToReal } from "../values/real.js";
import { type Body, type BodyInstance, scopeIn, signalIn } from "./bodies.js";
import type { Netlist, Scope, ScopeId, Signal, SignalId, Subroutine } from "./design.js";
import type {
  Bits,
  Constant,
  Expression,
  Position,
  SystemArgument,
  SystemCall,
  Target,
  ValueType,
} from "./expression.js";
import type { Delay, Statement, TimingControl } from "./statement.js";
import type { Delays, DriveStrength, NetTarget, TimingCheckEvent } from "./structure.js";

const LEGEND = [
  "// Indices count from 0 at an array's lowest index, and bits from 0 at the least significant.",
  "// Every change of width is written out, as $zext, $sext or $trunc. Delays are in ticks.",
];
const STRENGTHS = ["highz", "small", "medium", "weak", "large", "pull", "strong", "supply"];
const CASES = { none: "case", z: "casez", xz: "casex", label: "case" };
const ONE_BIT_OPERATORS = new Set("== != === !== < <= > >= && ||".split(" "));

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Prints parts of a netlist. A later stage gives its own `signals`, with those that it has added. */
export class NetlistPrinter {
  /** The path of the scope from which names are written, with its dot. */
  private prefix = "";
  private instance: BodyInstance | undefined;

  constructor(private readonly design: Pick<Netlist, "scopes" | "signals" | "subroutines">) {}

  /**
   * From now on, names below this scope leave out its path; without one, all are written in full.
   * With an `instance`, the code of a shared body is written with that instance's names and constants.
   */
  within(scope?: ScopeId, instance?: BodyInstance): this {
    this.instance = instance;
    this.prefix = scope === undefined ? "" : `${this.path(scope)}.`;
    return this;
  }

  path(id: ScopeId): string {
    const { name, parent } = this.design.scopes[id];
    return parent === undefined ? name : `${this.path(parent)}.${name}`;
  }

  /** A name that is declared in a scope. */
  name(scope: ScopeId | undefined, name: string): string {
    const path = scope === undefined ? name : `${this.path(scope)}.${name}`;
    return path.startsWith(this.prefix) ? path.slice(this.prefix.length) : path;
  }

  scope(id: ScopeId): string {
    const { parent, name } = this.design.scopes[scopeIn(this.instance, id)];
    return this.name(parent, name);
  }

  /** A signal that code names. */
  signal(id: SignalId): string {
    return this.ownSignal(signalIn(this.instance, id));
  }

  /** Takes the id as it is, even in a shared body. Hidden signals may share a name, so they show their id. */
  private ownSignal(id: SignalId): string {
    const { scope, name, hidden } = this.design.signals[id];
    return this.name(scope, hidden ? `${name}#${id}` : name);
  }

  expression(expression: Expression): string {
    const text = this.bare(expression);
    const { signed, real } = expression;
    if (real || signed === this.isSignedAsPrinted(expression)) return text;
    return `${signed ? "$signed" : "$unsigned"}(${text})`;
  }

  target(target: Target): string {
    return braces(
      target.map(({ signal, indices, offset, width, within }) => {
        const isWhole =
          !within &&
          !offset.value &&
          offset.bias === 0 &&
          width === this.design.signals[signal].width;
        return this.word(signal, indices) + (isWhole ? "" : this.bits({ offset, width, within }));
      }),
    );
  }

  /** A word of an array is written with its row-major position. */
  nets(target: NetTarget): string {
    return braces(
      target.map((part) => {
        if (part.signal === undefined) return `$discard(${part.width})`;
        const { dimensions, width } = this.design.signals[part.signal];
        const word = dimensions.length > 0 ? `[${part.word}]` : "";
        const bits =
          part.width === width ? "" : this.select({ scale: 1, bias: part.offset }, part.width);
        return this.ownSignal(part.signal) + word + bits;
      }),
    );
  }

  /** With a space before it, unless there is none. */
  delays(delays: Delays = []): string {
    return delays.length > 0 ? ` #(${delays.map((delay) => this.delay(delay)).join(", ")})` : "";
  }

  /** Its lines, which `indent` can move to the right. */
  statement(statement: Statement): string[] {
    switch (statement.kind) {
      case "block": {
        const { parallel, scope, body, label: end } = statement;
        if (body.length === 0 && scope === undefined) return [";"];
        const label = scope === undefined ? "" : ` : ${this.design.scopes[scope].name}`;
        const inner = indent(body.flatMap((each) => this.statement(each)));
        return [
          (statement.deferred ? "deferred begin" : parallel ? "fork" : "begin") + label,
          ...inner,
          (statement.join ? `join_${statement.join}` : parallel ? "join" : "end") +
            (end ? ` /* ${end} */` : ""),
        ];
      }
      case "assign": {
        const { target, blocking, repeat, control, value } = statement;
        const words = [
          this.target(target),
          blocking ? "=" : "<=",
          repeat && `repeat (${this.expression(repeat)})`,
          control && this.control(control),
          this.expression(value),
        ];
        return [`${joined(words)};`];
      }
      case "if": {
        const arms = statement.arms.flatMap(({ condition, body }, at) =>
          this.headed(`${at > 0 ? "else " : ""}if (${this.expression(condition)})`, body),
        );
        return [...arms, ...this.headed("else", statement.otherwise)];
      }
      case "case": {
        const arms = statement.arms.flatMap(({ labels, body }) =>
          this.headed(`${this.list(labels)}:`, body),
        );
        return [
          `${CASES[statement.wildcard]} (${this.expression(statement.subject)})${statement.wildcard === "label" ? " inside" : ""}`,
          ...indent([...arms, ...this.headed("default:", statement.otherwise)]),
          "endcase",
        ];
      }
      case "loop": {
        const { start, condition, step, body } = statement;
        const test = condition ? this.expression(condition) : "";
        if (!start && !step) return this.headed(condition ? `while (${test})` : "forever", body);
        const [first, next] = [start, step].map((each) =>
          each
            ? this.statement(each)
                .map((line) => line.trim())
                .join(" ")
                .replace(/;$/, "")
            : "",
        );
        return this.headed(`for (${first}; ${test}; ${next})`, body);
      }
      case "repeat":
        return this.headed(`repeat (${this.expression(statement.count)})`, statement.body);
      case "timed":
        return this.headed(this.control(statement.control), statement.body);
      case "wait":
        return this.headed(`wait (${this.expression(statement.condition)})`, statement.body);
      case "trigger":
        return [`-> ${this.target(statement.target)};`];
      case "wait-fork":
      case "disable-fork":
        return [`${statement.kind.replace("-", " ")};`];
      case "jump":
        return [`${statement.label};`];
      case "disable":
        return [`disable ${this.scope(statement.scope)};`];
      case "call": {
        const { subroutine, inputs, outputs } = statement;
        const args = [
          ...inputs.map(({ port, value }) => `${this.signal(port)} = ${this.expression(value)}`),
          ...outputs.map(
            ({ target, value }) => `output ${this.target(target)} = ${this.expression(value)}`,
          ),
        ];
        return [`${this.scope(this.design.subroutines[subroutine].scope)}(${args.join(", ")});`];
      }
      case "system":
        return [`${this.systemCall(statement)};`];
      case "override": {
        const { level, target, value } = statement;
        if (value) return [`${level} ${this.target(target)} = ${this.expression(value)};`];
        return [`${level === "force" ? "release" : "deassign"} ${this.target(target)};`];
      }
      case "count":
        return [`$count(${statement.counter});`];
    }
  }

  /** A statement after words such as `if (a)`. Nothing if there is no statement. */
  headed(head: string, body: Statement | undefined): string[] {
    if (!body) return [];
    const lines = this.statement(body);
    // An `if` goes on its own lines, so that it is plain to which one an `else` belongs.
    return body.kind === "if" ? [head, ...indent(lines)] : lines.with(0, `${head} ${lines[0]}`);
  }

  list(expressions: readonly Expression[]): string {
    return expressions.map((each) => this.expression(each)).join(", ");
  }

  private bare(node: Expression): string {
    switch (node.kind) {
      case "constant":
        return constantText(node.value, node);
      case "per-instance": {
        const text = constantText(node.values[this.instance?.ordinal ?? 0], node);
        return `$perInstance(${text})`;
      }
      case "read":
        return this.word(node.signal, node.indices);
      case "select":
        return this.operand(node.operand) + this.select(node.offset, node.width);
      case "resize": {
        const name =
          node.width < node.operand.width ? "$trunc" : node.extend === "sign" ? "$sext" : "$zext";
        return `${name}(${this.expression(node.operand)}, ${node.width})`;
      }
      case "concat":
        return node.count === 1
          ? `{${this.list(node.parts)}}`
          : `{${node.count}{${this.list(node.parts)}}}`;
      case "unary":
        if (node.operator === "known") return `$known(${this.expression(node.operand)})`;
        return node.operator + this.operand(node.operand);
      case "binary":
        return `${this.operand(node.left)} ${node.operator} ${this.operand(node.right)}`;
      case "conditional":
        return `${this.operand(node.condition)} ? ${this.operand(node.whenTrue)} : ${this.operand(node.whenFalse)}`;
      case "convert":
        return node.real
          ? `$itor(${this.expression(node.operand)})`
          : `$round(${this.expression(node.operand)}, ${node.width})`;
      case "call":
        return `${this.scope(this.design.subroutines[node.subroutine].scope)}(${this.list(node.args)})`;
      case "system":
        return this.systemCall(node);
      case "compound":
        return `(${this.statement(node.body)
          .map((line) => line.trim())
          .join(" ")} ${this.expression(node.value)})`;
    }
  }

  /** The sign that a reader of the bare text would assume. A node that differs gets a cast. */
  private isSignedAsPrinted(node: Expression): boolean {
    switch (node.kind) {
      case "read":
        return this.design.signals[node.signal].signed;
      case "select":
      case "concat":
        return false;
      case "resize":
        return node.extend === "sign";
      case "unary":
        return (node.operator === "-" || node.operator === "~") && node.operand.signed;
      case "binary":
        return !ONE_BIT_OPERATORS.has(node.operator) && node.left.signed;
      case "conditional":
        return node.whenTrue.signed;
      default:
        return node.signed;
    }
  }

  private operand(node: Expression): string {
    const isOperation =
      node.kind === "unary" || node.kind === "binary" || node.kind === "conditional";
    const isCast = !node.real && node.signed !== this.isSignedAsPrinted(node);
    return isOperation && !isCast ? `(${this.expression(node)})` : this.expression(node);
  }

  private word(signal: SignalId, indices: readonly Position[]): string {
    return this.signal(signal) + indices.map((index) => `[${this.position(index)}]`).join("");
  }

  private bits({ offset, width, within }: Bits): string {
    return (within ? this.bits(within) : "") + this.select(offset, width);
  }

  private select(offset: Position, width: number): string {
    const low = this.position(offset);
    if (width === 1) return `[${low}]`;
    return offset.value ? `[${low} +: ${width}]` : `[${offset.bias + width - 1}:${low}]`;
  }

  private position({ value, scale, bias }: Position): string {
    if (!value) return String(bias);
    if (scale === 1 && bias === 0) return this.expression(value);
    const term = (Math.abs(scale) === 1 ? "" : `${Math.abs(scale)} * `) + this.operand(value);
    if (scale < 0) return `${bias} - ${term}`;
    return bias === 0 ? term : `${term} ${bias < 0 ? "-" : "+"} ${Math.abs(bias)}`;
  }

  private delay(delay: Delay): string {
    if (delay.kind === "fixed") return String(delay.ticks);
    return delay.unit === 1n
      ? this.expression(delay.value)
      : `${this.operand(delay.value)} * ${delay.unit}`;
  }

  private control(control: TimingControl): string {
    switch (control.kind) {
      case "delay":
        return `#(${this.delay(control.delay)})`;
      case "events": {
        const terms = control.terms.map(({ edge, value, iff }) =>
          joined([
            edge !== "change" && edge,
            this.expression(value),
            iff && `iff ${this.expression(iff)}`,
          ]),
        );
        return `@(${terms.join(" or ")})`;
      }
      case "implicit":
        return `@* /* ${control.signals.map((id) => this.signal(id)).join(", ")} */`;
    }
  }

  private systemCall({ name, args }: SystemCall): string {
    return args.length > 0
      ? `${name}(${args.map((each) => this.argument(each)).join(", ")})`
      : name;
  }

  private argument(argument: SystemArgument): string {
    switch (argument.kind) {
      case "value":
        return this.expression(argument.value);
      case "output":
        return `output ${this.target(argument.target)}`;
      case "signal":
        return this.signal(argument.signal);
      case "scope":
        return this.scope(argument.scope);
      case "empty":
        return "";
    }
  }
}

/** The whole netlist, with a section for each instance of a module. */
export function printNetlist(netlist: Netlist): string {
  const { scopes } = netlist;
  const print = new NetlistPrinter(netlist);
  const moduleOf: ScopeId[] = [];
  const sections = new Map<ScopeId, string[][]>();
  scopes.forEach(({ kind, parent }, id) => {
    const hasSection = kind === "module" || kind === "package";
    moduleOf.push(hasSection ? id : moduleOf[parent!]);
    if (hasSection) sections.set(id, []);
  });
  const add = <Item extends { scope: ScopeId; location: SourceLocation; instance?: BodyInstance }>(
    items: readonly Item[],
    write: (item: Item, id: number) => string | string[],
  ): void =>
    items.forEach((item, id) => {
      print.within(moduleOf[item.scope], item.instance);
      const lines = [write(item, id)].flat();
      if (lines.length > 1) lines[0] += ` // ${formatLocation(item.location)}`;
      sections.get(moduleOf[item.scope])!.push(lines);
    });

  const parameters = scopes.flatMap(({ parameters, location }, scope) =>
    parameters.map((each) => ({ ...each, scope, location })),
  );
  add(
    parameters,
    ({ scope, name, local, value }) =>
      `${local ? "localparam" : "parameter"} ${print.name(scope, name)} = ${print.expression(value)};`,
  );
  add(netlist.signals, (signal, id) => declaration(signal, id, print));
  add(
    netlist.connections,
    ({ direction, inner, outer }) =>
      `alias ${print.nets([inner])} = ${print.nets([outer])}; // ${direction}`,
  );
  add(netlist.assignments, ({ target, value, strength, delays, origin }) => {
    const head = `assign${strengthText(strength)}${print.delays(delays)}`;
    return `${head} ${print.nets(target)} = ${print.expression(value)};${origin === "assign" ? "" : ` // ${origin}`}`;
  });
  add([...netlist.gates, ...netlist.udps], (item) => {
    const name = "type" in item ? item.type : item.definition.name;
    const terminals = `${print.nets([item.output])}, ${print.list(item.inputs)}`;
    return `${name}${strengthText(item.strength)}${print.delays(item.delays)} (${terminals});`;
  });
  add(netlist.switches, ({ resistive, terminals, control, delays }) => {
    const name = `${resistive ? "r" : ""}tran${control ? `if${control.conductsOn}` : ""}`;
    const ends = terminals.map((end) => print.nets([end]));
    return `${name}${print.delays(delays)} (${joined([...ends, control && print.expression(control.value)], ", ")});`;
  });
  add(netlist.paths, ({ source, destination, full, edge, condition, delays }) => {
    const guard = typeof condition === "object" ? `if (${print.expression(condition)})` : condition;
    const ends = joined([
      edge,
      print.nets([source]),
      full ? "*>" : "=>",
      print.nets([destination]),
    ]);
    return joined([guard, `(${ends}) = (${delays.join(", ")});`]);
  });
  add(netlist.timingChecks, ({ name, reference, data, limits, notifier }) => {
    const args = [
      `reference ${checkEvent(reference, print)}`,
      data && `data ${checkEvent(data, print)}`,
      limits.join(", "),
      notifier !== undefined && print.signal(notifier),
    ];
    return `${name}(${joined(args, ", ")});`;
  });
  const subroutines = netlist.subroutines.map((subroutine) => {
    const { instance, scope, location } = subroutine;
    return { subroutine, instance, scope: scopeIn(instance, scope), location };
  });
  add(subroutines, ({ subroutine }) => subroutineText(subroutine, print));
  add(netlist.processes, ({ kind, keyword, body }) => print.headed(keyword ?? kind, body));

  const sharing = new Map<ScopeId, string>();
  const firsts = new Map<Body, ScopeId>();
  for (const {
    body,
    scopes: [id],
  } of netlist.instances) {
    if (!firsts.has(body)) firsts.set(body, id);
    sharing.set(id, `, with the shared body of ${print.path(firsts.get(body)!)}`);
  }
  const modules = [...sections].map(([id, items]) =>
    [
      moduleHead(scopes[id], print.path(id)) + (sharing.get(id) ?? ""),
      ...indent(items.flat()),
      "endmodule",
    ].join("\n"),
  );
  const head = [...LEGEND, `// One tick is 1e${netlist.precision} s.`].join("\n");
  return [head, ...modules].join("\n\n");
}

function moduleHead({ module, location }: Scope, path: string): string {
  return `module ${path}; // ${module}, at ${formatLocation(location)}`;
}

function declaration(signal: Signal, id: SignalId, print: NetlistPrinter): string {
  const { direction, automaticIn, kind, type, dataType, delays } = signal;
  const words = [
    direction,
    automaticIn !== undefined && "automatic",
    kind === "net" && type,
    dataType && typeName(wordTypeOf(dataType)),
  ];
  const dimensions = dataType ? dimensionsOf(dataType).map(rangeText).join("") : "";
  return `${joined([joined(words) + print.delays(delays), print.signal(id), dimensions])};`;
}

function rangeText({ left, right }: Range): string {
  return `[${left}:${right}]`;
}

function subroutineText(
  { kind, automatic, scope, ports, body }: Subroutine,
  print: NetlistPrinter,
): string[] {
  const name = `${print.scope(scope)}(${ports.map((port) => print.signal(port)).join(", ")});`;
  return [
    joined([kind, automatic && "automatic", name]),
    ...indent(print.statement(body)),
    `end${kind}`,
  ];
}

function checkEvent(
  { terminal, edges, condition }: TimingCheckEvent,
  print: NetlistPrinter,
): string {
  return joined([
    edges && `edge [${edges.join(", ")}]`,
    print.nets([terminal]),
    condition && `&&& ${print.expression(condition)}`,
  ]);
}

function strengthText(strength: DriveStrength | undefined): string {
  return strength ? ` (${STRENGTHS[strength.zero]}0, ${STRENGTHS[strength.one]}1)` : "";
}

function constantText(
  value: Logic,
  { width, signed, real, isString }: ValueType & Pick<Constant, "isString">,
): string {
  if (real) return String(bitsToReal(value)).replace(/^-?\d+$/, "$&.0");
  const size = `${width}'${signed ? "s" : ""}`;
  if (!value.isKnown) return `${size}b${value.toBinary()}`;
  const hex = value.value.toString(16);
  if (isString && width % 8 === 0 && !signed) {
    return JSON.stringify(Buffer.from(hex.padStart(width / 4, "0"), "hex").toString("latin1"));
  }
  return value.value < 1024n ? `${size}d${value.value}` : `${size}h${hex}`;
}

function braces(parts: readonly string[]): string {
  return parts.length === 1 ? parts[0] : `{${parts.join(", ")}}`;
}

/** Leaves out the parts that are absent or empty. */
function joined(parts: readonly (string | false | undefined)[], separator = " "): string {
  return parts.filter(Boolean).join(separator);
}
