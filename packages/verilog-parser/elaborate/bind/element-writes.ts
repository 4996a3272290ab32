// Writes to the parts of strings and containers. A container is a value, so a write to an element gives
// the variable that holds it a new one. One call does that, however deep the element lies.
import type { SourceLocation } from "../../diagnostics/location.js";
import type { OperationName } from "../../dynamic/index.js";
import type { DynamicCall, PathStep } from "../../dynamic/site.js";
import type { Statement, TimingControl } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DynamicType, widthOf } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { withIndicesHeld } from "./assignment-operators.js";
import { bindPlainAssignment } from "./assignments.js";
import { assignedAs } from "./conversions.js";
import { sizeOfDynamic, wholeOperand } from "./elements.js";
import { type Operand, primary, selfDetermined, typed } from "./operand.js";
import {
  emptyOperand,
  intOperand,
  operate,
  operationCall,
  type TypedArgument,
} from "./operations.js";
import { readSelection } from "./references.js";
import { type Selection, wholeOf } from "./selection.js";
import { bindDestination, type Destination, targetPart } from "./targets.js";
import { Prelude } from "./temporaries.js";
import { assignSides, type Sides } from "./transfers.js";

/** The outermost string or container that the selection lies in, or else the selection itself. */
export function rootOf(selection: Selection): Selection {
  return selection.owner ? rootOf(selection.owner.container) : selection;
}

function stepsTo(
  { owner, parts }: Selection,
  location: SourceLocation,
): { step: PathStep; index: Operand }[] {
  if (!owner) return [];
  const container = owner.container.type as DynamicType;
  let outerWidth = widthOf(container.kind === "string" ? BUILT_IN.byte : container.element);
  const within = parts.map(({ offset: { value, scale, bias }, width }) => {
    const step = { scale, bias, width, outerWidth };
    outerWidth = width;
    return { step, index: value ? primary(value) : intOperand(0, location) };
  });
  return [
    ...stepsTo(owner.container, location),
    { step: { container }, index: owner.index },
    ...within,
  ];
}

/** The arguments and the details that make an operation change what is selected. */
export function pathTo(
  subject: Selection,
  location: SourceLocation,
  prelude: Prelude,
): { args: (Operand | TypedArgument)[]; details: DynamicCall } {
  const { scope } = prelude;
  const root = prelude.placeOnce(rootOf(subject));
  for (let part: Selection | undefined = subject; part; part = part.owner?.container)
    if (part.owner?.isSlice)
      scope.refuse({ what: "this change to a slice of a queue or a dynamic array" }, location);
  const steps = stepsTo(subject, location);
  const variable: TypedArgument = {
    kind: "output",
    value: readSelection(root, location, scope),
    target: [targetPart(root)],
    dataType: root.type,
  };
  return {
    args: [...steps.map(({ index }) => index), variable],
    details: {
      path: steps.map(({ step }) => step),
      subject: subject.type,
      name: root.declared.name,
    },
  };
}

export function changeStatement(
  operation: OperationName,
  subject: Selection,
  operands: readonly Operand[],
  location: SourceLocation,
  scope: Scope,
): Statement {
  const prelude = new Prelude(scope);
  const { args, details } = pathTo(subject, location, prelude);
  return prelude.before({
    kind: "system",
    ...operationCall(operation, [...operands, ...args], details, location, scope),
  });
}

export function writesElement({ destination }: Sides): boolean {
  return destination.selections.some(({ owner }) => owner);
}

/** A non-blocking one changes the container as that is when the update falls due. */
export function assignElement(
  { destination, operand, location }: Sides,
  blocking: boolean,
  scope: Scope,
  control?: TimingControl,
): Statement {
  const {
    selections: [subject],
    type,
  } = destination;
  const value = typed(assignedAs(operand, type, location, scope), type);
  const { owner } = subject;
  if (blocking && owner?.isSlice) {
    const size = sizeOfDynamic(wholeOperand(subject, location, scope), location, scope);
    return changeStatement(
      "overwrite",
      owner.container,
      [value, size, owner.index],
      location,
      scope,
    );
  }
  if (blocking) return changeStatement("set", subject, [value], location, scope);
  const prelude = new Prelude(scope);
  const { args, details } = pathTo(subject, location, prelude);
  const { target, dataType } = args.pop() as Extract<TypedArgument, { kind: "output" }>;
  const patch = operate(
    "set-later",
    [value, ...args, emptyOperand(dataType, location)],
    dataType,
    location,
    scope,
    details,
  );
  return prelude.before({
    kind: "assign",
    blocking,
    target,
    value: selfDetermined(patch),
    patches: true,
    control,
    location,
  });
}

/** An assignment of which some target is an element. Several targets get their values through temporaries. */
export function assignElements(
  sides: readonly Sides[],
  blocking: boolean,
  scope: Scope,
): Statement {
  const [{ destination, location }] = sides;
  if (sides.length === 1 && destination.selections.length === 1)
    return assignElement(sides[0], blocking, scope);
  const prelude = new Prelude(scope);
  const staged = sides.map((each) => ({
    operand: each.operand,
    location: each.location,
    destination: staging(each.destination, prelude, location, blocking, () => true),
  }));
  return prelude.before(assignSides(staged, true, scope));
}

/** A destination that any statement can write: it has a temporary for each element, which the prelude assigns afterwards. */
export function staging(
  { selections, type }: Destination,
  prelude: Prelude,
  location: SourceLocation,
  blocking = true,
  isStaged = (selection: Selection): boolean => selection.owner !== undefined,
): Destination {
  const staged = selections.map((selection) => {
    if (!isStaged(selection)) return selection;
    const { signal, value } = prelude.temporary(selection.type, location);
    const destination = { selections: [selection], type: selection.type };
    prelude.afterwards.push(
      assignSides(
        [{ destination, operand: typed(value, selection.type), location }],
        blocking,
        prelude.scope,
      ),
    );
    return wholeOf(signal, selection.declared, selection.type);
  });
  return { selections: staged, type };
}

/** For an argument that a system call reads and writes: a temporary's name in place of an element's. */
export function stagedArgument(syntax: Syntax.Expression, prelude: Prelude): Syntax.Expression {
  if (syntax.kind !== "reference" || !prelude.scope.design.heap) return syntax;
  if (!bindDestination(syntax, "procedure", prelude.scope).selections[0].owner) return syntax;
  const { location } = syntax;
  const target = withIndicesHeld(syntax, false, prelude);
  const [element] = bindDestination(target, "procedure", prelude.scope).selections;
  const value = prelude.named(
    prelude.hold(readSelection(element, location, prelude.scope), element.type),
  );
  prelude.afterwards.push(bindPlainAssignment({ target, value, location }, prelude.scope));
  return value;
}
