import { expect } from "chai";
import { runBench } from "../../../support/bench.js";
import { folderWith, tsim } from "../../../support/cli.js";

const NESTED = `\`timescale 1ns / 1ps
module unit;
  function automatic integer checked(input integer n);
    if (n > 2) $error("%0d is too large", n);
    else checked = checked(n + 1);
  endfunction
  task send(input integer n);
    #5 n = checked(n);
  endtask
endmodule
module top;
  unit u ();
  initial begin
    #2.5 u.send(2);
    $display("goes on");
    $fatal(1, "the end");
    $display("never");
  end
endmodule`;

describe("$error and $fatal", () => {
  it("show the time, the instance, the line and the calls, and fail the run", async () => {
    const { status, stdout, stderr } = await tsim(folderWith({ "a.v": NESTED }), "a.v");
    expect([status, stdout]).to.deep.equal([1, "goes on\n"]);
    const lines = stderr.split("\n").filter((line) => !line.includes("|"));
    expect(lines).to.deep.equal([
      "a.v:4:16: error: 3 is too large",
      "  at 7.5 ns in top.u.checked",
      "  in checked, called at a.v:5:20",
      "  in checked, called at a.v:8:12",
      "  in send, called at a.v:14:10",
      "a.v:16:5: fatal: the end",
      "  at 7.5 ns in top",
      "",
    ]);
    expect(stderr).to.include('if (n > 2) $error("%0d is too large", n);');
  });

  it("keep apart the calls of processes that wait in the same task", async () => {
    const { reports } = await runBench(`task automatic late(input integer n); #n $warning; endtask
      initial late(2);
      initial late(1);`);
    const callers = reports.map(({ time, calls }) => [time, calls[0].location.line]);
    expect(callers).to.deep.equal([
      [1n, 3],
      [2n, 2],
    ]);
  });

  it("take a message with or without $fatal's first number", async () => {
    const { messages } = await runBench(`
      initial $info("a", 1'b1);
      initial #1 $fatal("b %0d", 2);`);
    expect(messages).to.deep.equal(["info: a1", "fatal: b 2"]);
  });
});
