import { expect } from "chai";
import { runBench } from "../../../support/bench.js";

const TEXT = "12 ab\n# né 😀\n-3 x\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer);

async function reading(data, statements) {
  const { printed, messages } = await runBench(
    `integer f, n, a, b; reg [8*20:1] s; initial begin f = $fopenr("d"); ${statements} end`,
    { files: { d: data } },
  );
  expect(messages).to.eql([]);
  return Buffer.from(printed, "latin1").toString();
}

describe("$fscanf and $fgets", () => {
  for (const [name, data] of Object.entries({
    "UTF-8": TEXT,
    "a BOM": `\ufeff${TEXT}`,
    "UTF-16 LE": utf16(`\ufeff${TEXT}`),
    "UTF-16 BE": utf16(`\ufeff${TEXT}`).swap16(),
    "UTF-16 with no BOM": utf16(TEXT),
    "UTF-32": utf32(`\ufeff${TEXT}`),
  })) {
    it(`read ${name}, also after a peek and a rewind`, async () => {
      const all = `n = $fscanf(f, "%d %h\\n", a, b); $write("%0d %0d ", a, b);
        n = $ungetc($fgetc(f), f); n = $fgets(s, f); $write("%0s", s);
        n = $fscanf(f, "%d ", a); n = $fscanf(f, "%c", b); $write("%0d %c ", a, b);
        n = $fscanf(f, "%d", a); $write("%0d %0d|", n, $feof(f)); n = $rewind(f);`;
      expect(await reading(data, all + all)).to.equal("12 171 # né 😀\n-3 x -1 1|".repeat(2));
    });
  }

  it("leave $fgetc, $fread, %c, %u and $ftell the file's own bytes", async () => {
    const bytes = `a = $fgetc(f); n = $fscanf(f, "%c", b); n = $fread(s[16:1], f);
      $write("%0h %0h %h ", a, b, s[16:1]); n = $rewind(f); n = $fscanf(f, "%u", a);
      n = $fgets(s, f); $write("%h %0d", a, $ftell(f));`;
    expect(await reading(utf16(`\ufeff${TEXT}`), bytes)).to.equal("ff fe 3100 0031feff 14");
  });

  it("keep line ends, and stop at CR only if the file has no other", async () => {
    const lengths = 'repeat (2) $write("%0d ", $fgets(s, f));';
    expect(await reading("ab\rc\r", lengths)).to.equal("3 2 ");
    expect(await reading("a\rb\r\nc\r\n", lengths)).to.equal("5 3 ");
  });

  it("do not take binary samples for UTF-16", async () => {
    const samples = Buffer.from([1, 0, 2, 0, 3, 0, 10, 0]);
    expect(await reading(samples, '$write("%0d", $fgets(s, f));')).to.equal("7");
  });
});

describe("$fopenw and $fopena", () => {
  it("write and append", async () => {
    const write = (open, text) => `f = ${open}("o"); $fwrite(f, "${text}"); $fclose(f);`;
    const { read } = await runBench(
      `integer f; initial begin ${write("$fopenw", "a")} ${write("$fopena", "b")} end`,
      { files: { o: "old" } },
    );
    expect(read("o")).to.equal("ab");
  });
});

describe("0x before a number that %h reads", () => {
  const read = async (statement, plusargs = []) => {
    const source = `reg [31:0] r; integer n; initial begin n = ${statement}; $write("%h", r); end`;
    const { printed, reports } = await runBench(source, { plusargs });
    return [printed, ...reports.map(({ name }) => name)].join(" ");
  };

  it("is two digits, with a warning if it looks like a prefix and spoils the value", async () => {
    expect(await read('$sscanf("0x1f", "%h", r)')).to.equal("00000x1f bad-format");
    expect(await read('$value$plusargs("a=%h", r)', ["a=0x1f"])).to.equal("00000x1f bad-plusarg");
    expect(await read('$sscanf("0x1f", "0x%h", r)')).to.equal("0000001f");
    expect(await read('$sscanf("0x0000001f", "%h", r)')).to.equal("0000001f");
    expect(await read('$sscanf("0x00001f", "%h", r)')).to.equal("0x00001f");
  });
});
