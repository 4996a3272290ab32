// Constrained-random generation: what the rest of tb-api and its users see of it.
export {
  type ConstraintInfo,
  ContradictionError,
  GaveUpError,
  UnpackError,
} from "./language/errors.js";
export type { PackOptions } from "./items/pack.js";
export type { UnpackOptions } from "./items/unpack.js";
export { call, constant, off, resetSoft, soft, sum, unique } from "./language/constraints.js";
export {
  attachment,
  bigint,
  biguint,
  bool,
  cyclic,
  enumOf,
  given,
  int,
  knob,
  list,
  string,
  uint,
} from "./language/make-fields.js";
export type {
  AttachmentField,
  BoolField,
  EnumField,
  Field,
  Fields,
  IntField,
  ListField,
  StringField,
} from "./language/fields.js";
export { type Struct, struct } from "./struct.js";
export type {
  BoolExpr,
  Constraint,
  EnumExpr,
  ExprOf,
  IntExpr,
  ListExpr,
  NamedConstraints,
  StringExpr,
  ValueOf,
} from "./language/types.js";
export { Random } from "./random.js";
