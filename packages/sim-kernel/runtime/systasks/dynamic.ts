// Strings and containers in a running design: connects the operations on them to the frames of system
// calls. It is loaded only for a design that has them, or that prints a value by its type.
import { fromByteString } from "../../../support/decode.js";
import {
  bitsToReal,
  type DataType,
  type DynamicLibrary,
  type HeapImage,
  loadDynamicLibrary,
  Logic,
  type ObjectHeap,
  type OperationName,
  realToBits,
  realToInteger,
  type Word,
} from "../../../verilog-parser/index.js";
import type { ValueArgument } from "../../image/info.js";
import type { SystemCallHandler } from "../interfaces/machine.js";
import type { Memory } from "../state/memory.js";
import { Argument } from "./call/argument.js";
import type { Call, DynamicValues } from "./call/call.js";
import type { TaskState } from "./resources/state.js";

/** `roots` gives all the places outside the heap in which a handle could be. */
export type StartDynamic = (
  image: HeapImage | undefined,
  memory: Memory,
  roots: () => Int32Array[],
) => DynamicValues;

export async function loadDynamic(): Promise<StartDynamic> {
  const library = await loadDynamicLibrary();
  return (image, memory, roots) =>
    new Values(library, new library.ObjectHeap(image), memory, roots);
}

class Values implements DynamicValues {
  constructor(
    readonly library: DynamicLibrary,
    readonly heap: ObjectHeap,
    private readonly memory: Memory,
    private readonly roots: () => Int32Array[],
  ) {}

  argument(info: ValueArgument, call: Call): Argument {
    return info.dataType?.kind === "string"
      ? new StringArgument(this.memory, info, this, call)
      : new Argument(this.memory, info);
  }

  collecting(handler: SystemCallHandler): SystemCallHandler {
    const { heap } = this;
    return (frame) => {
      if (heap.isDueForCollection) heap.collect(this.roots());
      handler(frame);
    };
  }

  reader(argument: Argument): (frame: number) => Word {
    const { memory } = this;
    const { width, real, offset, constant } = argument.info;
    if (constant) {
      const word = this.library.toWord(new Logic(width, constant.value, constant.unknown));
      return () => word;
    }
    if (real) return (frame) => realToBits(memory.reals[(frame + offset) >>> 3]);
    if (width > 32) return (frame) => memory.read(frame + offset, width);
    return (frame) => {
      const at = (frame + offset) >>> 2;
      return memory.words[at + 1] === 0
        ? memory.words[at] >>> 0
        : memory.read(frame + offset, width);
    };
  }

  writer(argument: Argument): (frame: number, word: Word) => void {
    const { memory } = this;
    const { real, offset, writtenOffset } = argument.info;
    return (frame, word) => {
      const at = (frame + offset) >>> 2;
      if (typeof word === "number") {
        memory.words[at] = word;
        memory.words[at + 1] = 0;
      } else if (real) memory.reals[at >>> 1] = bitsToReal(word);
      else memory.write(frame + offset, word);
      if (writtenOffset !== undefined) memory.words[(frame + writtenOffset) >>> 2] = 1;
    };
  }

  operation(call: Call, { urandom }: TaskState): SystemCallHandler {
    const { name, dynamic, result } = call.site;
    const run = this.library.OPERATIONS[name.slice(2) as OperationName]({
      ...dynamic,
      heap: this.heap,
      types: call.args.map(({ info }) => info.dataType as DataType),
      warn: (warning, message) => call.warn(warning, fromByteString(message)),
      fail: (message) => call.fail(message),
      random: (limit) => urandom.uniform(0, limit - 1),
    });
    const readers = call.args.map((each) => this.reader(each));
    const args = readers.map((): Word => 0);
    // An operation has at most one output, and that comes last.
    const last = args.length - 1;
    const setOutput =
      call.args[last]?.info.writtenOffset === undefined ? undefined : this.writer(call.args[last]);
    const setResult = result && this.writer(call.result);
    return (frame) => {
      for (let at = 0; at <= last; at++) args[at] = readers[at](frame);
      const before = args[last];
      const word = run(args);
      if (setOutput && args[last] !== before) setOutput(frame, args[last]);
      setResult?.(frame, word);
    };
  }
}

/** To the system tasks that read and write text in vectors, a string is one that is always long enough. */
class StringArgument extends Argument {
  private readonly handle: (frame: number) => Word;
  private readonly setHandle: (frame: number, word: Word) => void;

  constructor(
    memory: Memory,
    info: ValueArgument,
    private readonly values: Values,
    private readonly call: Call,
  ) {
    super(memory, info);
    this.handle = values.reader(this);
    this.setHandle = values.writer(this);
  }

  override get capacity(): number {
    return Infinity;
  }

  override text(frame: number): string {
    return this.values.heap.text(this.handle(frame));
  }

  override logic(frame: number): Logic {
    return this.values.library.bitsOfText(this.text(frame) || "\0");
  }

  override setText(frame: number, text: string): void {
    const { heap, library } = this.values;
    const fits = text.length <= library.MOST_ELEMENTS;
    if (!fits)
      this.call.fail(
        `a size of ${text.length} is more than tsim's limit of ${library.MOST_ELEMENTS}`,
      );
    this.setHandle(frame, fits ? heap.intern(text.replaceAll("\0", "")) : 0);
  }

  override setLogic(frame: number, bits: Logic): void {
    this.setText(frame, this.values.library.textOfBits(bits));
  }

  override setNumber(frame: number, value: number): void {
    this.setLogic(frame, realToInteger(value, 64));
  }
}
