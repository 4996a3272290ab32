// Finds the generated programs on which the simulators disagree, and reduces them.
import { generateProgram, type Program } from "./generator/program.js";
import { reduce } from "./reduce.js";
import {
  type Mode,
  MODES,
  type Outcome,
  type Peer,
  PEERS,
  PLAIN,
  POKED_MODES,
  runTsim,
} from "./simulators.js";

export type Simulator = Mode | Peer;

const isPeer = (simulator: Simulator): simulator is Peer => simulator in PEERS;

export const SIMULATORS: readonly Simulator[] = [
  ...(Object.keys({ ...MODES, ...POKED_MODES }) as Mode[]),
  PLAIN,
  "Icarus",
  "Verilator",
];

export interface Disagreement {
  readonly program: Program;
  /** Two that differ, or twice the mode in which tsim failed. */
  readonly between: readonly [Mode, Simulator];
  readonly summary: string;
}

export interface Tally {
  readonly disagreements: Disagreement[];
  /** The programs that the other simulator refused or crashed on, with its complaint. */
  readonly refused: Map<string, string>;
  /** How many lines of output were compared. */
  lines: number;
}

/** The other simulator runs this many programs in one process. */
export const BATCH = 25;

/** The modes that differ from another in nothing but optimisation. */
const RACE_ALIKE: readonly Mode[] = ["optimised", "unoptimised", "poked", "poked, unoptimised"];

function describe(between: readonly Simulator[], a: Outcome, b: Outcome): string | undefined {
  if ("error" in a) return `tsim (${between[0]}) failed: ${a.error}`;
  if ("error" in b) return undefined;
  for (let line = 0; line < Math.max(a.lines.length, b.lines.length); line++) {
    if (a.lines[line] === b.lines[line]) continue;
    return [a, b].map(({ lines }, n) => `${between[n].padEnd(20)}${lines[line]}`).join("\n");
  }
  return undefined;
}

/** tsim's modes are compared with each other first: a difference there is never another's fault. */
function firstDisagreement(
  program: Program,
  outcomes: ReadonlyMap<Simulator, Outcome>,
): Disagreement | undefined {
  const modes = SIMULATORS.filter(
    (simulator) => simulator !== "Icarus" && simulator !== "Verilator",
  );
  const pairs: Disagreement["between"][] = [
    ...modes.map((mode) => [mode, mode] as const),
    ...modes.map(
      (mode) => [mode, mode in POKED_MODES ? "poked, unoptimised" : "unoptimised"] as const,
    ),
    ["optimised", PLAIN],
    ["optimised", "Icarus"],
    ["optimised", "Verilator"],
  ];
  for (const between of pairs) {
    const [a, b] = between.map((simulator) => outcomes.get(simulator));
    const summary = a && b && describe(between, a, b);
    if (summary) return { program, between, summary };
  }
  return undefined;
}

export async function compareSeeds(
  directory: string,
  seeds: readonly number[],
  simulators: readonly Simulator[],
  generate = generateProgram,
): Promise<Tally> {
  const peer = simulators.find(isPeer);
  const tally: Tally = { disagreements: [], refused: new Map(), lines: 0 };
  const programs = seeds.map((seed) => generate(seed, peer !== undefined));
  const references = peer ? PEERS[peer](directory, programs) : [];
  for (const [n, program] of programs.entries()) {
    const outcomes = new Map<Simulator, Outcome>();
    for (const mode of simulators) {
      if (isPeer(mode)) continue;
      if (program.races && !RACE_ALIKE.includes(mode)) continue;
      outcomes.set(mode, await runTsim(directory, program, mode));
    }
    const reference = references.at(n);
    if (peer) outcomes.set(peer, references[n]);
    if (reference && "error" in reference) tally.refused.set(program.name, reference.error);
    const plain = outcomes.get("optimised");
    if (plain && "lines" in plain) tally.lines += plain.lines.length;
    let disagreement = firstDisagreement(program, outcomes);
    if (disagreement?.between[1] === "Icarus") {
      // Now and then, what Icarus prints for a program depends on the others in its batch.
      outcomes.set("Icarus", PEERS.Icarus(directory, [program])[0]);
      disagreement = firstDisagreement(program, outcomes);
    }
    if (disagreement) tally.disagreements.push(disagreement);
  }
  return tally;
}

/** Shrinks the program in place, for as long as the same two simulators disagree in the same way. */
export async function minimize(directory: string, found: Disagreement): Promise<Disagreement> {
  const { program, between } = found;
  const kindOf = (summary: string): string =>
    summary.startsWith("tsim") ? summary.split("\n")[0].replace(/\d+/g, "") : "output";
  let { summary } = found;
  await reduce(program.source, async () => {
    const [mode, other] = between;
    const first = await runTsim(directory, program, mode);
    let second = first;
    if ("lines" in first) {
      if (isPeer(other)) [second] = PEERS[other](directory, [program]);
      else second = await runTsim(directory, program, other);
    }
    const next = describe(between, first, second);
    if (next === undefined || kindOf(next) !== kindOf(found.summary)) return false;
    summary = next;
    return true;
  });
  return { program, between, summary };
}
