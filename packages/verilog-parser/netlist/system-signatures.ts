// The system tasks and functions that tsim has: what each takes, and what each gives.
import type { ValueType } from "./expression.js";
import { INTEGER, REAL, TIME, vectorType } from "./types.js";

/** What may be written in one place of a call, and which `SystemArgument` it becomes. */
export type ArgumentKind =
  /** Any expression, or nothing: "value" or "empty". */
  | "item"
  /** A "value" that is not real; a real is rounded to 64 signed bits. */
  | "integer"
  /** The same, or "empty". */
  | "integer?"
  /** A "value" that is real; an integer is converted. */
  | "real"
  /** A "value" that holds characters or a bit pattern; a real is an error. */
  | "bits"
  /** An "output" of any type. */
  | "variable"
  /** An "output" that is not real. */
  | "register"
  /** A one-dimensional array that is not of reals: "signal". */
  | "memory"
  /** A "memory", or in SystemVerilog any array of vectors, which may be an "output". */
  | "array"
  /** A "memory" or a "register". */
  | "storage"
  | "scope"
  /** A "scope", a whole "signal", or the "value" of an array word or a select. */
  | "object"
  /** A "value" that is one bit of a net. */
  | "net";

export interface Signature {
  readonly required: readonly ArgumentKind[];
  readonly optional?: readonly ArgumentKind[];
  /** The kind of any number of further arguments. */
  readonly rest?: ArgumentKind;
  /** Absent for a task. */
  readonly result?: ValueType;
  /** Its result is the handle of a string, so that only SystemVerilog has it. */
  readonly givesString?: boolean;
  /** It reads its arguments after the call has returned, so none may be automatic. */
  readonly deferred?: boolean;
}

type Entry = readonly [names: string, signature: Signature];

const UNSIGNED = vectorType(32);

/** The task in each default radix. */
const radixes = (...names: string[]): string =>
  names.map((name) => `${name} ${name}b ${name}h ${name}o`).join(" ");

const PLA_TASKS = ["$async", "$sync"]
  .flatMap((timing) => ["$and", "$nand", "$or", "$nor"].map((logic) => timing + logic))
  .map((stem) => `${stem}$array ${stem}$plane`)
  .join(" ");

const DISPLAY: readonly Entry[] = [
  [radixes("$display", "$write"), { required: [], rest: "item" }],
  [radixes("$strobe", "$monitor"), { required: [], rest: "item", deferred: true }],
  [radixes("$fdisplay", "$fwrite"), { required: ["integer"], rest: "item" }],
  [radixes("$fstrobe", "$fmonitor"), { required: ["integer"], rest: "item", deferred: true }],
  [radixes("$swrite"), { required: ["register"], rest: "item" }],
  ["$sformat", { required: ["register", "bits"], rest: "item" }],
  [
    "$sformatf $psprintf",
    { required: ["bits"], rest: "item", result: UNSIGNED, givesString: true },
  ],
  ["$monitoron $monitoroff", { required: [] }],
  ["$info $warning $error $fatal", { required: [], rest: "item" }],
];

const FILES: readonly Entry[] = [
  ["$fopen", { required: ["bits"], optional: ["bits"], result: INTEGER }],
  ["$fopenr $fopenw $fopena", { required: ["bits"], result: INTEGER }],
  ["$fclose", { required: ["integer"] }],
  ["$fflush", { required: [], optional: ["integer"] }],
  ["$fgetc $ftell $rewind $feof", { required: ["integer"], result: INTEGER }],
  ["$ungetc $fputc", { required: ["integer", "integer"], result: INTEGER }],
  ["$fgets", { required: ["register", "integer"], result: INTEGER }],
  ["$fscanf", { required: ["integer", "bits"], rest: "variable", result: INTEGER }],
  ["$sscanf", { required: ["bits", "bits"], rest: "variable", result: INTEGER }],
  [
    "$fread",
    { required: ["storage", "integer"], optional: ["integer?", "integer?"], result: INTEGER },
  ],
  ["$fseek", { required: ["integer", "integer", "integer"], result: INTEGER }],
  ["$ferror", { required: ["integer", "register"], result: INTEGER }],
  [
    "$readmemb $readmemh $writememb $writememh",
    { required: ["bits", "array"], optional: ["integer?", "integer?"] },
  ],
];

