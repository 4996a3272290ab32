// A block of registers in a simulation: its mirror, its doors, its built-in tests and its coverage.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../support/names.js";
import type { BusManager, BusMonitor } from "../buses/bus.js";
import { resetOf } from "../buses/reset.js";
import {
  Component,
  type ComponentOptions,
  type CoverGroup,
  type CoverOptions,
  Lock,
  type Parent,
  Scoreboard,
  type Signal,
} from "../public.js";
import { ONES } from "./access.js";
import { BackDoor } from "./back-door.js";
import { aliasingTest, bitBashTest, type BuiltInTest, resetTest } from "./built-in-tests.js";
import { addItems, wholeFields } from "./coverage.js";
import { type BlockSpec, type FieldSpecs, isCount } from "./declare.js";
import { type Access, FrontDoor } from "./front-door.js";
import { hex, insert, layOut } from "./layout.js";
import { Mirror } from "./mirror.js";
import { Register, type RegisterMap, Site } from "./register.js";
import { choose, type RegisterChoiceOptions } from "./select.js";

/** The options of a `RegisterModel`. `bind` says where the paths of its back door start. */
export interface RegisterModelOptions extends ComponentOptions {
  /** Makes its reads and writes. Without one, it can only watch, and use the back door. */
  readonly manager?: BusManager;
  /** With it, the mirror follows and checks every access on the bus, and not only the model's. */
  readonly monitor?: BusMonitor;
  /** Added to every address. Default 0. */
  readonly base?: number;
  /** Whether a register's most significant byte has the lowest address. Default false. */
  readonly bigEndian?: boolean;
  /** At whose rising edges `reset` is looked at. */
  readonly clock?: Signal;
  /** True during reset, which resets the mirror. If it is active low: `() => !rst_n.sampled`. */
  readonly reset?: Signal | (() => boolean);
}

const OPTIONS = ["manager", "monitor", "base", "bigEndian", "clock", "reset", "bind"] as const;
const COVER_OPTIONS = ["goal", "atLeast", "weight"] as const;

/** One read as the scoreboard sees it. */
interface Reading {
  readonly register: string;
  readonly address: string;
  readonly value: string;
}

/** The registers of a block, with a mirror against which every read is checked. */
export class RegisterModel<Block extends BlockSpec = BlockSpec> extends Component {
  /** The registers, arrays and blocks, as they were declared. */
  readonly map: RegisterMap<Block>;
  /** All its registers, in the order of their declaration. */
  readonly registers: readonly Register<FieldSpecs, number | bigint>[];
  /** While it is false, reads are not compared. The mirror still follows them. */
  checking = true;
  readonly #sites: Site[] = [];
  readonly #frontDoor: FrontDoor;
  readonly #board: Scoreboard<Reading>;
  readonly #samplers: ((access: Access) => void)[] = [];
  readonly #isMonitored: boolean;
  /** What is wrong with the read that is being compared. */
  #differences: string[] = [];
  /** What a built-in test is doing. */
  #activity: string | undefined;
  #catchUp = (): void => {};

