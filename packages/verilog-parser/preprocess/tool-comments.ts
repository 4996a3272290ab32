// Tells a comment that speaks to a tool, such as `// synthesis translate_off`, from prose.

const TOOLS = `synopsys synthesis rtl_synthesis synplify cadence ambit exemplar altera xilinx pragma
  verilator verilint verilog_lint verilog_format spyglass leda vcs coverage psl 0in`;
/** Besides these, any word with an underscore or a value counts as a command. */
const COMMANDS = `on off attribute keep preserve noprune enum template translate synthesis coverage
  protect public inline sformat tag waive disable enable assert assume cover property default`;

const oneOf = (words: string): string => `(?:${words.split(/\s+/).join("|")})\\b`;

/** A tool's name alone is not enough: "Synopsys is too slow here" is prose, and must be stripped. */
const TOOL_COMMENT = new RegExp(
  `^/[/*][\\s$]*(?:translate_o(?:n|ff)\\b|${oneOf(TOOLS)}[\\s:]+(?:${oneOf(COMMANDS)}|\\w+(?:_|\\s*=)))`,
  "i",
);

export function isToolComment(comment: string): boolean {
  return TOOL_COMMENT.test(comment);
}
