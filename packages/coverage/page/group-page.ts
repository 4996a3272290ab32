// A group, or one instance of it: a card for each item.
import { plural } from "../../support/text.js";
import type { GroupView, ItemReport } from "../report/model.js";
import { describeUnbinned, holesOf, listedInstances } from "../report/queries.js";
import { amount, fraction, gradeOf, percent } from "../report/score.js";
import { BucketPainter, MAX_ELEMENTS } from "./buckets.js";
import { type Content, el, link, paged, table } from "./dom.js";
import { type View, card, meter, ordered, tag } from "./widgets.js";

function itemCard(view: View, group: GroupView, item: ItemReport): HTMLElement {
  const { kind, name, atLeast, weight, extension } = item.definition;
  const painter = new BucketPainter(view, group, item);
  const tags = [
    ...(atLeast > 1 ? [`at least ${amount(atLeast)}`] : []),
    ...(weight === 1 ? [] : [weight === 0 ? "not graded" : `weight ${weight}`]),
    ...(extension ? ["extension"] : []),
  ];
  const remarks = [
    ...tags.map((text) => tag("none", text)),
    ...describeUnbinned(item).map((text) => tag("fair", text)),
  ];
  const holes = kind === "cross" ? holesOf(item) : [];
  const shown = card(
    name,
    meter(item.score),
    remarks.length > 0 && el("p", "", remarks),
    holes.length > 0 && painter.chips(holes, 8),
    painter.chart(),
  );
  const cells = item.counts.length;
  if (cells > (kind === "cross" ? 48 : MAX_ELEMENTS)) shown.classList.add("wide");
  else if (kind === "cross" && cells > 16) shown.classList.add("double");
  return shown;
}

export function groupTable(view: View, groups: readonly GroupView[], pageSize?: number): Content {
  return table(
    ["Name", ">Samples", ">Mean of items", "Buckets hit"],
    ordered(view, groups, ({ score }) => gradeOf(score)),
    ({ name, samples, mean, score }) => [
      link(["group", name], name),
      amount(samples),
      percent(mean),
      meter(score),
    ],
    pageSize,
  );
}

/** The item that is named comes first. */
export function groupPage(view: View, name: string, first?: string): Content {
  const { groups } = view.report;
  const instances = groups.filter((group) => group.name === name).flatMap(listedInstances);
  const group = groups.flatMap((one) => [one, ...one.instances]).find((one) => one.name === name);
  if (!group) return undefined;
  const isFirst = (item: ItemReport): number => Number(item.definition.name === first);
  const items = ordered(view, group.items, ({ score }) => gradeOf(score));
  items.sort((a, b) => isFirst(b) - isFirst(a));
  const facts = [
    `${fraction(group.score)} buckets hit`,
    `mean of the items ${percent(group.mean)}`,
    plural(group.samples, "sample"),
  ];
  return [
    el("header", "", el("h1", "", group.name), meter(group.score, true)),
    el("p", "muted", facts.join(" · ")),
    instances.length > 0 && card("Instances", undefined, groupTable(view, instances, 16)),
    paged(el("div", "grid"), items, (item) => itemCard(view, group, item), 24),
  ];
}