  constructor(parent: Parent, name: string, block: Block, options: RegisterModelOptions = {}) {
    super(parent, name, options);
    if (Object.getPrototypeOf(new.target) === Component) {
      refuseUnknownOptions("a RegisterModel", options, OPTIONS);
    }
    checkArguments(block, options);
    const { manager, monitor, base = 0, bigEndian = false, clock, reset } = options;
    this.#isMonitored = monitor !== undefined;
    const bus = { manager, isMonitored: this.#isMonitored, bigEndian };
    this.#frontDoor = new FrontDoor(bus, (access) => this.#follow(access));
    // One access at a time. A read may bring its neighbours in the bus's word with it, and if it
    // overlapped a write to one of them, it could have either value.
    const lock = new Lock(this.sim, this.path);
    const backDoor = new BackDoor((path, width) => this.signal(path, width));
    const registers: Register<FieldSpecs, number | bigint>[] = [];
    this.map = layOut(block, base, (layout) => {
      const mirror = new Mirror(layout);
      this.#frontDoor.add(mirror);
      const current = (): Mirror => {
        this.#catchUp();
        return mirror;
      };
      const site = new Site(current, this.#frontDoor, backDoor, lock);
      this.#sites.push(site);
      registers.push(new Register(site));
      return registers.at(-1)!;
    }) as RegisterMap<Block>;
    this.registers = registers;
    const diff = (): string | undefined => this.#differences.join("\n") || undefined;
    this.#board = new Scoreboard<Reading>(this, "mirror", { diff, mayBeEmpty: true });
    monitor?.transactions.connect((transaction) => this.#frontDoor.observe(transaction));
    if (clock && reset) this.#followReset(clock, resetOf(reset));
  }

  /** Gives the mirror its reset values. The option `reset` does this by itself. */
  resetMirror(): void {
    for (const { mirror } of this.#sites) mirror.reset();
  }

  /** Reads every register, which must have its reset value. Call it after a reset. */
  testReset(options: RegisterChoiceOptions = {}): Promise<void> {
    return this.#test("reset test", resetTest, options);
  }

  /** Writes each bit both ways, and reads after each write. It must behave as its access says. */
  testBitBash(options: RegisterChoiceOptions = {}): Promise<void> {
    return this.#test("bit-bash test", bitBashTest, options);
  }

  /** Checks that writing one register changes no other, and that each is read at its own address. */
  testAliasing(options: RegisterChoiceOptions = {}): Promise<void> {
    return this.#test("aliasing test", aliasingTest, options);
  }

  /** Makes a group, named as the model, of the values that each field is written with and read as. */
  cover(
    options: RegisterChoiceOptions &
      Pick<CoverOptions<unknown>, (typeof COVER_OPTIONS)[number]> = {},
  ): Pick<CoverGroup, "name" | "grade" | "mean" | "holes"> {
    refuseUnknownOptions("cover()", options, ["only", "skip", ...COVER_OPTIONS]);
    const { only, skip, ...rest } = options;
    const chosen = choose(this.#sites, { only, skip });
    const settings = { ...rest, checkedBy: [this.#board.path] };
    const group = this.sim.cover<Access>(this.path, (c) => addItems(c, chosen), settings);
    this.#samplers.push(wholeFields((access) => group.sample(access)));
    return group;
  }

  /** Fails if the monitor watches other addresses, since the mirror would then miss accesses. */
  override check(): void {
    const { made, reported } = this.#frontDoor.counts;
    // The test may end before the last access is reported.
    if (!this.#isMonitored || reported > 0 || made < 2) return;
    throw new Error(
      `its monitor reported none of its ${made} accesses: it must see the addresses that the manager is given`,
    );
  }

  #followReset(clock: Signal, isActive: () => boolean): void {
    const madeAt = this.sim.now;
    let lookedAt: bigint | undefined;
    const look = (): void => {
      if (lookedAt === this.sim.now) return;
      lookedAt = this.sim.now;
      if (isActive()) this.resetMirror();
    };
    this.everyCycle(clock, look);
    // Tasks run before that, and one that woke at this edge must already find the mirror reset.
    this.#catchUp = () => {
      if (this.sim.now === madeAt || clock.logic.bit(0) !== "1") return;
      if (clock.sampledLogic.bit(0) !== "1") look();
    };
  }

  #follow(access: Access): void {
    const { kind, mirror, data, enabled } = access;
    if (kind === "write") {
      mirror.onWrite(data, enabled);
    } else {
      // What a write was changing meanwhile may be read with its old value, or its new one.
      const sure = access.overlapsWrite ? ~mirror.writable : ONES;
      if (this.checking || this.#activity) this.#compare(access, sure);
      mirror.onRead(data, enabled & sure);
    }
    for (const sample of this.#samplers) sample(access);
  }

  #compare({ mirror, data, enabled, unknown = 0n }: Access, sure: bigint): void {
    const compared = mirror.compared & enabled & sure;
    this.#differences = mirror.differences(data, compared, unknown & sure);
    if (!compared && this.#differences.length === 0) return;
    if (this.#differences.length > 0 && this.#activity) this.#differences.push(this.#activity);
    const { name, address } = mirror.layout;
    const reading = (value: bigint): Reading => ({
      register: name,
      address: hex(address),
      value: hex(value & enabled),
    });
    this.#board.expected(reading(insert(data, compared, mirror.value)));
    this.#board.actual(reading(data));
  }

  async #test(title: string, test: BuiltInTest, options: RegisterChoiceOptions): Promise<void> {
    refuseUnknownOptions(`the ${title}`, options, ["only", "skip"]);
    const chosen = choose(this.#sites, options);
    // A call that is not awaited still runs to its end.
    const objection = this.raiseObjection(title);
    this.#activity = `in the ${title}`;
    try {
      const tested = await test(chosen, (step) => (this.#activity = `in the ${title}, ${step}`));
      if (!tested) throw new Error(`the ${title} of ${this.path} has nothing that it can check`);
    } finally {
      this.#activity = undefined;
      objection.drop();
    }
  }
}

/** Testbenches are not type-checked as they run. */
function checkArguments(block: BlockSpec, options: RegisterModelOptions): void {
  const { manager, monitor, base = 0, clock, reset } = options;
  const refuse = (why: string): never => {
    throw new TypeError(`a RegisterModel ${why}`);
  };
  if (block?.kind !== "block") refuse("takes what registerBlock() gives, after its name");
  if (manager && (typeof manager.read !== "function" || typeof manager.write !== "function")) {
    refuse("needs a manager with read(address, length) and write(address, bytes)");
  }
  if (monitor && !monitor.transactions?.connect)
    refuse("needs a monitor with a port of transactions");
  if (!isCount(base)) refuse(`takes a base that is a whole number, not ${inspect(base)}`);
  if (reset && !clock) refuse("needs a clock at which to look at its reset");
}
