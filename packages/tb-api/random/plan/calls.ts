// Calls to plain functions: choose the arguments, make the call, then solve the rest.
import { EITHER, type Variable, variablesOf } from "../core/term.js";
import { type Hard, type Suffix, isHard, isSuffix } from "../model/clauses.js";
import { SHORT_PREFIX } from "../model/lowering.js";
import { type Part, partition } from "../solver/reduce.js";
import { Search } from "../solver/search.js";
import { recordingFailure } from "./leaf.js";
import { type PlanContext, type Problem, type Step, bind, noteNonUniform } from "./problem.js";

/**
 * After this much effort on retries, and at each doubling, search tries to prove that none can
 * work.
 */
const FIRST_PROOF = 10_000;
/** The effort that goes into retries before search takes over. */
const RETRY_EFFORT = 2_000_000;

type Block = Part<Variable, Hard | Suffix>;

/** A call whose arguments are not tied to the result of another, if there is one. */
function firstCall(
  calls: readonly Variable[],
  clauses: readonly Hard[],
  blocks: ReadonlyMap<Variable, Block>,
): Variable {
  const inputsOf = (call: Variable): readonly Variable[] => call.computation!.inputs;
  const ready = calls.filter((call) => !inputsOf(call).some((input) => calls.includes(input)));
  const feeds = (call: Variable, other: Variable): boolean => {
    const results = clauses.flatMap(({ term }) =>
      variablesOf(term).includes(call) ? variablesOf(term) : [],
    );
    const tied = new Set(
      results.filter((v) => !inputsOf(call).includes(v)).map((v) => blocks.get(v)),
    );
    return inputsOf(other).some((input) => blocks.has(input) && tied.has(blocks.get(input)));
  };
  const isFed = (call: Variable): boolean =>
    calls.some((other) => other !== call && feeds(other, call));
  return ready.find((call) => !isFed(call)) ?? ready[0];
}

/** For a connected problem of hard clauses, some of whose variables are calls. */
export function callStep(context: PlanContext, problem: Problem): Step {
  const { work } = context;
  const { variables } = problem;
  const clauses = problem.clauses.filter(isHard);
  const calls = variables.filter((variable) => variable.computation);
  const suffixes = problem.clauses.filter(isSuffix);
  const plain = [...clauses, ...suffixes].filter((c) => !c.variables.some((v) => v.computation));
  const parts = partition(
    variables.filter((v) => !v.computation),
    plain,
    (clause) => clause.variables,
  );
  const blocks = new Map(parts.flatMap((part) => part.variables.map((v) => [v, part] as const)));
  const call = firstCall(calls, clauses, blocks);
  const { inputs, compute } = call.computation!;

  // The variables that are tied to the arguments are drawn with them, and then drawn again.
  const around = [...new Set(inputs.flatMap((input) => blocks.get(input) ?? []))];
  const chooseArguments = context.plan({
    ...problem,
    variables: around.flatMap((block) => block.variables),
    clauses: around.flatMap((block) => block.constraints),
  });
  const known = new Set([call, ...inputs]);
  const met = new Set(
    plain.filter((c) => !c.variables.some((v) => blocks.has(v) && !known.has(v))),
  );
  const solveRest = context.plan({
    ...problem,
    variables: variables.filter((variable) => !known.has(variable)),
    clauses: [...clauses, ...suffixes].filter((clause) => !met.has(clause)),
  });

  const search = (effort?: number): ReturnType<Step> => {
    // Search needs every element as a variable.
    for (const { list, length } of suffixes) context.prefixes.grow(list, length - 1);
    const ranges = new Map(variables.map((variable) => [variable, variable.range ?? EITHER]));
    return new Search(ranges, bind(clauses, variables), work).solve(effort);
  };
  const solve: Step = () => {
    const start = work.spent;
    let proof = suffixes.every((suffix) => suffix.length <= SHORT_PREFIX) ? FIRST_PROOF : Infinity;
    while (work.spent - start < RETRY_EFFORT) {
      const chosen = chooseArguments();
      if (chosen !== "solved") return chosen;
      work.spend(20 + inputs.length);
      call.value = compute();
      const outcome = solveRest();
      if (outcome === "solved" || around.length === 0) return outcome;
      if (work.spent - start < proof) continue;
      const found = search(proof);
      if (found === "none") return found;
      // What search finds is not uniform, so it is used only in the end.
      proof = found === "solved" ? Infinity : 2 * (work.spent - start);
    }
    noteNonUniform(context, clauses);
    return search();
  };
  return recordingFailure(solve, clauses, context);
}
