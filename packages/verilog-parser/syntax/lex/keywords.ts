// The reserved words of each version of Verilog (IEEE 1800-2017 22.14). Most of those of
// configurations are left out: tsim has no configurations, and old designs use `cell`
// and `design` as names.

const OF_1995 = `always and assign begin buf bufif0 bufif1 case casex casez cmos deassign default
  defparam disable edge else end endcase endfunction endmodule endprimitive endspecify endtable
  endtask event for force forever fork function highz0 highz1 if ifnone initial inout input integer
  join large macromodule medium module nand negedge nmos nor not notif0 notif1 or output parameter
  pmos posedge primitive pull0 pull1 pulldown pullup rcmos real realtime reg release repeat rnmos
  rpmos rtran rtranif0 rtranif1 scalared small specify specparam strong0 strong1 supply0 supply1
  table task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg vectored wait wand weak0
  weak1 while wire wor xnor xor`;

const OF_2001 = `${OF_1995} automatic endgenerate generate genvar localparam noshowcancelled
  pulsestyle_ondetect pulsestyle_onevent showcancelled signed unsigned`;

const OF_2005 = `${OF_2001} uwire`;

const SV_2005 = `${OF_2005} alias always_comb always_ff always_latch assert assume before bind bins
  binsof bit break byte chandle class clocking config const constraint context continue cover
  covergroup coverpoint cross dist do endclass endclocking endconfig endgroup endinterface
  endpackage endprogram endproperty endsequence enum expect export extends extern final first_match
  foreach forkjoin iff ignore_bins illegal_bins import inside int interface intersect join_any
  join_none local logic longint matches modport new null package packed priority program property
  protected pure rand randc randcase randsequence ref return sequence shortint shortreal solve
  static string struct super tagged this throughout timeprecision timeunit type typedef union
  unique var virtual void wait_order wildcard with within`;

const SV_2009 = `${SV_2005} accept_on checker endchecker eventually global implies let nexttime
  reject_on restrict s_always s_eventually s_nexttime s_until s_until_with strong sync_accept_on
  sync_reject_on unique0 until until_with untyped weak`;

const SV_2012 = `${SV_2009} implements interconnect nettype soft`;

const VERSIONS = new Map([
  ["1364-1995", OF_1995],
  ["1364-2001", OF_2001],
  ["1364-2001-noconfig", OF_2001],
  ["1364-2005", OF_2005],
  ["1800-2005", SV_2005],
  ["1800-2009", SV_2009],
  ["1800-2012", SV_2012],
  ["1800-2017", SV_2012],
  ["1800-2023", SV_2012],
]);

/** Maps each keyword to itself: V8 compares the one shared copy of a string by its address. */
export type Keywords = ReadonlyMap<string, string>;

/** Undefined if `begin_keywords knows no such version. */
export function keywordsOf(version: string): Keywords | undefined {
  const words = VERSIONS.get(version)?.split(/\s+/);
  return words && new Map(words.map((word) => [word, word]));
}

export const KEYWORDS = keywordsOf("1364-2005")!;
export const SV_KEYWORDS = keywordsOf("1800-2017")!;
