// The planted faults that no check caught, each in its line of source.
import { plural } from "../../support/text.js";
import type { FaultPoint } from "../report/model.js";
import { describeSighting, excerptOf, SURVIVORS, survivorsOf } from "../report/queries.js";
import { amount } from "../report/score.js";
import { type Content, el, paged, table } from "./dom.js";
import { type View, card, meter, note, tag } from "./widgets.js";

function faultRow({ report }: View, fault: FaultPoint): Content {
  const source = report.code.sources[fault.source];
  const [before, rest] = excerptOf(fault, source);
  const [token] = /^([\w']+|[^\w\s(]{1,3}|.?)/.exec(rest)!;
  const sighting = describeSighting(fault);
  return el(
    "div",
    "fault",
    el("h4", "", fault.change, el("small", "", `${source.file}:${fault.line}`)),
    el("code", "", before, el("mark", "", token), rest.slice(token.length)),
    fault.waiver
      ? el("p", "", tag("waived", "waived"), ` ${fault.waiver.reason}`)
      : [sighting && note(sighting), fault.repeat && el("code", "command muted", fault.repeat)],
  );
}

export function mutationPage(view: View): Content {
  const { mutation } = view.report;
  if (!mutation) return note("No faults were planted: tsim mutate does that.");
  const { faults, score, modules } = mutation;
  const waived = faults.filter(({ waiver }) => waiver);
  const list = (title: string, advice: string, own: readonly FaultPoint[]): Content =>
    own.length > 0 &&
    card(
      title,
      el("small", "", plural(own.length, "fault")),
      note(advice),
      paged(el("div"), own, (fault) => faultRow(view, fault), 20),
    );
  const survived = score.total - score.hit;
  return [
    el("h1", "", "Mutation"),
    note(
      `${plural(faults.length, "fault")} planted · ${amount(score.hit)} caught · ` +
        `${amount(survived)} survived · ${amount(waived.length)} waived`,
    ),
    card(
      "Faults caught",
      meter(score),
      table(["Module", "Caught"], modules, ({ name, score }) => [name, meter(score)]),
    ),
    SURVIVORS.map(({ verdict, title, advice }) =>
      list(title, advice, survivorsOf(faults, verdict)),
    ),
    list("Waived", "These survived, and are left out of the score.", waived),
  ];
}
