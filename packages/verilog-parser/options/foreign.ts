// The options of Icarus, VCS, Xcelium, Questa and Verilator, and what each means to tsim.
//
// In a spelling, a final `=` stands for a value, which is the next word or follows an `=`. A final
// `*` stands for any text, which is the value. A final `?` stands for a value that only some tools
// give the option. The first spelling that matches counts.
import type { FlagName } from "./flags.js";

/** Besides tsim's own flags, an option may turn off what `--specify` turns on. */
export type Action = FlagName | "no-specify" | "no-timing-checks";

export type Meaning =
  /** `values` turns the option's value into those of the action. */
  | { readonly kind: "obey"; readonly action: Action; readonly values: (value: string) => string[] }
  /** What it means depends on its value. */
  | { readonly kind: "choose"; readonly by: (value: string) => Meaning }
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
const zeroOr = (otherwise: Meaning): Meaning => ({
  kind: "choose",
  by: (value) => (value === "0" ? obey("--zero-init") : otherwise),
});
const START_VALUES = "variables start as X, or as 0 with --zero-init";
const list = (value: string): string[] => value.split(/[+,]/).filter(Boolean);

/** Questa writes a name as `/top/NAME`, and Verilator takes a number as `0x1f`. */
function parameter(setting: string): string[] {
  return [setting.replace(/^\/?(\w+)\//, "$1.").replace(/^([^=]*=)0x(?=[\da-f]+$)/i, "$1'h")];
}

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
  ["+parameter+* -pvalue+* -G* -defparam= +ncdefparam+* +xmdefparam+*", obey("-P", parameter)],
  [
    "-timescale= -vtimescale= +timescale+* +nctimescale+* +xmtimescale+*",
    obey("--timescale", (scale) => [scale.replace(/["']/g, "")]),
  ],
  ["+mindelays -mindelays", obey("--delays", () => ["min"])],
  ["+typdelays -typdelays", obey("--delays", () => ["typ"])],
  ["+maxdelays -maxdelays", obey("--delays", () => ["max"])],
  ["-T= -T*", obey("--delays")],
  ["-gspecify", obey("--specify")],
  ["+nospecify -nospecify -gno-specify", obey("no-specify")],
  ["+notimingcheck +notimingchecks -notimingcheck -notimingchecks", obey("no-timing-checks")],
  [
    `+vcs+initreg+0 +vcs+initmem+0 +initreg+0 +initmem+0 +initreg=0 +initmem=0 +xminitialize+0
     +ncinitialize+0 +verilator+rand+reset+0`,
    obey("--zero-init"),
  ],
  ["-x-initial=", zeroOr(skip("it is about how another tool builds or starts a simulation"))],
  ["-xminitialize= -ncinitialize=", zeroOr(refuse(START_VALUES))],
  ["+no_tchk_msg -no_tchk_msg", obey("-W", () => ["no-timing-violation"])],

  [
    `-sv -sverilog +sv -sysv -sv05compat -sv09compat -sv12compat -sv17compat -g2005-sv -g2009 -g2012
     -g2017 -g2023`,
    obey("--sv"),
  ],
  [
    "-language= -default-language=",
    obey("--sv", (name) => (name.startsWith("1800") ? [name] : [])),
  ],

  [
    `+v2k -v2k -v2005 -v95 -v1995 -v2001 -v93 -v200x -vlog95compat -vlog01compat
     -svinputport=* -compat -relax -g1995 -g2001*
     -g2005* -gxtypes -gno-xtypes -gicarus-misc -gno-icarus-misc -gio-range-error
     -gno-io-range-error -gassertions -gno-assertions -gsupported-assertions -assert?
     +1364-* +1800-* +systemverilogext+* +verilog1995ext+* +verilog2001ext+*
     -vlog_ext= -sysv_ext= -vlogext= -bbox-sys -bbox-unsup -disable_sem2009`,
    skip("the ending of a file's name, or --sv, chooses its language"),
  ],
  [
    `-grelative-include -gno-relative-include -relative-includes -gstd-include -gno-std-include -mfcu
     -mfcu=* +librescan +liborder +libverbose -libverbose -timing`,
    skip("tsim has one way to read a design"),
  ],
  [
    `+acc +acc=* +acc+* +access+* +ncaccess+* +xmaccess+* -access= -debug_opts= -debugi= -debug
     -debug_* -debugdb +vpi +memcbk +cli +cli+* -line -linedebug -classlinedebug -lwdgen -voptargs=+acc*
     -voptargs="+acc* -kdb -kdb=* -lca -public-depth= -public -public-* -vpi -gui -gui=* -ucli`,
    skip("every signal can always be read, forced and dumped"),
  ],
  [
    `-trace-depth= -trace-max-array= -trace-max-width= -trace-threads= -trace -trace-* -no-trace-*
     -fsdb +fsdb+* +vcs+vcdpluson +vcs+fsdbon +vcs+dumpvars*`,
    skip("--vcd writes waves"),
  ],
  [
    `-cm= -cm_dir= -cm_name= -cm_hier= -cm_line= -cm_cond= -cm_tgl= -cm_log= -cm_noconst +cover
     +cover=* +fcover -cover= -coveropt= -coverage? -coverage-max-width= -coverage-* -covoverwrite
     -covtest= -covworkdir= -covscope= -covdut= -covfile= -cov_cgsample`,
    skip("--code-coverage measures coverage"),
  ],
  [
    `+lint=* +warn=* +error+* -error= -nowarn= +nowarn* +ncnowarn+* +xmnowarn+* -suppress= -warning=
     -note= -lint -lint=* -lint-only -pedanticerror* -permissive -Wall -Wpedantic -Wno-fatal -Werror-*
     -unused-regexp= -waiver-output= -report-unoptflat -error-limit= -errormax= -neverwarn -quiet
     -quiet-* -q -notice -diag= -messages -nocopyright -nologo -nc -status -stats -stats=* -stats-vars
     -source -verbose +sdfverbose -V -l= -log= -logfile= -nolog -append_log -nostdout -nohistory -nokey`,
    skip("it is about another tool's messages"),
  ],
  [
    `-full64 -64bit -64 -32 +nc64bit -o= -R -Mupdate -Mdir= -MMD -MP -j? -j* -O0 -O1 -O2 -O3 -O4 -O5 -Os
     +rad +vc +vc+* +plusarg_save -work= -L= -Lf= -incr -vopt -novopt -makelib= -endlib -reflib= -cdslib=
     -hdlvar= -xmlibdirname= -nclibdirname= -xmlibdirpath= -nclibdirpath= -snapshot= -clean -update
     -compile -elaborate -licqueue +licq* +vcs+lic+* +vcs+flush+* -cc -sc -exe -main -build -binary
     -build-jobs= -verilate-jobs= -make= -threads= -threads-dpi= -prefix= -mod-prefix= -autoflush -CC=
     -CFLAGS= -LDFLAGS= -MAKEFLAGS= -cpp= -compiler= -output-split= -output-split-cfuncs=
     -output-split-ctrace= -unroll-count= -unroll-stmts= -inline-mult= -converge-limit= -max-num-width=
     -fno-* -flatten -hierarchical -savable -prof-* -pins-bv= -pins-* -no-decoration -skip-identical
     -no-skip-identical -structs-packed -clk= -no-clk= -x-assign= -batch -run -exit
     -no_save +width-cap+* +vhdl-work+* +integer-width+32`,
    skip("it is about how another tool builds or starts a simulation"),
  ],
  ["+ntb_random_seed* +verilator+seed+*", skip("--seed seeds tsim")],

  ["-seed= -svseed= -sv_seed=", refuse("give --seed on the command line")],
  [
    `-override_timescale? -override_timescale=* -override_precision -timescale-override=
     +ncoverride_timescale +xmoverride_timescale`,
    refuse("--timescale is only for modules that have none"),
  ],
  [
    `+delay_mode_zero +delay_mode_unit +delay_mode_path +delay_mode_distributed -delay_mode= -no-timing
     +ncdelay_mode_* +xmdelay_mode_* +ncseq_udp_delay+* -seq_udp_delay= +transport_path_delays
     +transport_int_delays +pulse_e/* +pulse_r/* +no_notifier`,
    refuse("tsim runs delays as the sources have them"),
  ],
  [
    `+vcs+initreg+* +vcs+initmem+* +initreg=* +initmem=* +initreg+* +initmem+* +xminitialize+*
     +ncinitialize+* +verilator+rand+reset+* -x-initial-edge`,
    refuse(START_VALUES),
  ],
  ["+integer-width+*", refuse("an integer has 32 bits")],
  ["+vcs+finish+* +vcs+stop+*", refuse("--timeout limits a run")],
  ["-uvm -uvmhome= -ntb_opts=", refuse("tsim's testbenches are written with tsim/tb-api")],
  ["-input= -do= -i=", refuse("tsim runs no Tcl script")],
  [
    "-sv_lib= -loadvpi= -loadpli1= +loadvpi=* +loadpli1=* +ncloadpli1=* -pli= -load= -m=",
    refuse("tsim loads no PLI, VPI or DPI code"),
  ],
  ["+toupper-filename +tolower-filename", refuse("file names are used as they are written")],
];

export interface ForeignOption {
  readonly meaning: Meaning;
  /** Undefined if the value is the next word. */
  readonly value: string | undefined;
  /** Whether that next word may be missing. */
  readonly isOptional?: boolean;
}

export function findForeignOption(word: string): ForeignOption | undefined {
  // Verilator takes one dash or two, Questa's -g is its -G, and Xcelium takes capitals too.
  const dashed = word.replace(/^--/, "-").replace(/^-g(?=[\w/]+=)/, "-G");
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
      } else if (spelling.endsWith("?")) {
        if (word === stem) return { meaning, value: undefined, isOptional: true };
      } else if (word === spelling) return { meaning, value: "" };
    }
  }
  return undefined;
}
