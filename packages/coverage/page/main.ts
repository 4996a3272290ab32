// The report's script: unpacks the data in the page, and shows what the address or the search asks for.
import type { Report } from "../report/model.js";
import { checkersPage, testsPage } from "./checker-pages.js";
import { unitPage, waiversPage } from "./code-pages.js";
import { type Content, append, el, hashOf, link } from "./dom.js";
import { groupPage } from "./group-page.js";
import { mutationPage } from "./mutation-page.js";
import { holesPage, overviewPage } from "./overview.js";
import { planPage } from "./plan-page.js";
import { searcher } from "./search.js";
import { sidebar } from "./sidebar.js";
import { type View, closeDetails } from "./widgets.js";

const PAGES = new Map<string, (view: View, names: string[]) => Content>([
  ["holes", holesPage],
  ["plan", planPage],
  ["checkers", checkersPage],
  ["tests", testsPage],
  ["waivers", waiversPage],
  ["mutation", mutationPage],
  ["group", (view, [name, item]) => groupPage(view, name, item)],
  ["instance", (view, names) => unitPage(view, "instance", names)],
  ["module", (view, names) => unitPage(view, "module", names)],
]);

async function unpack(): Promise<Report> {
  const packed = atob(document.getElementById("data")!.textContent);
  const bytes = new Uint8Array(packed.length).map((_, at) => packed.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

function currentRoute(): string[] {
  try {
    return JSON.parse(decodeURIComponent(location.hash.slice(1))).map(String);
  } catch {
    return ["overview"];
  }
}

function start(view: View): void {
  const [nav, main] = [el("nav"), el("main")];
  const search = Object.assign(el("input"), {
    type: "search",
    placeholder: "Search buckets, checkers, signals, source",
    ariaLabel: "Search",
  });
  const holesFirst = Object.assign(el("input"), { type: "checkbox", checked: view.holesFirst });
  const searchPage = searcher(view);
  const draw = (): void => {
    const [page, ...names] = currentRoute();
    const query = search.value.trim();
    closeDetails();
    main.replaceChildren();
    append(
      main,
      query ? searchPage(query) : (PAGES.get(page)?.(view, names) ?? overviewPage(view)),
    );
    main.scrollTo(0, 0);
    main.querySelector(".focus")?.scrollIntoView({ block: "center" });
    const here = hashOf([page, ...names.slice(0, page === "group" ? 2 : 1)]);
    for (const one of nav.querySelectorAll("a")) one.classList.toggle("current", one.hash === here);
  };
  const drawAll = (): void => {
    view.holesFirst = holesFirst.checked;
    nav.replaceChildren();
    append(nav, sidebar(view));
    draw();
  };
  const leaveSearch = (): void => {
    search.value = "";
    draw();
  };
  search.oninput = draw;
  holesFirst.onchange = drawAll;
  addEventListener("hashchange", leaveSearch);
  addEventListener("keydown", ({ key }) => key === "Escape" && closeDetails());
  // A link to the page behind the search results changes no address.
  addEventListener("click", ({ target }) => {
    if (search.value && (target as Element).closest("a")?.hash === location.hash) leaveSearch();
  });
  const brand = link(["overview"], el("b", "", "tsim"), " coverage");
  const top = el("header", "top", brand, search, el("label", "", holesFirst, "Holes first"));
  document.body.append(top, nav, main);
  drawAll();
}

void unpack().then((report) => start({ report, holesFirst: true }));
