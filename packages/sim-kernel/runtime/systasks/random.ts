// $random, $urandom and the $dist_ functions.
import type { SystemCallHandler } from "../interfaces/machine.js";
import type { Binder, Call, TaskTable } from "./call/call.js";
import { Distributions, INT_MIN } from "./resources/distributions.js";

type Draw = (stream: Distributions, first: number, second: number) => number;

export const RANDOM_FUNCTIONS: TaskTable = {
  $random: (call, { random }) =>
    call.optional(0)
      ? seeded(call, (stream) => stream.next())
      : call.returning(() => random.next()),
  $urandom(call, { urandom }) {
    const seed = call.optional(0);
    if (!seed) return call.returning(() => urandom.next() ^ INT_MIN);
    // A variable is stepped, as that of $random is. Any other value restarts the stream.
    if (seed.info.kind === "value" && seed.info.writtenOffset !== undefined)
      return seeded(call, (stream) => stream.next() ^ INT_MIN);
    return call.returning((frame) => {
      urandom.seed = urandomStream(seed.integer(frame)).seed;
      return urandom.next() ^ INT_MIN;
    });
  },
  $urandom_range: (call, { urandom }) =>
    call.returning((frame) => {
      // Flipping the top bit turns the unsigned order into the signed one, and back.
      const one = call.args[0].integer(frame) ^ INT_MIN;
      const other = (call.optional(1)?.integer(frame) ?? 0) ^ INT_MIN;
      return urandom.uniform(Math.min(one, other), Math.max(one, other)) ^ INT_MIN;
    }),
  $dist_uniform: (call) => seeded(call, (stream, start, end) => stream.uniform(start, end)),
  $dist_normal: (call) =>
    seeded(call, (stream, mean, deviation) => round(stream.normal(mean, deviation))),
  $dist_exponential: ofPositive("mean", (stream, mean) => stream.exponential(mean)),
  $dist_poisson: ofPositive("mean", (stream, mean) => stream.poisson(mean)),
  $dist_chi_square: ofPositive("degree of freedom", (stream, degree) => stream.chiSquare(degree)),
  $dist_t: ofPositive("degree of freedom", (stream, degree) => stream.student(degree)),
  $dist_erlang: ofPositive("number of stages", (stream, k, mean) => stream.erlang(k, mean)),
};

/** The stream of $urandom for a run's seed. Seed 1, the default, gives Icarus's sequence. */
export function urandomStream(seed = 1): Distributions {
  // Neighbouring seeds would start with nearly the same number, so scatter them.
  let mixed = ((seed - 1) ^ Math.imul(Math.floor(seed / 2 ** 32), 0x9e3779b9)) | 0;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return new Distributions(mixed ^ (mixed >>> 16));
}

/** A function whose first argument is the variable that holds its seed. */
function seeded(call: Call, draw: Draw): SystemCallHandler {
  const [seed, first, second] = call.args;
  const stream = new Distributions(0);
  return call.returning((frame) => {
    stream.seed = seed.integer(frame);
    const value = draw(stream, first?.integer(frame) ?? 0, second?.integer(frame) ?? 0);
    seed.setNumber(frame, stream.seed);
    return value;
  });
}

function ofPositive(parameter: string, draw: Draw): Binder {
  return (call) =>
    seeded(call, (stream, first, second) => {
      if (first > 0) return round(draw(stream, first, second));
      call.warn("bad-argument", `the ${parameter} must be positive, so the result is 0`);
      return 0;
    });
}

function round(real: number): number {
  return (Math.sign(real) * Math.trunc(Math.abs(real) + 0.5)) | 0;
}
