// --grep and --test: which of the declared tests are run.
import { UsageError } from "../common/arguments.js";
import type { RunLine } from "./flags.js";

type Choice = Pick<RunLine["flags"], "--tb" | "--grep" | "--test">;

export function refuseChoiceWithoutTestbench(flags: Choice): void {
  const given = ["--grep", "--test"].find((flag) => flag in flags);
  if (given && !flags["--tb"]) throw new UsageError(`${given} chooses tests, so it needs --tb`);
}

/** Throws a `UsageError` if that leaves nothing to run. */
export function chooseTests<Test extends { readonly name: string; readonly skip?: boolean }>(
  tests: readonly Test[],
  { "--grep": text = "", "--test": names }: Choice,
): Test[] {
  const refusal = (complaint: string, among: readonly Test[]): UsageError =>
    new UsageError(
      `${complaint}; the tests are:${among.map(({ name }) => `\n  ${name}`).join("")}`,
    );
  const unknown = names?.find((name) => !tests.some((test) => test.name === name));
  if (unknown !== undefined) throw refusal(`no test is named "${unknown}"`, tests);
  const named = tests.filter((test) => names?.includes(test.name) ?? true);
  const chosen = named.filter((test) => test.name.includes(text));
  if (chosen.length === 0) throw refusal(`no test's name holds "${text}"`, named);
  if (chosen.every((test) => test.skip)) throw new UsageError("every test is skipped");
  return chosen;
}
