// The signals of AXI4 and AXI4-Lite. A port may have only its reading or its writing half.
import type { Signal } from "../../public.js";
import { AddressLines, Lanes } from "../lanes.js";
import type { Side, Wanted, Wiring } from "../wiring.js";
import type { AxiChannel } from "./burst.js";

/** The optional fields of each channel, with the widths that AXI fixes. */
const ADDRESS_FIELDS = { id: 0, len: 0, size: 3, burst: 2, lock: 0, cache: 4, prot: 3, qos: 4 };
const FIELDS = {
  // PULP's `atop` is only ever driven to 0, which asks for no atomic operation.
  aw: { ...ADDRESS_FIELDS, region: 4, user: 0, atop: 0 },
  ar: { ...ADDRESS_FIELDS, region: 4, user: 0 },
  w: { strb: 0, last: 1, user: 0 },
  b: { id: 0, resp: 2, user: 0 },
  r: { id: 0, resp: 2, last: 1, user: 0 },
} as const;
const LITE_FIELDS = ["prot", "strb", "resp"];

export type Pins<Name extends AxiChannel> = {
  readonly valid: Signal;
  readonly ready: Signal;
} & { readonly [Field in keyof (typeof FIELDS)[Name]]: Signal | undefined };

export interface HalfSignals<Response extends "b" | "r"> {
  readonly request: Pins<"ar">;
  readonly response: Pins<Response>;
  readonly address: AddressLines;
  readonly lanes: Lanes;
  /** How many ids it can tell apart. */
  readonly ids: number;
}

export type WriteSignals = HalfSignals<"b"> & { readonly w: Pins<"w"> };
export type ReadSignals = HalfSignals<"r">;

export function findWriteSignals(wiring: Wiring, lite: boolean): WriteSignals | undefined {
  const request = findChannel(wiring, "aw", lite, true);
  if (!request) return undefined;
  const address = new AddressLines(wiring.required("awaddr", "manager", spelt("aw", "addr")));
  const w = findChannel(wiring, "w", lite)!;
  const lanes = new Lanes(wiring.required("wdata", "manager", spelt("w", "data")), w.strb);
  const response = findChannel(wiring, "b", lite)!;
  return { request, response, address, lanes, w, ids: idsOf(request, response) };
}

export function findReadSignals(wiring: Wiring, lite: boolean): ReadSignals | undefined {
  const request = findChannel(wiring, "ar", lite, true);
  if (!request) return undefined;
  const address = new AddressLines(wiring.required("araddr", "manager", spelt("ar", "addr")));
  const response = findChannel(wiring, "r", lite)!;
  const lanes = new Lanes(wiring.required("rdata", "subordinate", spelt("r", "data")));
  return { request, response, address, lanes, ids: idsOf(request, response) };
}

/** Flat ports have `awaddr`, PULP's interfaces `aw_addr`, and its structs `aw.addr`. */
export function spelt(channel: string, field: string, width = 0): Wanted {
  const spellings = ["", "_", "."].map((joint) => channel + joint + field);
  return { spellings, width: width || undefined };
}

function findChannel<Name extends AxiChannel>(
  wiring: Wiring,
  name: Name,
  lite: boolean,
  mayBeAbsent = false,
): Pins<Name> | undefined {
  const [from, to]: Side[] =
    name === "b" || name === "r" ? ["subordinate", "manager"] : ["manager", "subordinate"];
  const find = mayBeAbsent ? "optional" : "required";
  const valid = wiring[find](`${name}valid`, from, spelt(name, "valid", 1));
  if (!valid) return undefined;
  const ready = wiring.required(`${name}ready`, to, spelt(name, "ready", 1));
  const fields = Object.entries(FIELDS[name])
    .filter(([field]) => !lite || LITE_FIELDS.includes(field))
    .map(([field, width]) => [
      field,
      wiring.optional(name + field, from, spelt(name, field, width)),
    ]);
  return { valid, ready, ...Object.fromEntries(fields) };
}

/** With no id in its responses, a port has to answer in order. */
function idsOf(request: Pins<"ar">, response: Pins<"b">): number {
  return request.id && response.id ? 2 ** Math.min(request.id.width, response.id.width) : 1;
}
