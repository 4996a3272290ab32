// Lowered design -> text for `--dump lowered`, and counts for `--stats`.
import { append, remember } from "../../../support/maps.js";
import {
  type Body,
  type BodyInstance,
  formatLocation,
  type PerInstance,
  type SignalId,
  type Statement,
  type Subroutine,
} from "../../../verilog-parser/index.js";
import type { Driver } from "../lower/drivers.js";
import { allWrites, Trait } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import { type ClassifiedProcess, logicOf } from "../lower/processes.js";
import { forEachRead } from "../lower/reads.js";
import { rewrite } from "../netlist/rewrite.js";
import type { Span } from "../netlist/spans.js";
import { type StatementVisitor, visitParts } from "../netlist/walk.js";
import { headed, Names, sections } from "./names.js";

const LEGEND = `// What is read, written or waited for goes by the name of the signal that owns its storage.
// A hidden signal, which the compiler added, has its id after a #.
// The code of a shared body is shown for its first instance only.`;

const WRITES = { blocking: "writes", nonblocking: "updates", postponed: "updates after a delay" };

export function printLowered(design: LoweredDesign): string {
  const { storage, netlist } = design;
  const names = new Names(design);
  const listed = new Set<Statement>();
  const codeOnce = ({ body, instance }: Pick<Subroutine, "body" | "instance">): string[] => {
    if (instance && listed.has(body)) return [];
    listed.add(body);
    return names.code(instance).statement(body);
  };
  return sections(LEGEND, {
    "shared storage": aliasesOf(design).map(
      (id) => `${names.signal(id)} is stored in ${names.span(storage.spanOfSignal(id))}`,
    ),
    mirrors: [...storage.mirrored].map(
      ([net, variable]) => `${names.signal(net)} mirrors ${names.signal(variable)}`,
    ),
    "forced or assigned": [...design.overridden].map((id) => names.signal(id)),
    "shared bodies": bodyLines(design, names),
    drivers: design.drivers.map((driver) => driverLine(driver, names)),
    models: design.models.flatMap(({ model, inputs, outputs, location }) => {
      const [reads, writes] = [inputs, outputs].map((slices) =>
        slices.map((slice) => storage.spanOfSlice(slice)),
      );
      return headed(`${model.kind} at ${formatLocation(location)}`, [
        ...names.spans("reads", reads),
        ...names.spans("writes", writes),
      ]);
    }),
    processes: design.processes.flatMap((each) =>
      headed(`${each.kind}: ${names.process(each.process)}`, [
        ...factsOf(each, design, names),
        ...codeOnce(each.process),
      ]),
    ),
    subroutines: netlist.subroutines.flatMap((each) =>
      headed(`${each.kind} ${names.code(each.instance).scope(each.scope)}`, codeOnce(each)),
    ),
  });
}

export function countLowered(design: LoweredDesign): Record<string, number> {
  const { netlist, storage, processes, code } = design;
  const ofKind = (kind: ClassifiedProcess["kind"]): number =>
    processes.filter((process) => process.kind === kind).length;
  const constants = [...constantsOfBodies(design).values()];
  return {
    "bodies still shared": new Set(netlist.instances.map(({ body }) => body)).size,
    "instances of those": netlist.instances.length,
    "per-instance constants": constants.reduce((sum, { size }) => sum + size, 0),
    "processes analysed": code.counts.analysed,
    "processes that reuse an analysis": code.counts.reused,
    aliases: aliasesOf(design).length,
    mirrors: storage.mirrored.size,
    drivers: design.drivers.length,
    models: design.models.length,
    "combinational blocks": ofKind("combinational"),
    "clocked blocks": ofKind("clocked"),
    threads: ofKind("thread"),
  };
}

function aliasesOf({ storage }: LoweredDesign): SignalId[] {
  return [...storage.signals.keys()].filter((id) => storage.spanOfSignal(id).home !== id);
}

function driverLine(driver: Driver, names: Names): string {
  const { target, source, delays, port, instance, location } = driver;
  const print = names.code(instance);
  const value =
    source.kind === "udp"
      ? `${source.definition.name}(${print.list(source.inputs)})`
      : print.expression(source);
  const origin = `${port ? "port at " : ""}${formatLocation(location)}`;
  return `assign${print.delays(delays)} ${print.nets(target)} = ${value}; // ${origin}`;
}

function factsOf(classified: ClassifiedProcess, design: LoweredDesign, names: Names): string[] {
  const { effects, process } = classified;
  const view = design.storage.through(process.instance);
  const reads: Span[] = [...effects.readsInCalls];
  const visitor: StatementVisitor = {
    expression: (node) => forEachRead(view, node, (span) => reads.push(span)),
    target: () => {},
    statement: (node) => visitParts(node, visitor),
  };
  visitor.statement(process.body);

  const logic = logicOf(classified);
  const accesses = classified.kind === "clocked" ? classified.accesses : logic?.accesses;
  const temporaries = [...(logic?.temporaries ?? [])].map((id) => design.storage.spanOfSignal(id));
  const traits = Object.entries(Trait).flatMap(([name, bit]) => (effects.traits & bit ? name : []));
  const facts = [
    ...(classified.kind === "clocked" ? [`runs ${names.triggers(classified.triggers)}`] : []),
    ...names.spans("runs on a change of", logic?.sensitivity ?? []),
    ...names.spans("reads", reads),
    ...Object.entries(WRITES).flatMap(([kind, label]) =>
      names.spans(
        label,
        allWrites(effects).flatMap((write) => (write.kind === kind ? write.span : [])),
      ),
    ),
    ...names.spans("may glitch", accesses?.rewritten ?? []),
    ...names.spans("has the temporaries", temporaries),
    ...(traits.length > 0 ? [`has the traits ${traits.join(", ")}`] : []),
  ];
  return facts.map((fact) => `// ${fact}`);
}

function bodyLines(design: LoweredDesign, names: Names): string[] {
  const { netlist } = design;
  const constants = constantsOfBodies(design);
  const instances = new Map<Body, BodyInstance[]>();
  for (const instance of netlist.instances) append(instances, instance.body, instance);
  return [...instances].flatMap(([body, members]) =>
    headed(
      `module ${netlist.scopes[members[0].scopes[0]].module}`,
      members.map((instance) => {
        const values = names.code(instance).list([...(constants.get(body)?.values() ?? [])]);
        return names.scope(instance.scopes[0]) + (values && `: ${values}`);
      }),
    ),
  );
}

/** Each body's per-instance constants. Those with equal values in every instance count as one. */
function constantsOfBodies(design: LoweredDesign): Map<Body, Map<string, PerInstance>> {
  const constants = new Map<Body, Map<string, PerInstance>>();
  const searched = new Set<object>();
  const search = (code: object, instance: BodyInstance | undefined): void => {
    if (!instance || searched.has(code)) return;
    searched.add(code);
    rewrite(code, (node) => {
      if (node.kind !== "per-instance") return undefined;
      const key = node.values.map(({ value, unknown }) => `${value}/${unknown}`).join();
      const known = remember(constants, instance.body, () => new Map());
      remember(known, key, () => node);
      return undefined;
    });
  };
  for (const { source, instance } of design.drivers) search(source, instance);
  for (const { body, instance } of design.netlist.processes) search(body, instance);
  for (const { body, instance } of design.netlist.subroutines) search(body, instance);
  return constants;
}
