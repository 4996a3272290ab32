// The reserved words of each version of Verilog (IEEE 1364-2005 19.11). Those of configurations are
// left out: tsim has no configurations, and old designs use `cell` and `design` as names.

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

const VERSIONS = new Map([
  ["1364-1995", OF_1995],
  ["1364-2001", OF_2001],
  ["1364-2001-noconfig", OF_2001],
  ["1364-2005", `${OF_2001} uwire`],
]);

/** Maps each keyword to itself: V8 compares the one shared copy of a string by its address. */
export type Keywords = ReadonlyMap<string, string>;

/** Undefined if `begin_keywords knows no such version. */
export function keywordsOf(version: string): Keywords | undefined {
  const words = VERSIONS.get(version)?.split(/\s+/);
  return words && new Map(words.map((word) => [word, word]));
}

export const KEYWORDS = keywordsOf("1364-2005")!;
