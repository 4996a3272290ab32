import { expectLines } from "../../../support/modes.js";

describe("near events", () => {
  it("keep their order when there are more than the list in Wasm holds", () => {
    const delays = Array.from({ length: 24 }, (_, id) => 1 + ((7 * id) % 5));
    return expectLines(
      delays.map((delay, id) => `initial #${delay} $display("${id}");`).join("\n"),
      [...delays.keys()].sort((a, b) => delays[a] - delays[b]).map(String),
      { "near events": 24 },
    );
  });
});

describe("near updates", () => {
  it("hold one later time, and keep their order with those on the time wheel", () =>
    expectLines(
      `reg [3:0] q = 0;
      always @(q) if ($time > 0) $display("%0d %0d", $time, q);
      initial begin q <= #1 1; q <= #3 2; #2 q <= #1 3; q <= #2 4; end`,
      ["1 1", "3 3", "4 4"],
      { "near updates": 4 },
    ));
});
