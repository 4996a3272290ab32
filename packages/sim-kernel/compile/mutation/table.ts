// Lists the faults that a design could have, names them, and chooses those to plant.
import { compareText, getOrAdd } from "../../../support/collections.js";
import { fromByteString } from "../../../support/decode.js";
import { digest } from "../../../support/hash.js";
import { glob } from "../../../support/names.js";
import { storedPath } from "../../../support/paths.js";
import {
  formatLocation,
  outsideMacros,
  type SourceLocation,
} from "../../../verilog-parser/index.js";
import {
  countersOfFault,
  type FaultChoice,
  type FaultCounters,
  type PlantedFault,
  type PlantedFaults,
} from "../../image/faults.js";
import { readSource } from "../coverage/counters.js";

/** A fault that could be planted. */
export interface Site extends Pick<PlantedFault, "kind" | "change" | "module"> {
  readonly location: SourceLocation;
  /** Tells it from the others at its place. */
  readonly tag: string;
}

const NUMBER = /(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\w?]+|'[01]|\d[\d_]*/;
const NAME = /[a-zA-Z_][\w$]*(?:::[a-zA-Z_][\w$]*)?/;
const OPERATOR = /[=!]==?|<<<?|>>>?|[<>]=?|&&|\|\||~[&|^]|\^~|\*\*|\+\+|--|./;
const TOKEN = new RegExp([NUMBER, NAME, OPERATOR].map(({ source }) => source).join("|"), "y");

/**
 * The code is walked twice. The first time the table only listens. Once `choose` has been called, it
 * answers with the counters of the faults that are to be planted.
 */
export class FaultTable {
  private readonly sites = new Map<string, Site>();
  private readonly chosen = new Map<string, FaultCounters>();
  private readonly lines = new Map<string, string[]>();

  constructor(readonly probing: number) {}

  /** The instances of a module, and the passes of a generate loop, offer the same fault. */
  offer(site: Site): FaultCounters | undefined {
    let key = site.tag;
    let at: SourceLocation | undefined = site.location;
    for (; at; at = at.via?.kind === "macro" ? at.via.location : undefined)
      key += ` ${formatLocation(at)}`;
    getOrAdd(this.sites, key, () => site);
    return this.chosen.get(key);
  }

  /** What is written at a place. That tells the user's operators from those that elaboration adds. */
  tokenAt({ file, line, column }: SourceLocation): string {
    TOKEN.lastIndex = column - 1;
    return TOKEN.exec(this.linesOf(file)[line - 1] ?? "")?.[0] ?? "";
  }

  choose(choice: FaultChoice): Pick<PlantedFaults, "faults" | "sources" | "unmatched"> {
    const files = new Map<string, number>();
    const all = this.named();
    const unmatched = choice.only?.filter((pattern) => !all.some(matcherOf(pattern))) ?? [];
    const faults = chooseAmong(all, choice).map(({ key, id, site, file, ...at }, index) => {
      this.chosen.set(key, countersOfFault(this.probing, index));
      const { kind, change, module } = site;
      return { id, kind, change, module, source: getOrAdd(files, file, () => files.size), ...at };
    });
    const textOf = (file: string): string => fromByteString(this.linesOf(file).join("\n"));
    return {
      faults,
      unmatched,
      sources: [...files.keys()].map((file) => ({ file, text: textOf(file) })),
    };
  }

  /** All that a macro holds lies at the place of its use, so those ids are numbered. */
  private named(): Named[] {
    const seen = new Map<string, number>();
    const all = [...this.sites].map(([key, site]): Named => {
      const { file, line, column } = outsideMacros(site.location);
      const stem = `${storedPath(file)}:${line}:${column}:${site.tag}`;
      const count = (seen.get(stem) ?? 0) + 1;
      seen.set(stem, count);
      return { key, id: count > 1 ? `${stem}.${count}` : stem, site, file, line, column };
    });
    return all.sort(
      (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
    );
  }

  private linesOf(file: string): string[] {
    return getOrAdd(this.lines, file, () => readSource(file).split("\n"));
  }
}

interface Named extends Omit<SourceLocation, "via"> {
  readonly key: string;
  readonly id: string;
  readonly site: Site;
}

function chooseAmong(
  all: Named[],
  { id, only = ["*"], exclude = [], sample }: FaultChoice,
): Named[] {
  if (id !== undefined) return all.filter((fault) => fault.id === id);
  const [wanted, unwanted] = [only, exclude].map((patterns) => patterns.map(matcherOf));
  const left = all.filter(
    (fault) => wanted.some((test) => test(fault)) && !unwanted.some((test) => test(fault)),
  );
  if (!sample) return left;
  // No path is in a rank, so that shards in different folders draw the same sample.
  const ranked = left.map((fault) => {
    const { site, line, column } = fault;
    return { fault, rank: digest([sample.seed, site.module, line, column, site.tag]) };
  });
  ranked.sort((a, b) => compareText(a.rank, b.rank));
  const drawn = new Set(ranked.slice(0, sample.size).map(({ fault }) => fault));
  return left.filter((fault) => drawn.has(fault));
}

/** A pattern names a module, the end of a file's path, or a folder. */
function matcherOf(pattern: string): (fault: Named) => boolean {
  const path = storedPath(pattern).replace(/^\/|\/$/g, "");
  const [isModule, isWithin] = [glob(pattern), glob(`*/${path}/*`)];
  return ({ site, file }) => isModule(site.module) || isWithin(`/${storedPath(file)}/`);
}
