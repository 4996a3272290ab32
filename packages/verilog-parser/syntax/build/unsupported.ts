// The constructs that tsim reads past, and what to use in the place of each.
import type { Name, Node, Unsupported } from "../tree/expression.js";

const IN_TYPESCRIPT = "a TypeScript class in a tsim/tb-api testbench";
const GENERATION = "gen() and its constraints in a tsim/tb-api testbench";
const TESTBENCH = "a tsim/tb-api testbench, or a module";

const CONSTRUCTS = {
  class: ["a class", IN_TYPESCRIPT],
  new: ["an object made with 'new'", IN_TYPESCRIPT],
  null: ["the handle 'null'", IN_TYPESCRIPT],
  this: ["the handle 'this' or 'super'", IN_TYPESCRIPT],
  virtual: ["a virtual interface", "an interface port, or a tsim/tb-api component bound to it"],
  randomize: ["randomize()", GENERATION],
  randcase: ["'randcase'", GENERATION],
  randsequence: ["'randsequence'", "a sequence in a tsim/tb-api testbench"],
  dist: ["'dist'", GENERATION],
  covergroup: ["a covergroup", "sim.cover() in a tsim/tb-api testbench"],
  program: ["a program", TESTBENCH],
  clocking: [
    "a clocking block",
    "a tsim/tb-api testbench, which samples and drives at clock edges",
  ],
  cycles: ["a cycle delay outside a sequence", "'repeat (n) @(posedge clock)'"],
  checker: ["a checker", "a module with assertions"],
  import: ["a DPI import", "a TypeScript function in a tsim/tb-api testbench"],
  config: ["a configuration", "--top, -y and -v"],
  tagged: ["a tagged union", "a struct of an enum and a union"],
  matches: ["pattern matching with 'matches'", "'case' or 'inside'"],
  nettype: ["a user-defined net type", "a variable, or a built-in net type"],
  interconnect: ["an 'interconnect' net", "'wire'"],
  extern: [
    "an 'extern' task or function that no module, or more than one, exports",
    "one definition",
  ],
  wait_order: ["'wait_order'", "an event control for each event"],
} as const;

export type Construct = keyof typeof CONSTRUCTS;

export function unsupported(
  construct: Construct,
  { location }: Node,
  declares?: Name,
): Unsupported {
  const [what, instead] = CONSTRUCTS[construct];
  return { kind: "unsupported", what, instead: `use ${instead}`, declares, location };
}
