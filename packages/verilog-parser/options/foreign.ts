// The options of Icarus, VCS, Xcelium, Questa and Verilator, and what each means to tsim.
//
// In a spelling, a final `=` stands for a value, which is the next word or follows an `=`. A final
// `*` stands for any text, which is the value. The first spelling that matches counts.
import type { FlagName } from "./flags.js";

/** Besides tsim's own flags, an option may turn off what `--specify` turns on. */
export type Action = FlagName | "no-specify" | "no-timing-checks";

export type Meaning =
  /** `values` turns the option's value into those of the action. */
  | { readonly kind: "obey"; readonly action: Action; readonly values: (value: string) => string[] }
  /** It changes no result. */
  | { readonly kind: "skip"; readonly reason: string }
  /** It would change results. */
  | { readonly kind: "refuse"; readonly reason: string };

const obey = (action: Action, values = (value: string): string[] => [value]): Meaning => ({
  kind: "obey",
  action,
  values,
});
const skip = (reason: string): Meaning => ({ kind: "skip", reason });
const refuse = (reason: string): Meaning => ({ kind: "refuse", reason });
const list = (value: string): string[] => value.split(/[+,]/).filter(Boolean);

const OPTIONS: readonly (readonly [spellings: string, Meaning])[] = [
  // A top may be written as `library.module:view`.
  [
    "-top= -top-module= -s= +nctop+* +xmtop+*",
    obey("--top", (tops) => list(tops).map((top) => top.replace(/^\w+\.|:\w+$/g, ""))),
  ],
  ["-incdir=", obey("-I")],
  ["-define= +ncdefine+* +xmdefine+*", obey("-D")],
  ["+libdir+* +libdir-nocase+*", obey("-y", (folders) => folders.split("+").filter(Boolean))],
  ["-libext= -Y=", obey("+libext+", list)],
  ["-file=", obey("-f")],
  ["-G/* -g/*", obey("-P", (setting) => [setting.replace(/^(\w+)\//, "$1.")])],
  ["+parameter+* -pvalue+* -G* -defparam= +ncdefparam+* +xmdefparam+*", obey("-P")],
  [
    "-timescale= +timescale+* +nctimescale+* +xmtimescale+*",
    obey("--timescale", (scale) => [scale.replace(/["']/g, "")]),
  ],
  ["+mindelays -mindelays", obey("--delays", () => ["min"])],
  ["+typdelays -typdelays", obey("--delays", () => ["typ"])],
  ["+maxdelays -maxdelays", obey("--delays", () => ["max"])],
  ["-T= -T*", obey("--delays")],
  ["-gspecify", obey("--specify")],
  ["+nospecify -nospecify -gno-specify", obey("no-specify")],
  ["+notimingcheck +notimingchecks -notimingcheck -notimingchecks", obey("no-timing-checks")],
  ["+no_tchk_msg -no_tchk_msg", obey("-W", () => ["no-timing-violation"])],

  [
    `+v2k -v2k -v2005 -v95 -v1995 -v2001 -vlog95compat -vlog01compat -sv -sverilog +sv -sv05compat
     -sv09compat -sv12compat -sv17compat -g1995 -g2001* -g2005* -g2009 -g2012 -gxtypes -gno-xtypes
     -gio-range-error -gno-io-range-error -gassertions -gno-assertions -gsupported-assertions
     -language= -default-language= +1364-* +1800-* +systemverilogext+* +verilog1995ext+*
     +verilog2001ext+* -vlog_ext= -sysv_ext= -vlogext= -bbox-sys -bbox-unsup`,
    skip("tsim reads every source in one dialect, and names what it does not support"),
  ],
  [
    `-grelative-include -relative-includes -gstd-include -gno-std-include -mfcu -mfcu=* +librescan
     +liborder +libverbose -libverbose -timing`,
    skip("tsim has one way to read a design"),
  ],
  [
    `+acc +acc=* +acc+* +access+* +ncaccess+* +xmaccess+* -access= -debug -debug_* +vpi +memcbk +cli
     +cli+* -linedebug -voptargs=+acc* -voptargs="+acc* -kdb -kdb=* -lca -public -public-flat-rw
     -vpi -gui`,
    skip("every signal can always be read, forced and dumped"),
  ],
  [
    "-trace -trace-fst -trace-vcd -trace-structs -trace-params -trace-underscore -trace-depth= -trace-max-array= -trace-max-width= -trace-threads= +vcs+vcdpluson +vcs+fsdbon +vcs+dumpvars*",
    skip("--vcd writes waves"),
  ],
  [
    "-cm= -cm_dir= -cm_name= -cm_hier= +cover +cover=* +fcover -cover= -coverage -coverage-* -covoverwrite -covtest= -covworkdir=",
    skip("--code-coverage measures coverage"),
  ],
  [
    `+lint=* +warn=* +error+* -nowarn= +nowarn* -suppress= -warning= -lint -lint=* -lint-only -pedanticerrors
     -permissive -Wall -Wpedantic -Wno-fatal -error-limit= -errormax= -neverwarn -quiet -q -notice
     -messages -nocopyright -nologo -nc -status -stats -source -verbose -V -l= -log= -logfile= -nolog
     -append_log -nostdout`,
    skip("it is about another tool's messages"),
  ],
  [
    `-full64 -64bit -64 -32 -o= -R -Mupdate -Mdir= -j= -j* -O0 -O1 -O2 -O3 -O4 -O5 +rad -work= -L= -incr
     -vopt -novopt -makelib= -endlib -xmlibdirname= -nclibdirname= -clean -licqueue +licq* +vcs+lic+*
     +vcs+flush+* -cc -sc -exe -main -build -binary -build-jobs= -threads= -prefix= -assert -autoflush
     -CFLAGS= -LDFLAGS= -MAKEFLAGS= -output-split= -output-split-cfuncs= -unroll-count= -unroll-stmts=
     -x-assign= -x-initial= -compiler= -batch -run -exit +width-cap+* +vhdl-work+*`,
    skip("it is about how another tool builds or starts a simulation"),
  ],
  ["+ntb_random_seed* +verilator+seed+*", skip("--seed seeds tsim")],

  ["-seed= -svseed= -sv_seed=", refuse("give --seed on the command line")],
  [
    "-override_timescale* -timescale-override= +ncoverride_timescale",
    refuse("--timescale is only for modules that have none"),
  ],
  [
    `+delay_mode_zero +delay_mode_unit +delay_mode_path +delay_mode_distributed -delay_mode= -no-timing
     +transport_path_delays +transport_int_delays +pulse_e/* +pulse_r/* +no_notifier`,
    refuse("tsim runs delays as the sources have them"),
  ],
  ["+vcs+initreg+* +vcs+initmem+* -xminitialize= -ncinitialize=", refuse("variables start as X")],
  ["+vcs+finish+* +vcs+stop+*", refuse("--timeout limits a run")],
  ["-uvm -uvmhome= -ntb_opts=", refuse("tsim's testbenches are written with tsim/tb-api")],
  ["-sv_lib= -loadvpi= -loadpli1= -pli= -load= -m=", refuse("tsim loads no PLI, VPI or DPI code")],
  ["+toupper-filename +tolower-filename", refuse("file names are used as they are written")],
];

export interface ForeignOption {
  readonly meaning: Meaning;
  /** Undefined if the value is the next word. */
  readonly value: string | undefined;
}

export function findForeignOption(word: string): ForeignOption | undefined {
  // Verilator takes one dash or two, and Xcelium takes capitals too.
  const dashed = word.replace(/^--/, "-");
  return (
    match(dashed) ?? (/^-[A-Z_\d]{2,}$/.test(dashed) ? match(dashed.toLowerCase()) : undefined)
  );
}

function match(word: string): ForeignOption | undefined {
  for (const [spellings, meaning] of OPTIONS) {
    for (const spelling of spellings.split(/\s+/)) {
      const stem = spelling.slice(0, -1);
      if (spelling.endsWith("*")) {
        // `-TOP` and `-GUI` are words of their own, and no `-T` or `-G` with a value.
        const isWord = stem.length === 2 && /^-[A-Z_]+$/.test(word);
        if (word.startsWith(stem) && !isWord) return { meaning, value: word.slice(stem.length) };
      } else if (spelling.endsWith("=")) {
        if (word === stem) return { meaning, value: undefined };
        if (word.startsWith(spelling)) return { meaning, value: word.slice(spelling.length) };
      } else if (word === spelling) return { meaning, value: "" };
    }
  }
  return undefined;
}
