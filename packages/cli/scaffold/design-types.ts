// Writes the names of a design as TypeScript interfaces.
import type { DesignInfo } from "../../sim-kernel/index.js";
import { indexNames, type Member, type Members } from "../../tb-api/index.js";
import {
  type DataType,
  isPacked,
  isStruct,
  type StructType,
  typeName,
  wordTypeOf,
} from "../../verilog-parser/index.js";

/** outputs.ts knows such a file by this. */
const TYPES_HEADER = "// Written by `tsim types`. Run that again when the design changes.";

export interface DesignTypes {
  /** The interface for `sim.dut`. */
  readonly name: string;
  readonly text: string;
}

export function designTypes(design: DesignInfo): DesignTypes {
  return new TypeWriter(design).write();
}

/** How TypeScript spells a property of this name. */
export function propertyKey(name: string): string {
  return /^([A-Za-z_$][\w$]*|0|[1-9]\d*)$/.test(name) ? name : JSON.stringify(name);
}

/** Whether a signal of the type has no members, no labels, and no elements but bits. */
function isPlain(type: DataType): boolean {
  if (type.kind === "packed-array")
    return type.element.kind === "integral" && type.element.width === 1;
  return type.kind !== "enum" && type.kind !== "unpacked-array" && !isStruct(type);
}

class TypeWriter {
  /** Interface names by module and body, so that like instances share one. */
  private readonly names = new Map<string, string>();
  private readonly declarations: string[] = [];
  private readonly taken = new Set<string>();

  constructor(private readonly design: DesignInfo) {}

  write(): DesignTypes {
    const tops = indexNames(this.design);
    const [[topName, top]] = tops;
    const single = tops.size === 1 && top.kind === "scope";
    const name = this.freshName(single ? topName : "tops");
    const main = `export interface ${name} ${this.body(single ? top.members : tops)}`;
    const head = `${TYPES_HEADER}\nimport type * as tsim from "tsim/tb-api";`;
    return { name, text: `${[head, main, ...this.declarations].join("\n\n")}\n` };
  }

  private body(members: Members): string {
    // The label of an assertion is a scope too, but holds nothing.
    const named = [...members].filter(([, member]) => !this.isEmptyBlock(member));
    const lines = named.map(([name, member]) => {
      const comment = this.comment(member);
      const property = `  readonly ${propertyKey(name)}: ${this.typeOf(name, member)};\n`;
      return comment ? `  /** ${comment} */\n${property}` : property;
    });
    return `{\n${lines.join("")}}`;
  }

  private isEmptyBlock(member: Member): boolean {
    if (member.kind !== "scope" || member.id === undefined) return false;
    return member.members.size === 0 && this.design.scopes[member.id].kind === "block";
  }

  private comment(member: Member): string {
    if (member.kind !== "signal") return "";
    const { direction, type, signed, range, dimensions, dataType } = this.design.signals[member.id];
    const word = wordTypeOf(dataType!);
    if (!isPlain(word) || (isPacked(word) && word.twoState))
      return [direction ?? [], typeName(dataType!).replaceAll("*/", "* /")].flat().join(" ");
    const ranges = [range ?? [], dimensions].flat().map(({ left, right }) => `[${left}:${right}]`);
    return [direction ?? [], type, signed && type !== "real" ? "signed" : [], ranges]
      .flat()
      .join(" ");
  }

  private typeOf(name: string, member: Member): string {
    if (member.kind === "parameter") return "tsim.Parameter";
    if (member.kind === "signal") {
      const { dataType, dimensions } = this.design.signals[member.id];
      if (dimensions.length === 0) return this.signalType(name, dataType!);
      const word = wordTypeOf(dataType!);
      return isPlain(word) ? "tsim.Memory" : `tsim.Memory<${this.signalType(name, word)}>`;
    }
    if (member.id === undefined) return this.groupType(name, member.members);
    return this.declare(this.design.scopes[member.id].module ?? name, this.body(member.members));
  }

  /** `name` serves for a type that has none of its own. */
  private signalType(name: string, type: DataType): string {
    if (isPlain(type)) return "tsim.Signal";
    if ("element" in type) return `tsim.ArraySignal<${this.signalType(name, type.element)}>`;
    if (type.kind === "enum") {
      const labels = type.members.map((member) => JSON.stringify(member.name)).join(" | ");
      return `tsim.EnumSignal<${this.declare(type.name ?? name, `= ${labels};`, "type")}>`;
    }
    const struct = type as StructType;
    const lines = struct.members.map(
      (member) =>
        `  readonly ${propertyKey(member.name)}: ${this.signalType(member.name, member.type)};\n`,
    );
    return `tsim.StructSignal<${this.declare(struct.name ?? name, `{\n${lines.join("")}}`)}>`;
  }

  /** An index that is computed must be allowed too, so all elements share one type. */
  private groupType(name: string, elements: Members): string {
    const types = new Set([...elements.values()].map((element) => this.typeOf(name, element)));
    return `{ readonly [index: number]: ${[...types].join(" | ")} }`;
  }

  private declare(module: string, body: string, keyword = "interface"): string {
    const key = `${module} ${body}`;
    let name = this.names.get(key);
    if (name === undefined) {
      name = this.freshName(module);
      this.names.set(key, name);
      this.declarations.push(`export ${keyword} ${name} ${body}`);
    }
    return name;
  }

  private freshName(module: string): string {
    const words = module.match(/[A-Za-z\d]+/g) ?? [];
    const joined = words.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
    const base = /^[A-Z]/.test(joined) ? joined : `Module${joined}`;
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}_${count}`;
    this.taken.add(name);
    return name;
  }
}
