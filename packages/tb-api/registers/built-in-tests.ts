// The reset-value, bit-bash and aliasing tests. They only make accesses: the mirror judges each read.
import { hex, maskOf } from "./layout.js";
import type { Site } from "./register.js";
import type { Chosen } from "./select.js";

/** Takes what the test has just done, for the report of a mismatch. */
type Tell = (step: string) => void;

/** Gives whether it had anything to test. */
export type BuiltInTest = (chosen: readonly Chosen[], tell: Tell) => Promise<boolean>;

/** Up to this many registers are written one at a time, so that a failure names the culprit. */
const MOST_WRITTEN_ALONE = 32;
const NAMES_SHOWN = 4;

export const resetTest: BuiltInTest = async (chosen) => {
  const read: Site[] = [];
  for (const { site, fields } of chosen) {
    const { mirror, layout } = site;
    mirror.reset();
    // What was not chosen is not compared, and the mirror takes it from the read.
    const unchosen = maskOf(
      layout.fields.filter((field) => field.readable && !fields.includes(field)),
    );
    mirror.known &= ~unchosen;
    mirror.value &= ~unchosen;
    mirror.trusted = maskOf(fields.filter(({ isResetGiven }) => isResetGiven));
    if (mirror.compared & maskOf(fields)) read.push(site);
  }
  for (const site of read) await site.read();
  return read.length > 0;
};

export const bitBashTest: BuiltInTest = async (chosen, tell) => {
  const targets = chosen
    .map(({ site, fields }) => ({ site, fields: fields.filter((f) => f.readable && !f.volatile) }))
    .filter(({ fields }) => fields.length > 0);
  for (const target of targets) {
    const { site, fields } = target;
    const disarm = arm(target);
    if (site.frontDoor.reaches("write", site.mirror)) {
      const write = writerOf(target);
      const bits = maskOf(fields) | site.layout.zeros;
      for (let bit = 1n; bit <= bits; bit <<= 1n) {
        for (const flipped of bits & bit ? [bit, bit & togglesOf(fields)] : []) {
          tell(`after writing ${hex(await write(flipped))} to ${site.layout.name}`);
          await site.read();
        }
      }
    } else {
      tell(`reading ${site.layout.name} twice`);
      await site.read();
      await site.read();
    }
    disarm();
  }
  return targets.length > 0;
};

export const aliasingTest: BuiltInTest = async (chosen, tell) => {
  const isSteady = ({ fields }: Chosen): boolean => fields.some((f) => f.readable && !f.volatile);
  const watched = chosen.filter(isSteady).map(({ site }) => site);
  const written = chosen
    .filter(({ site }) => site.frontDoor.reaches("write", site.mirror))
    .map(({ site, fields }) => ({ site, fields: fields.filter(({ volatile }) => !volatile) }))
    .filter(({ fields }) => fields.length > 0);
  if (written.length === 0 || watched.length === 0 || chosen.length < 2) return false;
  const disarm = written.map(arm);
  const writers = written.map((target) => ({ ...target, write: writerOf(target) }));
  // A register with no reset value gets one, since X cannot be read.
  for (const { site, write } of writers) {
    if (site.mirror.known !== site.layout.mask) await write(0n);
  }
  tell("before it changed any register");
  for (const site of watched) await site.read();
  for (const group of separatingGroups(writers)) {
    const names = group.slice(0, NAMES_SHOWN).map(({ site }) => site.layout.name);
    const more = group.length > NAMES_SHOWN ? ` and ${group.length - NAMES_SHOWN} more` : "";
    tell(`after writing to ${names.join(", ")}${more}`);
    // Each bit is written both ways, so one of the two differs from what another register holds.
    for (const flip of [true, false]) {
      for (const { fields, write } of group) await write(flip ? maskOf(fields) : togglesOf(fields));
      for (const site of watched) await site.read();
    }
  }
  for (const undo of disarm) undo();
  return true;
};

/**
 * Groups such that, for any two items, one group has the first and lacks the second. For many
 * items, there is a group for each value of each bit of their index.
 */
function separatingGroups<T>(items: readonly T[]): T[][] {
  if (items.length <= MOST_WRITTEN_ALONE) return items.map((item) => [item]);
  const bits = Array.from({ length: Math.ceil(Math.log2(items.length)) }, (_, bit) => bit);
  return bits.flatMap((bit) =>
    [0, 1].map((value) => items.filter((_, at) => ((at >> bit) & 1) === value)),
  );
}

/**
 * Gives a function that writes what the register holds now, with some bits flipped, and gives the
 * data. Fields that are not under test are left as they are.
 */
function writerOf({ site, fields }: Chosen): (flipped: bigint) => Promise<bigint> {
  const idle = site.idleData();
  const given = maskOf(fields) | site.layout.zeros;
  return (flipped) => site.write(idle ^ flipped, given, true);
}

/** The bits that go back when the same is written again, and not when it is taken back. */
function togglesOf(fields: Chosen["fields"]): bigint {
  return maskOf(fields.filter(({ access }) => access === "W1T"));
}

/**
 * A field that accesses can only clear shows nothing while it is 0. So it is set through the back
 * door, if there is one; and the same the other way round. Gives a function that puts it back.
 */
function arm({ site, fields }: Chosen): () => void {
  const before = site.mirror.value;
  const armed = fields.filter(
    (field) => field.armed !== undefined && site.backDoor.canPoke(site.layout, field),
  );
  for (const field of armed) site.poke(field.armed!, field.mask);
  return () => site.poke(before, maskOf(armed));
}
