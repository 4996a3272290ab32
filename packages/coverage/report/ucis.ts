// A report -> the XML interchange format of Accellera's UCIS 1.0.
import { groupBy } from "../../support/collections.js";
import { escapeAttribute, escapeMarkup } from "../../support/text.js";
import type { CheckerData, Run } from "../data/format.js";
import { contributorsOf } from "../data/hit-sum.js";
import { bucketName, cellOf } from "../data/layout.js";
import { withParameters } from "../data/parameters.js";
import type * as M from "./model.js";
import { bucketsOf } from "./queries.js";

export interface UcisStamp {
  readonly toolVersion: string;
  readonly time: Date;
}

/** The schema wants a place in a file for everything. File 1 stands in for the testbench. */
const TESTBENCH_PLACE = { file: 1, line: 1, inlineCount: 1 };
const FIRST_SOURCE_ID = 2;

/** UTC, in whole seconds and with no zone: pyucis reads no other form of `xsd:dateTime`. */
function dateTime({ time }: UcisStamp): string {
  return time.toISOString().replace(/\.\d+Z$/, "");
}

function contents(count: number, contributors: readonly number[] = []): XmlElement {
  const runs = contributors.filter((_, at) => at % 2 === 0);
  const history = runs.map((run) => element("historyNodeId", {}, String(run)));
  return element("contents", { coverageCount: count }, history);
}

function historyNode(run: Run, index: number, stamp: UcisStamp): XmlElement {
  const attributes = {
    historyNodeId: index,
    logicalName: withParameters(run.test, run.parameters),
    testStatus: run.passed,
    seed: run.seed,
    date: dateTime(stamp),
    toolCategory: "UCIS:simulator",
    ucisVersion: "1.0",
    vendorId: "tsim",
    vendorTool: "tsim",
    vendorToolVersion: stamp.toolVersion,
  };
  const metrics = run.metrics.map(([key, value]) =>
    element("userAttr", { key, type: "double" }, String(value)),
  );
  return element("historyNodes", attributes, metrics);
}

/** UCIS knows only integers, so other buckets go by their position. The count is on the first range. */
function ranges(item: M.ItemReport, bucket: number): XmlElement[] {
  const written = item.definition.kind === "values" ? item.definition.values[bucket] : [];
  const bounds = written.flatMap((value) => {
    const match = /^(-?\d+)(?:\.\.(-?\d+))?$/.exec(value);
    return match ? { from: match[1], to: match[2] ?? match[1] } : [];
  });
  const counted = contents(item.counts[bucket], contributorsOf(item, bucket));
  return (bounds.length > 0 ? bounds : [{ from: bucket, to: bucket }]).map((range, at) =>
    element("range", range, [at === 0 ? counted : contents(0)]),
  );
}

function coverItem(item: M.ItemReport, key: number): XmlElement {
  const { definition, axes } = item;
  const { name, weight, atLeast } = definition;
  const options = element("options", { weight: Math.ceil(weight), at_least: atLeast });
  const naming = (bucket: number): XmlElement["attributes"] => ({
    name: bucketName(axes, bucket),
    key: bucket,
    type: "bins",
  });
  if (definition.kind !== "cross") {
    const bins = bucketsOf(item).map((at) =>
      element("coverpointBin", naming(at), ranges(item, at)),
    );
    return element("coverpoint", { name, key }, [options, ...bins]);
  }
  const positions = axes.map((axis) => [...axis.keys()]);
  const bins = bucketsOf(item).map((bucket) =>
    element("crossBin", naming(bucket), [
      ...cellOf(positions, bucket).map((index) => element("index", {}, String(index))),
      contents(item.counts[bucket], contributorsOf(item, bucket)),
    ]),
  );
  const crossed = definition.of.map((axis) => element("crossExpr", {}, axis));
  return element("cross", { name, key }, [options, ...crossed, ...bins]);
}

function covergroup(group: M.GroupReport): XmlElement {
  const options = element("options", {
    weight: Math.ceil(group.weight),
    per_instance: group.perInstance,
    merge_instances: !group.perInstance,
  });
  const id = element("cgId", { cgName: group.name, moduleName: "testbench" }, [
    element("cginstSourceId", TESTBENCH_PLACE),
    element("cgSourceId", TESTBENCH_PLACE),
  ]);
  const instances = (group.instances.length > 0 ? group.instances : [group]).map((view, key) => {
    const items = groupBy(view.items.map(coverItem), ({ name }) => name);
    const ordered = ["coverpoint", "cross"].flatMap((kind) => items.get(kind) ?? []);
    return element("cgInstance", { name: view.name, key }, [options, id, ...ordered]);
  });
  return element("covergroupCoverage", {}, instances);
}

function assertion(checker: CheckerData): XmlElement {
  const kind = checker.kind === "assume" || checker.kind === "cover" ? checker.kind : "assert";
  return element("assertion", { name: checker.name, assertionKind: kind }, [
    element(kind === "cover" ? "coverBin" : "passBin", {}, [
      contents(checker.counts[0], contributorsOf(checker, 0)),
    ]),
    element("failBin", {}, [contents(checker.failures)]),
    element("vacuousBin", {}, [contents(checker.vacuous)]),
  ]);
}

