import { expect } from "chai";
import { runBench } from "../../../support/bench.js";

async function load(content, call = '$readmemh("é m.hex", m)', declaration = "[7:0] m[0:3]") {
  const { printed, messages } = await runBench(
    `reg ${declaration}; initial begin ${call}; $write("%h %h %h %h", m[0], m[1], m[2], m[3]); end`,
    { files: { "é m.hex": content } },
  );
  return [printed, ...messages];
}

describe("$readmemh", () => {
  const clean = "// a comment\n01 /* another\n*/ A_b\n@3\nx1 // one more\n";
  const utf16 = Buffer.from(`\ufeff${clean}`, "utf16le");
  const saved = {
    LF: clean,
    CRLF: clean.replaceAll("\n", "\r\n"),
    CR: clean.replaceAll("\n", "\r"),
    "a BOM": `\ufeff${clean}`,
    "UTF-16 LE": utf16,
    "UTF-16 BE": Buffer.from(utf16).swap16(),
    "Latin-1 and GBK in comments": Buffer.from(clean.replace("comment", "\xe9\xd6\x5c"), "latin1"),
    "no final newline": "01 ab @3 x1",
    "the end mark of DOS": `${clean}\x1a`,
  };
  for (const [content, words, warning] of [
    ["0x13 0X00ab @0x3 0x1_2 @2 7", "0013 00ab 0007 0012"],
    ["0x12 0x34 // a note\n0x56 0x78", "0012 0034 0056 0078"],
    ["0x 0xxx 0x1z x012", "000x 0xxx 0x1z x012"],
    ["// 0x00000000\n0x12 0x34 0x56 0x78", "0x12 0x34 0x56 0x78"],
    ["0012\n0x34 0x56 1x78", "0012 0x34 0x56 1x78", "hex:2: 0x is read as a zero"],
  ]) {
    it(`tells the prefix 0x from digits in ${JSON.stringify(content)}`, async () => {
      const [printed, ...messages] = await load(content, undefined, "[15:0] m[0:3]");
      expect(printed).to.equal(words);
      expect(messages.map((message) => message.includes(warning))).to.eql(warning ? [true] : []);
    });
  }

  for (const [name, content] of Object.entries(saved)) {
    it(`reads a file with ${name}`, async () => {
      expect(await load(content)).to.deep.equal(["01 ab xx x1"]);
    });
  }

  it("goes from the lowest address up, or from start to finish", async () => {
    expect(await load("1 2 3 4", undefined, "[7:0] m[3:0]")).to.deep.equal(["01 02 03 04"]);
    expect(await load("1 2", '$readmemh("é m.hex", m, 2, 1)')).to.deep.equal(["xx 02 01 xx"]);
    expect(await load("1 10", '$readmemb("é m.hex", m, 2)')).to.deep.equal(["xx xx 01 02"]);
  });

  it("wakes what reads the memory", async () => {
    const { lines } = await runBench(
      `reg [39:0] m[0:1];
       wire [39:0] w = m[1];
       initial #1 $readmemh("m", m);
       always @(w) $display("%h", w);`,
      { files: { m: "0 123456789a" } },
    );
    expect(lines.at(-1)).to.equal("123456789a");
  });

  it("warns of too few words, too many, and too wide", async () => {
    expect((await load("1 2"))[1]).to.match(/^warning: .* has 2 words, too few/);
    expect((await load("1 2 3 4\n5"))[1]).to.match(/^warning: .*hex:2: more words than/);
    expect((await load("1 2 3 104"))[1]).to.match(/^warning: .*hex:1: a value is wider than 8/);
  });

  it("fails on a missing file, a bad word and an address out of range", async () => {
    expect((await load("", '$readmemh("no", m)'))[1]).to.match(/^error: .*there is no file .*no$/);
    expect((await load("1\n\n2g"))[1]).to.match(/^error: .*hex:3: "2g" is not a hexadecimal word/);
    expect((await load("@4 1"))[1]).to.match(/^error: .*hex:1: @4 is outside addresses 0 to 3/);
  });
});
