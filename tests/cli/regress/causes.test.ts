import { expect } from "chai";
import { causeOf } from "../../../packages/cli/common/causes.js";
import { groupByCause } from "../../../packages/cli/regress/report/causes.js";

const failure = (message, place = "tb.ts:5") =>
  ({ kind: "test", message, place, report: "" }) as const;

describe("the cause of a failure", () => {
  const alike = [
    ["expected 5 to equal 17", "expected +0 to equal -3", "expected 5n to equal 1.5"],
    ["got 8'hff at 65 ns", "got 8'b0000xxzz at 1.2 us", "got 0xDEAD at 5 ps"],
    ["read 3f, wanted ff", "read a, wanted c0", "read xx, wanted e", "read  7, wanted 12"],
    [
      "expected [ 1, 2 ] to deeply equal { a: 1 }",
      "expected [] to deeply equal { a: 1, b: [ 2 ] }",
    ],
    ["env.channel0 lost item 4", "env.channel12 lost item 250"],
    ["bytes 01 02 03 differ", "bytes ff differ"],
  ];
  for (const messages of alike) {
    it(`is the same for "${messages[0]}" with other values`, () => {
      expect(new Set(messages.map((message) => causeOf(failure(message)))).size).to.equal(1);
    });
  }

  it("differs with the words, and with the place", () => {
    const failures = [
      ...alike.map(([message]) => failure(message)),
      failure("expected 5 to equal 17", "tb.ts:6"),
      failure("fifo overflow"),
      failure("fifo underflow"),
    ];
    expect(new Set(failures.map(causeOf)).size).to.equal(failures.length);
  });

  it("puts the largest group first, and in it the run that fails soonest", () => {
    const results = [
      ["rare", "1 ns"],
      ["often 1", "2 us"],
      ["often 2", undefined],
      ["often 3", "900 ns"],
    ].map(([message, time], seed) => [{ seed }, { failure: failure(message), time }]);
    const seeds = groupByCause(results as never).map((group) => group.map(({ run }) => run.seed));
    expect(seeds).to.deep.equal([[3, 1, 2], [0]]);
  });
});
