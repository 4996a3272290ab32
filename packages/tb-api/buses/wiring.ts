// Finds a bus's signals in the design: on flat ports, in scopes and in structs, however spelt.
import { inspect } from "node:util";
import { nearest } from "../../support/names.js";
import type { Signal } from "../public.js";

/**
 * Where some of a bus's signals are: a prefix such as `"s_axi_"`; a scope, such as an interface; a
 * struct; a function from a signal's standard name to its path; or a table of single signals by
 * their standard names, in which `null` means that one is not to be used.
 */
type Place = string | object | ((name: string) => string | Signal | undefined);

/** One place that holds a bus's signals, or a list of the places over which they are spread. */
export type BusBinding = Place | readonly Place[];

/** The end of the bus that drives a signal. */
export type Side = "manager" | "subordinate";

export interface Wanted {
  readonly width?: number;
  /** The names that it may have, in lower case. By default, its standard name. */
  readonly spellings?: readonly string[];
  /** A signal that goes the other way may have the same name, as Wishbone's `dat` has. */
  readonly twoWay?: boolean;
}

type Table = Readonly<Record<string, string | Signal | null | undefined>>;
type Finder = (name: string) => Signal | undefined;

/** The ending that a port going the other way has. */
const OPPOSITE: Readonly<Record<string, string>> = { "": "", _i: "_o", _o: "_i" };
const ENDINGS = Object.keys(OPPOSITE);

export class Wiring {
  /** What has been found, by who drives it. */
  readonly signals: Record<Side, Signal[]> = { manager: [], subordinate: [] };
  private readonly tables: Table[] = [];
  /** For each place, the ways to read it. The first that finds a signal becomes the only one. */
  private readonly places: Finder[][] = [];
  private readonly asked = new Set<string>();
  /** Where the first signal was found, and the ending of those that the manager drives. */
  private first: { readonly place: Finder[]; readonly side: Side; ending: string } | undefined;
  /** Whether any ending will do. Not if endings are what tells two buses apart. */
  private anyEnding = true;

  /** `lookUp` gives the signal at a path, or throws. */
  constructor(
    private readonly owner: string,
    private readonly lookUp: (path: string) => Signal,
    private readonly bind: BusBinding = "",
  ) {
    for (const place of Array.isArray(bind) ? bind : [bind]) {
      if (isTable(place)) this.tables.push(place);
      else this.places.push(this.findersOf(place));
    }
    if (this.places.length === 0) this.places.push(this.findersOf(""));
  }

  required(name: string, side: Side, wanted: Wanted = {}): Signal {
    return this.optional(name, side, wanted) ?? this.refuseMissing(name, wanted);
  }

  optional(name: string, side: Side, wanted: Wanted = {}): Signal | undefined {
    this.asked.add(name);
    const listed = this.tables.find((table) => table[name] !== undefined)?.[name];
    if (listed === null) return undefined;
    const signal = listed === undefined ? this.search(name, side, wanted) : this.signalOf(listed);
    if (!signal) return undefined;
    if (wanted.width !== undefined && signal.width !== wanted.width) {
      this.refuse(name, `${signal.path} has width ${signal.width}, not ${wanted.width}`);
    }
    this.signals[side].push(signal);
    return signal;
  }

  refuseMissing(name: string, { spellings = [name] }: Wanted = {}): never {
    const places = [this.bind].flat().filter((place) => !isTable(place));
    const where = places.map(describePlace).join(" or ") || "in the top module";
    return this.refuse(name, `there is no ${spellings.join(" or ")} ${where}, in either case`);
  }

  refuse(name: string, why: string): never {
    throw new Error(`${this.owner} cannot bind "${name}": ${why}`);
  }

  /** A misspelt name in a table would quietly leave an optional signal out. */
  refuseUnusedNames(): void {
    for (const name of this.tables.flatMap(Object.keys)) {
      if (this.asked.has(name)) continue;
      const near = nearest(name, this.asked);
      this.refuse(name, near ? `did you mean "${near}"?` : `it has ${[...this.asked].join(", ")}`);
    }
  }