const SIMULATION: readonly Entry[] = [
  ["$finish $stop", { required: [], optional: ["integer"] }],
  ["$finish_and_return", { required: ["integer"] }],
  ["$time", { required: [], result: TIME }],
  ["$stime", { required: [], result: UNSIGNED }],
  ["$realtime", { required: [], result: REAL }],
  ["$timeformat", { required: [], optional: ["integer", "integer", "bits", "integer"] }],
  ["$printtimescale", { required: [], rest: "object" }],
  ["$system", { required: [], optional: ["bits"], result: INTEGER }],
  ["$test$plusargs", { required: ["bits"], result: INTEGER }],
  ["$value$plusargs", { required: ["bits", "variable"], result: INTEGER }],
  [
    "$countdrivers",
    { required: ["net"], optional: Array(5).fill("register"), result: vectorType(1) },
  ],
];

const ASSERTIONS: readonly Entry[] = [
  [
    "$asserton $assertoff $assertkill $assertpasson $assertpassoff $assertfailon $assertfailoff $assertnonvacuouson $assertvacuousoff",
    { required: [], optional: ["integer"], rest: "scope" },
  ],
  ["$assertcontrol", { required: ["integer"], optional: Array(3).fill("integer?"), rest: "scope" }],
];

const WAVES: readonly Entry[] = [
  ["$dumpfile", { required: [], optional: ["bits"] }],
  ["$dumpvars", { required: [], optional: ["integer"], rest: "object" }],
  ["$dumpon $dumpoff $dumpall $dumpflush", { required: [] }],
  ["$dumplimit", { required: ["integer"] }],
];

const RANDOM: readonly Entry[] = [
  ["$random", { required: [], optional: ["register"], result: INTEGER }],
  ["$urandom", { required: [], optional: ["register"], result: UNSIGNED }],
  ["$urandom_range", { required: ["integer"], optional: ["integer"], result: UNSIGNED }],
  [
    "$dist_uniform $dist_normal $dist_erlang",
    { required: ["register", "integer", "integer"], result: INTEGER },
  ],
  [
    "$dist_exponential $dist_poisson $dist_chi_square $dist_t",
    { required: ["register", "integer"], result: INTEGER },
  ],
];

const MODELING: readonly Entry[] = [
  ["$q_initialize $q_add", { required: ["integer", "integer", "integer", "register"] }],
  ["$q_remove", { required: ["integer", "register", "register", "register"] }],
  ["$q_exam", { required: ["integer", "integer", "register", "register"] }],
  ["$q_full", { required: ["integer", "register"], result: INTEGER }],
  [PLA_TASKS, { required: ["memory", "bits", "register"], deferred: true }],
];

const MATH: readonly Entry[] = [
  ["$rtoi", { required: ["real"], result: INTEGER }],
  ["$itor", { required: ["integer"], result: REAL }],
  ["$realtobits", { required: ["real"], result: TIME }],
  ["$bitstoreal", { required: ["bits"], result: REAL }],
  ["$shortrealtobits", { required: ["real"], result: UNSIGNED }],
  ["$bitstoshortreal", { required: ["bits"], result: REAL }],
  ["$countones $countz", { required: ["bits"], result: INTEGER }],
  ["$clog2", { required: ["integer"], result: INTEGER }],
  ["$ln $log10 $exp $sqrt $floor $ceil", { required: ["real"], result: REAL }],
  ["$sin $cos $tan $asin $acos $atan", { required: ["real"], result: REAL }],
  ["$sinh $cosh $tanh $asinh $acosh $atanh", { required: ["real"], result: REAL }],
  ["$pow $atan2 $hypot", { required: ["real", "real"], result: REAL }],
];

/** By name. Those that elaboration works out itself, such as $bits, are not here. */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map(
  [DISPLAY, FILES, SIMULATION, ASSERTIONS, WAVES, RANDOM, MODELING, MATH]
    .flat()
    .flatMap(([names, signature]) => names.split(" ").map((name) => [name, signature] as const)),
);
