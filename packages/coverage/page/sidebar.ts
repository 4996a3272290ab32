// The pages, and the tree of groups, instances and modules with a bar for each.
import { groupBy } from "../../support/collections.js";
import type { CodeUnit, GroupView } from "../report/model.js";
import { listedInstances } from "../report/queries.js";
import { type Score, amount, gradeOf } from "../report/score.js";
import { nameOf } from "./code-pages.js";
import { type Content, type Route, append, button, el, link, paged } from "./dom.js";
import { countHoles } from "./overview.js";
import { type View, meter, ordered } from "./widgets.js";

interface Branch {
  readonly name: string;
  readonly route: Route;
  readonly score: Score;
  /** Called when it is first opened. */
  readonly children?: () => Branch[];
}

function tree(view: View, branches: readonly Branch[], open: boolean): HTMLElement {
  const node = ({ name, route, score, children }: Branch): Content => {
    const label = Object.assign(link(route, el("span", "name", name), meter(score, true)), {
      title: name,
    });
    const below = el("div", "below");
    const flip = (): void => {
      if (!below.hasChildNodes()) append(below, tree(view, children!(), false));
      below.hidden = !twisty.classList.toggle("open");
    };
    const twisty = children ? button("twisty", "", flip) : el("span", "twisty leaf");
    twisty.ariaLabel = `Open or close ${name}`;
    if (children && open) flip();
    return [el("div", "node", twisty, label), below];
  };
  const grade = ({ score }: Branch): number => (score.total === 0 ? 1 : gradeOf(score));
  return paged(el("div"), ordered(view, branches, grade), node, 50);
}

function groupBranch(group: GroupView, instances: readonly GroupView[] = []): Branch {
  const children = (): Branch[] => [
    ...instances.map((instance) => groupBranch(instance)),
    ...group.items.map(({ definition: { name }, score }) => ({
      name,
      route: ["group", group.name, name],
      score,
    })),
  ];
  return { name: group.name, route: ["group", group.name], score: group.score, children };
}

function instanceBranches(instances: readonly CodeUnit[]): Branch[] {
  const byParent = groupBy(instances, ({ path }) => JSON.stringify(path.slice(0, -1)));
  const branchOf = (unit: CodeUnit): Branch => {
    const children = byParent.get(JSON.stringify(unit.path));
    return {
      name: unit.path.at(-1)!,
      route: ["instance", nameOf(unit)],
      score: unit.scores.line,
      children: children && (() => children.map(branchOf)),
    };
  };
  return (byParent.get("[]") ?? []).map(branchOf);
}

export function sidebar(view: View): Content {
  const { report } = view;
  const { groups, checkers, code, mutation, plan, tests } = report;
  const page = (route: string, title: string, count?: number): Content =>
    link([route], el("span", "name", title), count !== undefined && el("small", "", amount(count)));
  const section = (title: string, branches: Branch[]): Content =>
    branches.length > 0 && [el("h3", "", title), tree(view, branches, branches.length === 1)];
  const modules = code.modules.map(({ module, scores }) => ({
    name: module,
    route: ["module", module],
    score: scores.line,
  }));
  return [
    page("overview", "Overview"),
    page("holes", "Holes", countHoles(report)),
    plan && page("plan", "Plan"),
    mutation && page("mutation", "Mutation", mutation.score.total - mutation.score.hit),
    page("checkers", "Checkers", checkers.length),
    page("tests", "Tests", tests.length),
    code.waivers.length > 0 && page("waivers", "Waivers", code.waivers.length),
    section(
      "Groups",
      groups.map((group) => groupBranch(group, listedInstances(group))),
    ),
    section("Lines by instance", instanceBranches(code.instances)),
    section("Lines by module", modules),
  ];
}
