// $fscanf and $sscanf (17.2.4.3).
import { Logic } from "../../../../verilog-parser/index.js";
import { type Argument, assignInteger, misreadPrefix, parseReal } from "../call/argument.js";
import type { Call, TaskTable } from "../call/call.js";
import { scaleByTen } from "../display/time.js";
import type { OpenFile } from "../resources/open-file.js";
import type { TaskState } from "../resources/state.js";
import { type ByteSource, EOF } from "../resources/text-input.js";
import { Scanner } from "./scanner.js";
import { reading } from "./tasks.js";

export const SCAN_FUNCTIONS: TaskTable = {
  $fscanf(call, state) {
    const scan = new Scan(call, state);
    return reading(call, state, 0, EOF, (file, frame) => scan.run(file, frame));
  },
  $sscanf(call, state) {
    const scan = new Scan(call, state);
    const [input, format] = call.args;
    return call.returning((frame) => {
      if (!input.isKnown(frame) || !format.isKnown(frame)) return EOF;
      const text = input.text(frame);
      // As in Icarus, only an empty string is the end of input: a blank one merely fails to match.
      const count = scan.run(textSource(text), frame);
      return text === "" ? count : Math.max(count, 0);
    });
  },
};

function textSource(text: string): ByteSource {
  let at = 0;
  return { read: () => (at < text.length ? text.charCodeAt(at++) : EOF), unread: () => void at-- };
}

const RADIXES = { b: 2, o: 8, d: 10, h: 16 };

/** `%*8h` */
interface Field {
  readonly letter: string;
  readonly suppressed: boolean;
  readonly skipsSpace: boolean;
  readonly width: number | undefined;
}

/** A field, or one character of the format. A space stands for any white space. */
type Directive = Field | string;

function parseScanFormat(format: string): Directive[] {
  return Array.from(format.matchAll(/%(\*?)(\d*)(.?)|./gs), ([text, star, width, letter]) => {
    if (letter === undefined || letter === "%") return text[0].replace(/[\t-\r]/, " ");
    const suppressed = star !== "";
    const skipsSpace = !/[cmuz]/i.test(letter);
    return {
      letter: letter.toLowerCase(),
      suppressed,
      skipsSpace,
      width: Number(width) || undefined,
    };
  });
}

class Scan {
  private format = "";
  private directives: Directive[] = [];
  /** %u and %z read binary data, and so does %c alone, unless the file is being read as text. */
  private reads: "text" | "bytes" | "either" = "text";

  constructor(
    private readonly call: Call,
    private readonly state: TaskState,
  ) {}

  /** Returns the number of variables assigned, or `EOF` if the input ends before the first. */
  run(source: ByteSource | OpenFile, frame: number): number {
    const { args } = this.call;
    if (!args[1].isKnown(frame)) return EOF;
    const directives = this.directivesOf(args[1].text(frame));
    const scanner = new Scanner("asText" in source ? this.viewOf(source) : source);
    let assigned = 0;
    for (const directive of directives) {
      if (directive === " ") {
        scanner.skipSpace();
        continue;
      }
      const isField = typeof directive !== "string";
      if (isField && directive.skipsSpace) scanner.skipSpace();
      if (!(isField && directive.letter === "m") && scanner.atEnd) return assigned || EOF;
      if (!isField) {
        if (scanner.match(directive.charCodeAt(0))) continue;
        break;
      }
      const target = directive.suppressed ? undefined : args[2 + assigned];
      if (!directive.suppressed && !target) {
        this.call.fail(`%${directive.letter} has no variable to read into`);
        break;
      }
      if (!this.convert(scanner, directive, target, frame)) break;
      if (target) assigned++;
    }
    return assigned;
  }

  private directivesOf(format: string): Directive[] {
    if (format === this.format) return this.directives;
    [this.format, this.directives] = [format, parseScanFormat(format)];
    const letters = this.directives
      .map((each) => (typeof each === "string" ? "" : each.letter))
      .join("");
    this.reads = /[uz]/.test(letters) ? "bytes" : /^c+$/.test(letters) ? "either" : "text";
    return this.directives;
  }

  private viewOf(file: OpenFile): ByteSource {
    return this.reads === "text" || (this.reads === "either" && file.isText)
      ? file.asText().begin()
      : file;
  }

  /** Reads one field into `target`, and returns whether the input matched. */
  private convert(
    scanner: Scanner,
    { letter, width }: Field,
    target: Argument | undefined,
    frame: number,
  ): boolean {
    switch (letter) {
      case "b":
      case "o":
      case "d":
      case "h":
      case "x": {
        const base = letter === "x" ? "h" : letter;
        const found = scanner.integer(RADIXES[base], width ?? Infinity);
        if (typeof found === "string") {
          const misread = base === "h" && target && misreadPrefix(target, found);
          if (misread) this.call.warn("bad-format", misread);
          return found !== "" && (!target || assignInteger(target, frame, base, found));
        }
        target?.setNumber(frame, found);
        return true;
      }
      case "e":
      case "f":
      case "g":
      case "t": {
        const real = parseReal(scanner.real(width ?? Infinity));
        if (real !== undefined) target?.setNumber(frame, letter === "t" ? this.toTime(real) : real);
        return real !== undefined;
      }
      case "c":
      case "s": {
        const text = letter === "c" ? scanner.bytes(1) : scanner.word(width ?? Infinity);
        target?.setText(frame, text);
        return true;
      }
      case "m":
        target?.setText(frame, this.call.scopePath);
        return true;
      case "u":
      case "z":
      case "v": {
        const bits =
          letter === "v"
            ? strengthValue(scanner.word(3))
            : this.readRaw(scanner, width ?? target?.width ?? 32, letter === "z");
        if (bits) target?.setLogic(frame, bits);
        return bits !== undefined;
      }
      default:
        this.call.fail(`%${letter} is not a format specification`);
        return false;
    }
  }

  /** Rounds a time as $timeformat would print it, and scales it to the calling module's unit. */
  private toTime(real: number): number {
    const { unit, precision } = this.state.timeFormat;
    const steps = Math.sign(real) * Math.round(scaleByTen(Math.abs(real), precision));
    return scaleByTen(steps, unit - precision - this.call.timeUnit);
  }

  /** Reads what %u or %z wrote for a vector of `width` bits. */
  private readRaw(scanner: Scanner, width: number, fourState: boolean): Logic | undefined {
    const step = fourState ? 8 : 4;
    const size = Math.ceil(width / 32) * step;
    const bytes = Buffer.from(scanner.bytes(size), "latin1");
    if (bytes.length < size) {
      this.call.warn(
        "short-read",
        `the input ends after ${bytes.length} of the ${size} bytes of a value`,
      );
      return undefined;
    }
    const word = (at: number): bigint => BigInt(bytes.readUInt32LE(at));
    const limbs: Logic[] = [];
    for (let at = size - step; at >= 0; at -= step) {
      limbs.push(new Logic(32, word(at), fourState ? word(at + 4) : 0n));
    }
    return Logic.concat(limbs).resize(width);
  }
}

/** The four-state value of the three characters that %v prints. */
function strengthValue(text: string): Logic | undefined {
  const value = /^(?:Su|St|Pu|La|We|Me|Sm|Hi|[0-7]{2})([01XZLH])$/.exec(text)?.[1];
  return value ? Logic.fromDigits("b", value.toLowerCase().replace(/[lh]/, "x")) : undefined;
}
