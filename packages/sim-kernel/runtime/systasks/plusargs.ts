// $test$plusargs and $value$plusargs (17.10).
import { fromByteString, toByteString } from "../../../support/decode.js";
import { Logic } from "../../../verilog-parser/index.js";
import { type Argument, assignInteger, misreadPrefix, parseReal } from "./call/argument.js";
import type { Call, TaskTable } from "./call/call.js";

export const PLUSARG_FUNCTIONS: TaskTable = {
  $test$plusargs(call) {
    const find = plusargFinder(call);
    return call.returning((frame) => (find(call.args[0].text(frame)) === undefined ? 0 : 1));
  },
  $value$plusargs(call) {
    const find = plusargFinder(call);
    const [format, target] = call.args;
    return call.returning((frame) => {
      const match = /^((?:[^%]|%%)*)%\d*(?:\.\d+)?([bodhxefgs])$/i.exec(format.text(frame));
      if (!match) {
        call.fail(`"${fromByteString(format.text(frame))}" must end in one format, such as %d`);
        return 0;
      }
      const prefix = match[1].replaceAll("%%", "%");
      const text = find(prefix);
      if (text === undefined) return 0;
      const misread = /[hx]/i.test(match[2]) && misreadPrefix(target, text);
      if (misread) call.warn("bad-plusarg", misread);
      if (!assign(target, frame, match[2].toLowerCase(), text)) {
        call.warn(
          "bad-plusarg",
          `the value in +${fromByteString(prefix + text)} cannot be read by %${match[2]}`,
        );
        target.setLogic(frame, Logic.x(target.width));
      }
      return 1;
    });
  },
};

/** Without the `+`, which a caller may leave out. */
export function barePlusargs(plusargs: readonly string[] = []): string[] {
  return plusargs.map((plusarg) => plusarg.replace(/^\+/, ""));
}

/** The function that it returns gives the rest of the first plusarg that starts with a prefix. */
function plusargFinder(call: Call): (prefix: string) => string | undefined {
  const plusargs = barePlusargs(call.machine.options.plusargs).map(toByteString);
  return (prefix) => plusargs.find((plusarg) => plusarg.startsWith(prefix))?.slice(prefix.length);
}

function assign(target: Argument, frame: number, letter: string, text: string): boolean {
  if (letter === "s" || text === "") {
    target.setText(frame, text);
    return true;
  }
  if (!"efg".includes(letter)) return assignInteger(target, frame, letter.replace("x", "h"), text);
  const real = parseReal(text);
  if (real !== undefined) target.setNumber(frame, real);
  return real !== undefined;
}
