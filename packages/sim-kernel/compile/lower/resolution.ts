// Wiring -> wiring in which every bit has at most one driver, and no port is left.
//
// Nets that need it are cut into segments whose bits all have the same drivers. Two-way ports join
// segments into buses. Where a bus has several drivers, each gets a hidden net of its own, and one
// new driver resolves those.
import { append } from "../../../support/maps.js";
import {
  type Expression,
  Logic,
  type NetSlice,
  type NetType,
  type Signal,
  type SignalId,
} from "../../../verilog-parser/index.js";
import {
  addHiddenNet,
  applyNetFunction,
  constant,
  dominantType,
  readSlice,
  wordCount,
} from "../netlist/build.js";
import { type Span, SpanIndex } from "../netlist/spans.js";
import { reduce } from "../wasm/node.js";
import { spanOfSlice } from "./directed-ports.js";
import { type Driver, plainDriver, type Wiring } from "./drivers.js";

/** One part of a driver's target. One with no `driver` is written in place, by a model process. */
interface Claim {
  readonly slice: NetSlice;
  readonly driver?: Driver;
}

/** A port seen from one of its ends: the far end, and how much further on its bits are numbered. */
interface Link {
  readonly home: number;
  readonly shift: number;
}

const SELF_DRIVEN: readonly string[] = ["tri0", "tri1", "supply0", "supply1"];

export function resolveNets(wiring: Wiring, modelOutputs: readonly NetSlice[]): Wiring {
  const { signals } = wiring;
  const claims = new SpanIndex<Claim>(signals.length);
  const shared = new Set<SignalId>();
  signals.forEach(({ type }, id) => SELF_DRIVEN.includes(type) && shared.add(id));
  const claim = (slice: NetSlice, driver?: Driver): void => {
    const span = spanOfSlice(signals, slice);
    if (!shared.has(span.home) && claims.touches(span)) shared.add(span.home);
    claims.add(span, { slice, driver });
  };
  for (const slice of modelOutputs) claim(slice);
  for (const driver of wiring.drivers) {
    for (const part of driver.target) if (part.signal !== undefined) claim(part, driver);
  }

  const links = new SpanIndex<Link>();
  for (const { inner, outer } of wiring.connections) {
    const ends = [spanOfSlice(signals, outer), spanOfSlice(signals, inner)];
    ends.forEach((end, i) => {
      links.add(end, { home: ends[1 - i].home, shift: ends[1 - i].low - end.low });
      shared.add(end.home);
    });
  }
  if (shared.size === 0) return wiring;

  const buses = joinSegments(cutIntoSegments(signals, shared, claims, links), links);
  return { signals, drivers: driveBuses(wiring, buses, claims), connections: [] };
}

function cutIntoSegments(
  signals: readonly Signal[],
  nets: Set<number>,
  claims: SpanIndex<Claim>,
  links: SpanIndex<Link>,
): Span[] {
  const cuts = new Map([...nets].map((home) => [home, new Set<number>()]));
  const pending: [home: number, bit: number][] = [];
  for (const home of nets) {
    for (let word = 0; word <= wordCount(signals[home]); word++)
      pending.push([home, word * signals[home].width]);
    for (const { span } of [...claims.inHome(home), ...links.inHome(home)])
      pending.push([home, span.low], [home, span.high]);
  }
  for (const [home, bit] of pending) {
    const made = cuts.get(home) as Set<number>;
    if (made.has(bit)) continue;
    made.add(bit);
    for (const { value } of links.overlapping({ home, low: bit, high: bit + 1 }))
      pending.push([value.home, bit + value.shift]);
  }
  return [...cuts].flatMap(([home, bits]) => {
    const sorted = [...bits].sort((a, b) => a - b);
    return sorted.slice(1).map((high, i) => ({ home, low: sorted[i], high }));
  });
}

function joinSegments(segments: readonly Span[], links: SpanIndex<Link>): Span[][] {
  const seen = new Set<string>();
  const isNew = ({ home, low }: Span): boolean => seen.size < seen.add(`${home}:${low}`).size;
  const buses: Span[][] = [];
  for (const segment of segments) {
    if (!isNew(segment)) continue;
    const bus = [segment];
    for (const member of bus) {
      for (const { value } of links.overlapping(member)) {
        const joined = {
          home: value.home,
          low: member.low + value.shift,
          high: member.high + value.shift,
        };
        if (isNew(joined)) bus.push(joined);
      }
    }
    buses.push(bus);
  }
  return buses;
}

function driveBuses(wiring: Wiring, buses: readonly Span[][], claims: SpanIndex<Claim>): Driver[] {
  const { signals } = wiring;
  const described = buses.map((members) => {
    const type = members.map(({ home }) => signals[home].type as NetType).reduce(dominantType);
    const sources = members.flatMap((member) =>
      claims.overlapping(member).map((entry) => ({ member, ...entry })),
    );
    return { members, type, sources };
  });

  const hidden = new Map<Claim, NetSlice>();
  const redirected = new Map<Driver, Claim[]>();
  for (const { type, sources } of described) {
    if (sources.length < 2 && !SELF_DRIVEN.includes(type)) continue;
    for (const { value: claim } of sources) {
      if (!claim.driver || hidden.has(claim)) continue;
      hidden.set(claim, addHiddenNet(signals, claim.slice.signal, claim.slice.width));
      append(redirected, claim.driver, claim);
    }
  }

  const drivers = wiring.drivers.map((driver) => {
    const moved = redirected.get(driver);
    if (!moved) return driver;
    const target = driver.target.map(
      (part) => hidden.get(moved.find(({ slice }) => slice === part) as Claim) ?? part,
    );
    return { ...driver, target };
  });
  for (const { members, type, sources } of described) {
    if (sources.length === 0 && !SELF_DRIVEN.includes(type)) continue;
    const inPlace = sources.find((source) => !hidden.has(source.value));
    if (inPlace && sources.length > 1)
      throw new Error("a model process shares a net with another driver");
    const origin = inPlace?.member ?? members[0];
    const first = sliceOfSpan(signals, origin);
    const { location } = signals[first.signal];
    if (!inPlace) {
      const values = sources.map(({ member, span, value }) => {
        const slice = {
          ...(hidden.get(value) as NetSlice),
          offset: member.low - span.low,
          width: first.width,
        };
        return readSlice(signals, slice, location);
      });
      if (values.length === 0) values.push(constant(Logic.z(first.width), location));
      drivers.push(plainDriver(first, resolved(type, values), location));
    }
    for (const member of members) {
      if (member !== origin)
        drivers.push(
          plainDriver(
            sliceOfSpan(signals, member),
            readSlice(signals, first, location),
            location,
            true,
          ),
        );
    }
  }
  return drivers;
}

function resolved(type: NetType, values: readonly Expression[]): Expression {
  const { width, location } = values[0];
  if (type === "supply0" || type === "supply1")
    return constant(new Logic(width, type === "supply0" ? 0n : -1n), location);
  const pairwise = type === "wand" || type === "wor" ? type : "wire";
  const value = reduce(values, (a, b) => applyNetFunction(pairwise, a, b));
  if (type !== "tri0" && type !== "tri1") return value;
  const floating = value.kind === "constant";
  return floating
    ? resolved(type === "tri0" ? "supply0" : "supply1", values)
    : applyNetFunction(type, value);
}

function sliceOfSpan(signals: readonly Signal[], { home, low, high }: Span): NetSlice {
  const { width } = signals[home];
  return { signal: home, word: Math.floor(low / width), offset: low % width, width: high - low };
}
