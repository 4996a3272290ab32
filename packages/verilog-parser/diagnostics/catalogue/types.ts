// The diagnostics of SystemVerilog's data types. Types come as `typeName` writes them.
import { plural } from "../../../support/text.js";
import { catalogue } from "../diagnostic.js";

export const typeErrors = catalogue("error", {
  unknownType: (name: string, hint: string) => `unknown type '${name}'${hint}`,
  notAType: (what: string) => `${what} is not a type`,
  typeAsValue: (name: string) => `'${name}' is a type, and a value is needed here`,
  typeNeverDefined: (name: string) => `type '${name}' has a forward typedef, but no definition`,
  typeRestriction: (name: string, wanted: string, type: string) =>
    `'${name}' is declared to be ${wanted === "enum" ? "an" : "a"} ${wanted}, but is ${type}`,
  notPackable: (type: string, place: string) =>
    `${type} is not a packed type, so it cannot be ${place}`,
  packedDimension: () => "a packed dimension needs both bounds, as in [7:0]",

  emptyDimension: (size: number) => `an array needs at least one element, not ${size}`,
  voidValue: () => "only a function can be void",
  unevenUnion: (name: string, width: number, first: number) =>
    `'${name}' has ${plural(width, "bit")}, but the first member of this packed union has ${first}`,
  packedMemberDefault: (name: string) =>
    `'${name}' is a member of a packed type, and takes no default`,
  enumBase: (type: string) =>
    `an enum needs an integer type or a plain vector as its base, not ${type}`,
  enumValue: (name: string, why: string) => `the value of '${name}' ${why}`,
  noMember: (type: string, name: string, hint: string) =>
    `${type} has no member or method '${name}'${hint}`,
  incompatibleTypes: (from: string, to: string) =>
    `a value of type ${from} cannot be assigned to ${to}`,
  incomparableTypes: (left: string, right: string) => `${left} cannot be compared with ${right}`,
  unpackedOperand: (type: string) => `${type} is unpacked, and a number or a vector is needed here`,
  sliceOfSlice: (name: string) => `nothing more can be selected from a slice of '${name}'`,
  badCast: (from: string, to: string, why: string) => `${from} cannot be cast to ${to}${why}`,
  patternWithoutType: () =>
    "nothing here gives this assignment pattern a type; write one before it, as in pair_t'{a, b}",
  patternForScalar: (type: string) =>
    `an assignment pattern needs a struct or an array, not ${type}`,
  patternSize: (type: string, wanted: number, given: number) =>
    `${type} needs ${plural(wanted, "value")}, but is given ${given}`,
  patternKey: (why: string) => `this key ${why}`,
  patternIncomplete: (what: string, type: string) =>
    `this pattern gives no value to ${what} of ${type}; name it, or add 'default:'`,
  streamWidth: (stream: number, other: number) =>
    `a stream of ${plural(stream, "bit")} does not fit in ${other}`,
  streamSlice: (size: number) => `a stream's slices need at least one bit, not ${size}`,
  misplaced: (what: string) => `${what} cannot stand here`,
  parameterWithoutValue: (name: string) =>
    `parameter '${name}' has no default, and is given no value`,
});

export const typeWarnings = catalogue("warning", {
  // An error unless a -W flag turns it down.
  enumAssignment: (from: string, to: string) =>
    `a value of type ${from} needs a cast to be assigned to the enum ${to}`,
});
