// System tasks that other tools have and tsim has not, each with what to tell the user.

export const REFUSED: readonly { readonly names: RegExp; readonly reason: string }[] = [
  { names: /^\$sdf_annotate$/, reason: "tsim does not read SDF files" },
  { names: /^\$dumpports/, reason: "tsim writes four-state VCD only; use $dumpvars" },
  {
    names: /^\$(fsdb|vcdplus|shm_|record(vars|file|on|off|setup)$|wlf)/,
    reason: "it belongs to another simulator; use $dumpfile and $dumpvars, or --vcd",
  },
  { names: /^\$[sp]s?(formatf|printf)$/, reason: "it is SystemVerilog; use $sformat" },
  {
    names: /^\$(cast|past|rose|fell|stable|changed|sampled|exit|system|root|unit)$/,
    reason: "it is SystemVerilog",
  },
  {
    names:
      /^\$(save|incsave|restart|reset(_count|_value)?|input|(no)?key|(no)?log|list|scope|showscopes|showvars|scale|getpattern|sreadmem[bh])$/,
    reason: "it is one of the optional tasks in annex C of IEEE 1364-2005",
  },
];