function placeOf({ source, line, column }: M.CodePoint): XmlElement {
  return element("id", { file: source + FIRST_SOURCE_ID, line, inlineCount: Math.max(column, 1) });
}

function codeCoverage(unit: M.CodeUnit, waivers: readonly M.WaiverReport[]): XmlElement[] {
  const bin = (name: string, { count, by, waiver }: M.CodePoint): XmlElement => {
    const excuse =
      waiver === undefined ? {} : { excluded: true, excludedReason: waivers[waiver].reason };
    return element(name, excuse, [contents(count, by)]);
  };
  const ofKind = groupBy(unit.points, ({ kind }) => kind);
  const families = (points: M.CodePoint[] = []): [string, M.CodePoint[]][] => [
    ...groupBy(points, ({ family }) => family),
  ];
  const toggle = (point: M.CodePoint): XmlElement =>
    element("toggle", point.edge === "rise" ? { from: 0, to: 1 } : { from: 1, to: 0 }, [
      bin("bin", point),
    ]);
  const signals = families(ofKind.get("toggle")).map(([name, points], key) => {
    const bits = [...groupBy(points, ({ label }) => label)].map(([name, edges], key) =>
      element("toggleBit", { name, key }, edges.map(toggle)),
    );
    return element("toggleObject", { name, key }, [placeOf(points[0]), ...bits]);
  });
  const statements = (ofKind.get("line") ?? []).map((point) =>
    element("statement", {}, [placeOf(point), bin("bin", point)]),
  );
  const decisions = families(ofKind.get("branch")).map(([, arms]) =>
    element("statement", { statementType: statementType(arms[0].label) }, [
      placeOf(arms[0]),
      ...arms.map((arm) => element("branch", {}, [placeOf(arm), bin("branchBin", arm)])),
    ]),
  );
  return [
    element("toggleCoverage", {}, signals),
    element("blockCoverage", {}, statements),
    element("branchCoverage", {}, decisions),
  ].filter(({ content }) => content.length > 0);
}

function statementType(arm: string): string {
  return arm.startsWith("?:") ? "?:" : /case|default/.test(arm) ? "case" : "if";
}

function designInstances({ instances, waivers }: M.CodeReport): XmlElement[] {
  const ancestors: number[] = [];
  return instances.map((unit, index) => {
    const depth = unit.path.length - 1;
    const instanceId = (ancestors[depth] = index + 1);
    const attributes = {
      name: unit.path[depth],
      key: instanceId,
      instanceId,
      moduleName: unit.module,
      parentInstanceId: ancestors[depth - 1],
    };
    const id = unit.points.length > 0 ? placeOf(unit.points[0]) : element("id", TESTBENCH_PLACE);
    return element("instanceCoverages", attributes, [id, ...codeCoverage(unit, waivers)]);
  });
}

export function reportUcis(report: M.Report, stamp: UcisStamp): string {
  const files = ["testbench", ...report.code.sources.map(({ file }) => file)];
  const bench = { name: "testbench", key: 0, instanceId: 0, moduleName: "testbench" };
  const header = { ucisVersion: "1.0", writtenBy: "tsim", writtenTime: dateTime(stamp) };
  return xmlDocument(
    element("UCIS", header, [
      ...files.map((fileName, at) => element("sourceFiles", { fileName, id: at + 1 })),
      ...report.runs.map((run, index) => historyNode(run, index, stamp)),
      element("instanceCoverages", bench, [
        element("id", TESTBENCH_PLACE),
        element("assertionCoverage", {}, report.checkers.map(assertion)),
        ...report.groups.map(covergroup),
      ]),
      ...designInstances(report.code),
    ]),
  );
}

/** Names and reasons in it are escaped when it is written. */
interface XmlElement {
  readonly name: string;
  /** Those that are undefined are left out. */
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly content: readonly XmlElement[] | string;
}

function element(
  name: string,
  attributes: XmlElement["attributes"] = {},
  content: XmlElement["content"] = [],
): XmlElement {
  return { name, attributes, content };
}

function xmlDocument(root: XmlElement): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  const write = ({ name, attributes, content }: XmlElement, indent: string): void => {
    const written = Object.entries(attributes).map(([key, value]) =>
      value === undefined ? "" : ` ${key}="${escapeAttribute(String(value))}"`,
    );
    const start = `${indent}<${name}${written.join("")}`;
    if (typeof content === "string") lines.push(`${start}>${escapeMarkup(content)}</${name}>`);
    else if (content.length === 0) lines.push(`${start}/>`);
    else {
      lines.push(`${start}>`);
      for (const child of content) write(child, `${indent} `);
      lines.push(`${indent}</${name}>`);
    }
  };
  write(root, "");
  return `${lines.join("\n")}\n`;
}
