import { expect } from "chai";
import { runBench } from "../../../support/bench.js";

describe("plusargs", () => {
  it("are found by their start, and read in every format", async () => {
    const plusargs = ["n=-12", "n=5", "h=1x_f", "r=2.5e1", "s=a b", "verbose"];
    const { lines } = await runBench(
      `integer n, kept = 7, found; reg [11:0] h; real r; reg [63:0] s;
       initial begin
         found = $value$plusargs("n=%d", n) + $value$plusargs("h=%h", h)
           + $value$plusargs("r=%f", r) + $value$plusargs("s=%s", s) + $value$plusargs("k=%d", kept);
         $display("%0d: %0d %h %g %0s %0d", found, n, h, r, s, kept);
         $display("%0d %0d", $test$plusargs("verb"), $test$plusargs("verbosely"));
       end`,
      { plusargs },
    );
    expect(lines).to.deep.equal(["4: -12 1xf 25 a b 7", "1 0"]);
  });

  it("give X and a warning for a value that is no number", async () => {
    const source = `integer n; initial if ($value$plusargs("n=%d", n)) $display("%0d", n);`;
    const { lines, messages } = await runBench(source, { plusargs: ["n=ten"] });
    expect(lines).to.deep.equal(["x"]);
    expect(messages[0]).to.include("+n=ten");
  });
});

describe("the run's seed", () => {
  it("changes $urandom and leaves $random", async () => {
    const source = `initial begin $display($random); $display($urandom); end`;
    const one = await runBench(source, { seed: 1 });
    const two = await runBench(source, { seed: 2 });
    expect([one.lines[0], two.lines[0]]).to.deep.equal(["  303379748", "  303379748"]);
    expect(one.lines[1]).to.not.equal(two.lines[1]);
  });
});

describe("the PLA tasks", () => {
  it("evaluate once if synchronous, and at every change if not", async () => {
    const { lines } = await runBench(`
      reg [1:3] rows[1:2], in;
      reg [1:2] once, ever;
      initial begin
        rows[1] = 3'b110; rows[2] = 3'b011; in = 3'b110;
        $sync$and$array(rows, in, once);
        $async$nor$plane(rows, in, ever);
        $monitor("%b %b", once, ever);
        #1 in = 3'b001;
        #1 rows[2] = 3'b1??;
      end`);
    expect(lines).to.deep.equal(["10 00", "10 10", "10 11"]);
  });
});

describe("a file descriptor", () => {
  it("that is not open gives a warning and a failing result", async () => {
    const { lines, messages } = await runBench(`
      integer fd;
      initial begin
        $fdisplay(fd, "lost");
        fd = $fopen("no/such", "r");
        $display("%0d %0d", fd, $fgetc(fd));
      end`);
    expect(lines).to.deep.equal(["0 -1"]);
    expect(messages).to.deep.equal([
      "warning: $fdisplay: an unknown descriptor is not open for writing",
      "warning: $fgetc: descriptor 32'h00000000 is not that of an open file",
    ]);
  });

  it("that is not open is noticed when $fstrobe is called, and by $ferror", async () => {
    const { lines, messages } = await runBench(`
      reg [639:0] text;
      initial begin $fstrobe(0, "lost"); $display("%0d %0s", $ferror(0, text), text); end`);
    expect(lines).to.deep.equal(["9 Bad file descriptor"]);
    expect(messages[0]).to.match(/^warning: \$fstrobe: .* is not open for writing/);
  });

  it("that has only white space left is at its end, which a blank string is not", async () => {
    const { lines } = await runBench(
      `integer n;
       initial $display("%0d %0d", $fscanf($fopen("f", "r"), "%d", n), $sscanf(" ", "%d", n));`,
      { files: { f: "\n" } },
    );
    expect(lines).to.deep.equal(["-1 0"]);
  });

  it("that is never closed still has its file written", async () => {
    const { read } = await runBench(`initial begin $fwrite($fopen("f"), "kept"); $finish; end`);
    expect(read("f")).to.equal("kept");
  });
});
