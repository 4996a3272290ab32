// The registers of rtl/timer/timer.v.
import { field, register, registerArray, registerBlock } from "tsim/buses";

const channel = {
  ctrl: register(0x0, {
    mode: field([1, 0], "RW", { values: { off: 0, once: 1, periodic: 2 }, path: "mode" }),
  }),
  reload: register(0x4, { cycles: field([15, 0], "RW", { reset: 0xffff }) }, { path: "reload" }),
  count: register(0x8, { left: field([15, 0], "RO", { volatile: true }) }, { path: "count" }),
  command: register(0xc, { start: field(0, "WO", { volatile: true }) }),
};

export const timerRegisters = (channels: number) =>
  registerBlock(0, {
    id: register(0x0, {
      channels: field([7, 0], "RO", { reset: channels }),
      part: field([31, 16], "RO", { reset: 0x7131 }),
    }),
    mask: register(0x4, { channels: field([channels - 1, 0]) }, { path: "mask" }),
    expired: register(0x8, { channels: field([channels - 1, 0], "W1C") }, { path: "expired" }),
    channel: registerArray(
      channels,
      0x10,
      registerBlock(0x10, channel, { path: (n) => `channel[${n}]` }),
    ),
  });
