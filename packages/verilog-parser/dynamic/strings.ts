// The operators, casts and methods of strings (IEEE 1800-2017 6.16), and the names and casts of enums.
import { type EnumType, isPacked, widthOf } from "../types/data-type.js";
import { typeName } from "../types/relations.js";
import { Logic } from "../values/logic.js";
import { formatGeneral } from "../values/real-text.js";
import { bitsToReal, realToBits } from "../values/real.js";
import { tooMany } from "./elements.js";
import { MOST_ELEMENTS, type Operation } from "./site.js";
import { bitsOfText, numberReader, textOfBits, toLogic, toWord, type Word } from "./words.js";

function ofText(compute: (text: string) => Word): Operation {
  return ({ heap }) =>
    (args) =>
      compute(heap.text(args[0]));
}

function mapping(compute: (text: string) => string): Operation {
  return ({ heap }) =>
    (args) =>
      heap.intern(compute(heap.text(args[0])));
}

// JavaScript's own methods would also change the letters above 127.
const lower = (text: string): string => text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
const upper = (text: string): string => text.replace(/[a-z]+/g, (run) => run.toUpperCase());

function comparing(fold: (text: string) => string): Operation {
  return ({ heap }) =>
    (args) => {
      const [a, b] = [fold(heap.text(args[0])), fold(heap.text(args[1]))];
      return a === b ? 0 : a < b ? -1 >>> 0 : 1;
    };
}

/** Reads digits and underscores up to the first other character. As in other simulators, a sign may lead. */
function parsing(prefix: string, digits: string): Operation {
  const pattern = new RegExp(`^([-+]?)([${digits}_]*)`, "i");
  return ofText((text) => {
    const [, sign, body] = pattern.exec(text)!;
    const size = BigInt(`${prefix}0${body.replaceAll("_", "")}`);
    return Number(BigInt.asUintN(32, sign === "-" ? -size : size));
  });
}

function printing(radix: number): Operation {
  return ({ heap }) =>
    ([word]) => {
      const number = typeof word === "number" ? word : Number(word.value & ~word.unknown);
      return heap.intern((radix === 10 ? number | 0 : number).toString(radix));
    };
}

/** Empty if the value is none of the enum's. */
export function enumNamer({ members, width }: EnumType): (word: Word) => string {
  const keyOf = (word: Word): number | string =>
    typeof word === "number" ? word : word.toBinary();
  const names = new Map(
    members.map(({ name, value, unknown }) => [
      keyOf(toWord(new Logic(width, value, unknown))),
      name,
    ]),
  );
  return (word) => names.get(keyOf(word)) ?? "";
}

export const STRING_OPERATIONS = {
  "to-string":
    ({ heap }) =>
    ([word]) =>
      heap.intern(textOfBits(toLogic(word, 32))),
  "from-string":
    ({ heap, result }) =>
    ([word]) =>
      toWord(bitsOfText(heap.text(word), widthOf(result!))),
  concat: (site) => (args) => {
    const { heap } = site;
    let text = "";
    for (const each of args) text += heap.text(each);
    return text.length > MOST_ELEMENTS ? tooMany(site, text.length, 0) : heap.intern(text);
  },
  replicate(site) {
    const countOf = numberReader(site.types[0]);
    return ([count, word]) => {
      const [times, text] = [Math.max(countOf(count), 0) || 0, site.heap.text(word)];
      if (times * text.length > MOST_ELEMENTS) return tooMany(site, times * text.length, 0);
      return text === "" ? 0 : site.heap.intern(text.repeat(times));
    };
  },
  len: ofText((text) => text.length),
  toupper: mapping(upper),
  tolower: mapping(lower),
  compare: comparing((text) => text),
  icompare: comparing(lower),
  substr:
    ({ heap }) =>
    ([word, first, last]) => {
      const [text, from, to] = [heap.text(word), (first as number) | 0, (last as number) | 0];
      return from < 0 || to >= text.length || to < from ? 0 : heap.intern(text.slice(from, to + 1));
    },
  atoi: parsing("", "0-9"),
  atohex: parsing("0x", "0-9a-f"),
  atooct: parsing("0o", "0-7"),
  atobin: parsing("0b", "01"),
  atoreal: ofText((text) => {
    const number = /^[-+]?[\d_]*\.?[\d_]*(e[-+]?[\d_]+)?/i.exec(text)![0];
    return realToBits(parseFloat(number.replaceAll("_", "")) || 0);
  }),
  itoa: printing(10),
  hextoa: printing(16),
  octtoa: printing(8),
  bintoa: printing(2),
  realtoa:
    ({ heap }) =>
    ([word]) =>
      heap.intern(formatGeneral(bitsToReal(word as Logic), 6)),
  /** `$cast`. It gives a result only as a function. */
  cast(site) {
    const [from, to] = site.types;
    const nameOf = to.kind === "enum" && enumNamer(to);
    return (args) => {
      let [word] = args;
      if (nameOf && isPacked(from)) {
        // As in `===`, they meet in the wider type.
        const [width, signed] = [Math.max(from.width, to.width), from.signed && to.signed];
        const given = toLogic(word, from.width).resize(width, signed);
        const cut = given.resize(to.width);
        word = toWord(cut);
        if (!nameOf(word) || !cut.resize(width, signed).equals(given)) {
          if (!site.result)
            site.fail(
              `$cast: ${given.isKnown ? given.toBigInt(from.signed && width === from.width) : given} is not a value of ${typeName(to)}`,
            );
          return 0;
        }
      }
      args[1] = word;
      return 1;
    };
  },
  name({ heap, types }) {
    const nameOf = enumNamer(types[0] as EnumType);
    return ([word]) => heap.intern(nameOf(word));
  },
} satisfies Record<string, Operation>;