  private search(name: string, side: Side, wanted: Wanted): Signal | undefined {
    const hits = new Map<Signal, Finder[]>();
    for (const place of this.places) {
      const signal = this.searchPlace(place, side, { spellings: [name], ...wanted });
      if (signal) hits.set(signal, place);
    }
    const found = [...hits.keys()];
    if (found.length < 2) return found[0];
    const { place, side: itsSide } = this.first!;
    if (wanted.twoWay) return found.find((one) => (hits.get(one) === place) === (side === itsSide));
    const hint = /^a[wr]valid$/.test(name)
      ? "; name a port's halves as { write: ..., read: ... }"
      : "";
    return this.refuse(name, `it could be ${found.map(({ path }) => path).join(" or ")}${hint}`);
  }

  private searchPlace(
    place: Finder[],
    side: Side,
    { spellings, twoWay }: Wanted,
  ): Signal | undefined {
    const forSide = (ending: string): string => (side === "manager" ? ending : OPPOSITE[ending]);
    const usual = this.first ? [forSide(this.first.ending), ""] : [];
    const endings = new Set([...usual, ...(this.anyEnding && !twoWay ? ENDINGS : [])]);
    for (const find of place) {
      for (const ending of endings) {
        for (const name of spellings!) {
          const ended = (end: string): Signal | undefined =>
            find(name + end) ?? find((name + end).toUpperCase());
          const signal = ended(ending);
          if (!signal || Object.values(this.signals).flat().includes(signal)) continue;
          place.splice(0, place.length, find);
          if (!this.first) this.anyEnding = ending === "" && ENDINGS.filter(ended).length === 1;
          this.first ??= { place, side, ending: forSide(ending) };
          return signal;
        }
      }
    }
    return undefined;
  }

  private findersOf(place: unknown): Finder[] {
    if (typeof place === "string") {
      return prefixesOf(place).map((prefix) => (name) => attempt(() => this.lookUp(prefix + name)));
    }
    if (typeof place === "function") {
      const find: Finder = (name) => {
        const found: unknown = place(name);
        if (found === undefined || isSignal(found)) return found;
        return attempt(() => this.lookUp(String(found)));
      };
      return [find];
    }
    if (typeof place === "object" && place !== null) return [(name) => memberAt(place, name)];
    throw new TypeError(
      `${this.owner}: bind takes a prefix, a scope, a struct, a table or a list, not ${inspect(place)}`,
    );
  }

  private signalOf(entry: unknown): Signal {
    if (typeof entry === "string") return this.lookUp(entry);
    if (isSignal(entry)) return entry;
    throw new TypeError(`${this.owner}: a table in bind holds signals, their paths, or null`);
  }
}

export function isSignal(value: unknown): value is Signal {
  return typeof value === "object" && value !== null && "sampledLogic" in value;
}

export function isTable(place: unknown): place is Table {
  return Object.getPrototypeOf(place ?? 0) === Object.prototype;
}

/** `s_axi` may stand for `s_axi_`, `s_axi.` or `S_AXI_`. The scopes before it are as written. */
function prefixesOf(prefix: string): string[] {
  const start = prefix.lastIndexOf(".") + 1;
  const [scope, own] = [prefix.slice(0, start), prefix.slice(start)];
  const joints = /^$|_$/.test(own) ? [""] : ["", "_", "."];
  const cases = new Set([own, own.toUpperCase(), own.toLowerCase()]);
  return [...cases].flatMap((text) => joints.map((joint) => scope + text + joint));
}

/** The signal at a path such as `aw.addr`, in a scope or a struct. */
function memberAt(holder: object, path: string): Signal | undefined {
  const step = (at: unknown, name: string): unknown =>
    at && attempt(() => Reflect.get(at as object, name));
  const found = path.split(".").reduce(step, holder);
  return isSignal(found) ? found : undefined;
}

function describePlace(place: unknown): string {
  if (place === "") return "in the top module";
  if (typeof place === "string") return `after "${place}"`;
  if (isSignal(place)) return `in ${place.path}`;
  return typeof place === "function" ? "where the function says" : "in the scope";
}

/** The library has no way to ask whether a name exists, other than to look it up. */
export function attempt<T>(lookUp: () => T): T | undefined {
  try {
    return lookUp();
  } catch {
    return undefined;
  }
}
