// What travels through the router, and the timing around it. Tests steer these with constraints.
import { call, knob, list, soft, struct, uint, type ValueOf } from "tsim/tb-api";

export const parityOf = (addr: number, len: number, payload: number[]) =>
  payload.reduce((sum, byte) => sum ^ byte, (len << 2) | addr);

export const Packet = struct("Packet", {
  addr: uint(2),
  len: uint(6),
  payload: list(uint(8)),
  parity: uint(8),
  // Knobs steer generation, and are neither packed nor compared.
  size: knob(["SMALL", "MEDIUM", "LARGE"]),
  kind: knob(["GOOD", "BAD"]),
  version: knob(["VERSION_I", "VERSION_II"]),
})
  .keep((p) => ({
    legalAddr: p.addr.le(2),
    sized: p.payload.length.eq(p.len),
    small: p.size.eq("SMALL").implies(p.len.within(1, 20)),
    medium: p.size.eq("MEDIUM").implies(p.len.within(21, 44)),
    large: p.size.eq("LARGE").implies(p.len.within(45, 63)),
    usuallyGood: soft(p.kind.eq("GOOD")),
    parity: p.kind.eq("GOOD").iff(p.parity.eq(call(parityOf, p.addr, p.len, p.payload))),
  }))
  .when("version", "VERSION_II", { priority: knob(uint(2)), source: knob(uint(6)) }, (p) => ({
    longEnough: p.len.ge(2),
    priority: p.priority.eq(p.payload.at(0).bits(7, 6)),
    source: p.source.eq(p.payload.at(0).bits(5, 0)),
  }));
export type Packet = ValueOf<typeof Packet>;

/** The idle cycles before a packet. */
export const Gap = struct("Gap", { cycles: uint(4) }).keep((gap) => ({
  mostlyShort: gap.cycles.weighted([
    [0, 2],
    [[1, 3], 1],
    [[4, 15], 1],
  ]),
}));

/** The cycles from a channel's becoming valid to its first read. With 0, it is read while empty. */
export const ReadDelay = struct("ReadDelay", { cycles: uint(8) }).keep((delay) => ({
  inTime: delay.cycles.le(30),
}));
