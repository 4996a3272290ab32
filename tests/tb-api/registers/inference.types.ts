// Compiled by ../random/types.test.ts, and never run: the types that a declaration gives a model.
import type { RegisterModel } from "../../../packages/tb-api/entry/buses.js";
import {
  field,
  register,
  registerBlock,
  type RegisterMap,
} from "../../../packages/tb-api/entry/buses.js";
import type { Block } from "./support.js";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is =
  <Expected>() =>
  <Actual>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};

export const Wide = registerBlock(
  0,
  {
    all: register(0, "RW"),
    narrow: register(8, "RW", { width: 8 }),
    split: register(16, { low: field(0), high: field([63, 1], "RO", { big: true }) }),
  },
  { width: 64 },
);

export async function types({ map }: RegisterModel<typeof Block>, wide: RegisterMap<typeof Wide>) {
  is<number>()(await map.banks[0].words[1].read());
  is<bigint>()(await map.wide.read());
  is<bigint>()(map.wide.fields.value.mirror);
  is<"off" | "slow" | "fast">()((await map.ctrl.readFields()).mode);
  is<bigint>()(wide.all.peek());
  is<number>()(wide.narrow.peek());
  is<number>()(wide.split.fields.low.peek());
  is<bigint>()(wide.split.fields.high.peek());
  await map.ctrl.write({ mode: "slow", enable: true });
  map.id.poke({ code: 1 });
  // @ts-expect-error no such register
  void map.crtl;
  // @ts-expect-error no such field
  await map.ctrl.write({ enabel: 1 });
  // @ts-expect-error no such value
  await map.ctrl.fields.mode.write("quick");
  // @ts-expect-error read-only
  await map.events.write({ rc: 1 });
  // @ts-expect-error write-only
  void (await map.tx.readFields()).value;
}
