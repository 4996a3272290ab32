import { expectLines } from "../../support/modes.js";
import { expect } from "chai";
import { runBench } from "../../support/bench.js";

const source = (body, before = "") =>
  `\`begin_keywords "1800-2017"\n${before} module top; ${body} endmodule\n\`end_keywords`;

const prints = (name, body, lines, before) =>
  it(name, () => expectLines(source(body, before), lines));

describe("strings", () => {
  prints(
    "have their operators, casts and methods",
    `string s = "hello", t, all [2]; int n = 3; logic [23:0] v = 24'h410042; logic c;
    struct { bit b; string name = "none"; byte k; } r;
    initial begin
      $display("[%s] %0d %s %s %s", t, t.len(), {s, " ", s.toupper()}, {n{"ab"}}, string'(v));
      $display("%b%b%b%b", s == "hello", s < "help", s != {"hel", "lo"}, s inside {"a", "hello"});
      s[0] = "J"; s.putc(4, "y"); s[9] = "x"; s[1] = 0; v = 24'(s);
      $display("%s %s|%s| %0d %0d %0d %s", s, s.substr(1, 3), s.substr(3, 9), s[9], s.getc(1), s.icompare("JELLY"), v);
      t = "-1_2x"; $display("%0d %0d", t.atoi(), t.substr(1, 3).atohex());
      t.hextoa(255); s.realtoa(2.5); $display(t, " ", s, " %0.1f", s.atoreal() * 2);
      all[1] = t; r.b = 1; r.k = -1;
      $display("%p %p [%s] [%s] [%5s|%-5s]", all, r, all[n], c ? s : t, t, t);
      case (t) "f": $display("short"); "ff": $display("found"); endcase
      t = $sformatf("%0d %s", n, t); void'($sscanf(t, "%d %s", n, s)); $swrite(t, s, s); $display(t);
    end`,
    [
      "[] 0 hello HELLO ababab AB",
      "1101",
      "Jelly ell|| 0 101 0 lly",
      "-12 18",
      "ff 2.5 5.0",
      `'{"", "ff"} '{b:1, name:"none", k:-1} [] [] [   ff|ff   ]`,
      "found",
      "ffff",
    ],
  );

  prints(
    "serve as parameters, in constant functions, and in the instances of a shared body",
    `function automatic string listed(int n);
      string parts[$], text;
      for (int i = 0; i < n; i++) parts.push_front($sformatf("%2d:%h", i, 8'(i + 10)));
      foreach (parts[i]) text = {text, parts[i]};
      return text;
    endfunction
    localparam string TEXT = listed(2), FORMAT = "%0d!";
    localparam int SQUARES[] = '{1, 4, 9}, LENGTH = TEXT.len() + SQUARES.sum();
    logic [LENGTH-1:0] wide;
    for (genvar i = 0; i < 9; i++) named #(.NAME($sformatf("u%0d", i)), .AT(i)) u();
    if (TEXT != "") initial $display(TEXT, " ", $typename(wide), " ", SQUARES[$bits(wide) - 22]);
    initial #20 $display(FORMAT, 5);`,
    [" 1:0b 0:0a logic[23:0]           9", "u0 1", "u4 1", "u8 1", "5!"],
    `module named #(parameter string NAME = "", int AT = 0);
      string seen[$];
      initial #(1 + AT) begin seen.push_back(NAME); if (AT % 4 == 0) $display("%s %0d", seen[0], seen.size()); end
    endmodule`,
  );

  prints(
    "name enums, and $cast checks them",
    `typedef enum logic [1:0] {IDLE, BUSY = 2} state_t; state_t s, q[$] = {IDLE}; chandle h; int n = 6;
    initial begin
      $display("[%s] %0d %0d %0d", s.name(), $cast(s, n), $cast(s, 1), $cast(s, n - 4));
      $cast(q[0], 2); $display("%s %s %p %p %b%b", s.name, s, q, h, h == null, !h);
    end`,
    ["[] 0 0 1", "BUSY BUSY '{BUSY} null 11"],
  );
});

describe("containers", () => {
  prints(
    "are queues, with their methods, slices and bounds",
    `int q[$] = {2, 3}, r[$], b[$:1], i = 1;
    initial begin
      q.push_front(1); q.push_back(5); q.insert(3, 4); q[$+1] = 6; r = q; q[0] = 9; q.delete(i);
      $display("%p %p %p %p %0d", q, r, r[i:$-2], r[4:2], r[$]);
      $display("%0d %0d %p", q.pop_front(), q.pop_back(), q);
      r = {0, r[1:$], q, 7}; b = r; b.push_front(8); $display("%p %p %0d %0d", r, b, $size(r), $bits(b));
      q = {}; $display("%b%b%b%b %0d", q == {}, r == r[0:$], 7 inside {r}, 1 inside {q, r}, q[3]);
    end`,
    [
      "'{9, 3, 4, 5, 6} '{1, 2, 3, 4, 5, 6} '{2, 3, 4} '{} 6",
      "9 6 '{3, 4, 5}",
      "'{0, 2, 3, 4, 5, 6, 3, 4, 5, 7} '{8, 0} 10 64",
      "1110 0",
    ],
  );

  prints(
    "are dynamic arrays, which convert to and from fixed ones",
    `logic [3:0] d[], f[3:1] = '{1, 2, 3}, big[40]; real r[] = '{0.5, 1.5}; int m[][];
    initial begin
      d = f; d = new[4](d); d[0][3] = 1; $display("%p %0d %0d %b", d, $left(d), $high(d), d == d);
      d = new[3](d); f = d; d.delete(); r[1] += 1; $display("%0d %0d %p", f[3], d.size(), r);
      m = new[2]; m[1] = '{2{4, 5}}; m[1][2]++; foreach (m[i, j]) $write("%0d%0d=%0d ", i, j, m[i][j]);
      foreach (big[i]) big[i] = i; d = big; $display("%0d", d[39]);
    end`,
    ["'{9, 2, 3, x} 0 3 x", "9 0 '{0.5, 2.5}", "10=4 11=5 12=5 13=5 7"],
  );

  prints(
    "are associative arrays, in the order of their indices",
    `typedef struct packed { bit [3:0] a, b; } key_t;
    int s[string] = '{"b": 2, default: -1}, n[byte], w[*], p[key_t]; logic [7:0] far[bit [63:0]]; string k; byte i; bit [3:0] narrow;
    initial begin
      s["a"] = 1; s["c"]++; n[200] = 1; n[3] += 2; w[8'd5] = 1; w[5]++; p['{1, 2}] = 3; far['1] = 1; far[2] = 2;
      $display("%p %p %p %p %0d %0d%0d", s, n, w, p, s["zz"], s.exists("zz"), s.num());
      if (s.last(k)) do $write(k); while (s.prev(k));
      foreach (far[a]) $write(" %h", a);
      $display(" %0d %0d %0d %0d", n.first(i), i, n.last(narrow), n.next(i));
      s.delete("a"); n[1'bx] = 1; $write("%0d%0d", s.size(), n.size()); s.delete(); $display(" %0d", s["b"]);
    end`,
    [
      `'{"a":1, "b":2, "c":0} '{-56:1, 3:2} '{5:2} '{'{a:1, b:2}:3} -1 03`,
      "cba 0000000000000002 ffffffffffffffff 1 -56 -1 1",
      "22 -1",
    ],
  );

  prints(
    "nest, and are copied as values",
    `typedef struct { bit [2:0] tag; int data[$]; string name; } item_t;
    item_t a, b, byName[string], q[$]; int lists[2][$], n;
    function automatic int grown(item_t it); it.data.push_back(0); return it.data.size(); endfunction
    function automatic int next(); return n++; endfunction
    task automatic fill(output int x, inout string s); #1 x = 7; s = {s, "!"}; endtask
    initial begin
      a = '{5, '{1, 2}, "a"}; b = a; b.data[0] = 3; q = {a, b}; q[1].data.push_back(4); q[0].name[0] = "A";
      byName["x"].data.push_back(1); byName["x"].tag[1] = 1; fill(q[0].data[1], q[1].name);
      $display("%p %p %p", a, q, byName);
      lists[next()].push_back(6); {q[0].tag, n[0]} = 4'b0010; void'($sscanf("8", "%d", lists[0][0]));
      $display("%0d %0d %b%b %p %0d %0d", grown(a), a.data.size(), a == b, a == item_t'{5, {1, 2}, "a"}, lists, q[0].tag, n);
    end`,
    [
      `'{tag:5, data:'{1, 2}, name:"a"} '{'{tag:5, data:'{1, 7}, name:"A"}, '{tag:5, data:'{3, 2, 4}, name:"a!"}} '{"x":'{tag:2, data:'{1}, name:""}}`,
      "3 2 01 '{'{8}, '{}} 1 0",
    ],
  );

  prints(
    "have the manipulation methods, as fixed arrays do",
    `int q[$] = {4, -1, 7, 4}, f[5:3] = '{3, 1, 2}, a[string] = '{"x": 5, "y": 2}; byte b[] = '{100, 100}; string s[$] = {"b", "C", "a"};
    initial begin
      $display("%p %p %p %p", q.find with (item > 0), q.find_last_index(x) with (x == 4), q.find_first with (item.index > 1), a.find_index with (item < 3));
      $display("%p %p %p %p %p", q.min, q.max with (-item), q.unique(), q.unique_index, f.find_index with (item < 3));
      $display("%0d %0d %0d %0d %0d", b.sum, b.sum with (int'(item)), f.product(), q.xor, q.sum(x) with (f.sum(y) with (x * y)));
      f.sort(); q.rsort(); s.sort with (item.tolower()); $write("%p %p %p", f, q, s);
      s.reverse(); q.shuffle(); $display(" %p %0d", s, q.sum());
    end`,
    [
      `'{4, 7, 4} '{3} '{7} '{"y"}`,
      "'{-1} '{-1} '{4, -1, 7} '{0, 1, 2} '{4, 3}",
      "-56 200 6 -8 84",
      `'{1, 2, 3} '{7, 4, 4, -1} '{"a", "b", "C"} '{"C", "b", "a"} 14`,
    ],
  );

  prints(
    "stream, and cast as bits",
    `typedef byte bytes_t[$]; typedef struct { byte n; shortint rest[]; } packet_t;
    bytes_t q; byte head, body[], tail; int word = 32'h02030405, words[$]; packet_t p; string s;
    initial begin
      q = {<< byte {word}}; words = {>> {q, 8'h1}}; $display("%p %h %h", q, words[0], words[1]);
      q = bytes_t'(word); {>> {head, body with [0 +: head], tail}} = q; $display("%0d %p %0d", head, body, tail);
      {<< 8 {head, body}} = word; word = {>> {body}}; $display("%0d %p %h", head, body, word);
      p = packet_t'(24'h010002); q = {"h", "i"}; s = {>> {q}}; $display("%p %0d %s", p, $bits(p), s);
    end`,
    [
      "'{5, 4, 3, 2} 05040302 01000000",
      "2 '{3, 4} 5",
      "5 '{4, 3, 2} 04030200",
      "'{n:1, rest:'{2}} 24 hi",
    ],
  );

  prints(
    "wake their readers, and take non-blocking assignments in order",
    `int q[$], mem[int], total, size, first; string s, loud; bit clock;
    always_comb begin total = 0; foreach (q[i]) total += q[i]; end
    always @* loud = s.toupper();
    assign size = q.size();
    always @(posedge clock) begin mem[1] <= 1; mem[2] <= 2; mem[1] <= 3; mem[4] <= #2 4; first = mem.num(); mem[3] = 9; end
    initial begin wait (q.size() == 2) $display("two at %0d", $time); @(s) $display("%s at %0d", s, $time); end
    initial begin
      #1 q.push_back(1); #1 q.push_back(2); #1 q[0] = 5; s = "a"; clock = 1;
      #1 $display("%0d %0d %s %0d %p", total, size, loud, first, mem); #2 $display(mem[4]);
    end`,
    ["two at 2", "a at 3", "7 2 A 0 '{1:3, 2:2, 3:9}", "          4"],
  );

  prints(
    "keep what is still in use through many collections",
    `string names[300], late, kept[$]; int q[$], early[$]; struct { bit b; string s; } r;
    function automatic string churn(int n);
      string s;
      for (int i = 0; i < n; i++) s = $sformatf("%0d", i);
      return s;
    endfunction
    function automatic string both(string a, string b); return {a, b}; endfunction
    initial begin
      names[299] = $sformatf("n%0d", 1); late <= #5 $sformatf("l%0d", 2); r.s = $sformatf("r%0d", 3);
      q = {1, 2}; early = q; kept.push_back($sformatf("k%0d", 4));
      repeat (3000) begin q.push_back(q[0] + 2); void'(q.pop_front()); end
      for (int i = 0; i < 2; i++) assert #0 (0) else $write("%s ", $sformatf("d%0d", i));
      void'(churn(9000));
      #1 $write(both($sformatf("t%0d", 5), churn(9000)));
      #9 $display(" %s %s %s %s %p %p", names[299], late, r.s, kept[0], early, q);
    end`,
    ["d0 d1 t58999 n1 l2 r3 k4 '{1, 2} '{3001, 3002}"],
  );
});

describe("a timeout in each transaction", () => {
  it("leaves few of its delays on the time wheel, and disturbs no other", async () => {
    let pending;
    const { lines } = await runBench(
      source(`int onTime;
      initial for (int i = 0; i < 50; i++) fork automatic int k = 8000 + 7 * i; #k onTime += $time == k; join_none
      initial repeat (2000) begin fork #1; #8000; join_any disable fork; end
      final $display("%0d %0d", onTime, $time);`),
      {
        atStart: ({ kernel }) =>
          kernel.schedule(3000, () => (pending = kernel.agenda.countEvents())),
      },
    );
    expect(lines).to.eql(["50 9999"]);
    expect(pending).to.be.within(51, 200);
  });
});

describe("strings and containers in system tasks", () => {
  it("warn by name, and fail where the standard has an error", async () => {
    const { reports } = await runBench(
      source(`int q[$], b[$:0], d[], a[string], f[2], n = -1; enum {A} e;
      initial begin
        if (q.size() > 0 && q[0] > 0 || a["k"]++) n = 0;
        n = q[0] + a["z"] + q.pop_back() - 1; d[0] = 1; b = {1, 2}; f = q; d = new[n]; $cast(e, n);
      end`),
    );
    expect(reports.map(({ name, message }) => name ?? message)).to.eql([
      "bad-index",
      "missing-entry",
      "empty-queue",
      "bad-index",
      "queue-bound",
      "an array of size 0 cannot be assigned to int $[0:1]",
      "new[] is given a size that is -1",
      "$cast: -1 is not a value of enum {A}",
    ]);
  });

  it("cannot be formatted into a string beyond the limit", async () => {
    const { messages } = await runBench(
      source(
        `int n = 2 ** 24 + 1; string s; initial begin s = {n{"a"}}; s = $sformatf("%s%s", s, s); end`,
      ),
    );
    expect(messages).to.eql([
      "error: $sformatf: a size of 33554434 is more than tsim's limit of 33554432",
    ]);
  });

  it("are loaded from and saved to memory files, and name them", async () => {
    const { lines, messages, read } = await runBench(
      source(`string name = "in.hex", line; byte d[] = new[4], a[int], m[2][2:1], rows[int][2]; int file;
      initial begin
        $readmemh(name, d); $readmemh(name, a, 7); $readmemh(name, m); $readmemh(name, rows);
        $display("%p %p %p %p", d, a, m, rows); a.delete(8); $writememh("out.hex", a, 0, 9);
        file = $fopen(name, "r"); void'($fgets(line, file)); $write(line); line = "%0d!"; $display(line, d[0]);
      end`),
      { files: { "in.hex": "# four\n1 2 3 4\n" } },
    );
    expect([lines, messages]).to.eql([
      [
        "'{1, 2, 3, 4} '{7:1, 8:2, 9:3, 10:4} '{'{2, 1}, '{4, 3}} '{0:'{1, 2}, 1:'{3, 4}}",
        "# four",
        "1!",
      ],
      [],
    ]);
    expect(read("out.hex")).to.equal("@7\n01\n@9\n03\n");
  });

  it("keep all 64 bits of a sparse memory's addresses in memory files", async () => {
    const { lines, messages, read } = await runBench(
      source(`byte m[bit [63:0]], s[longint], rows[int][2];
      initial begin
        m['1] = 9; $readmemh("far.hex", m); $writememh("out.hex", m); $readmemh("far.hex", s);
        $readmemh("near.hex", m, 64'h8000000000000003, 64'h8000000000000000); $readmemh("near.hex", rows, 5, 4);
        $display("%p %p %0d", s, rows, m[64'h8000000000000001]);
      end`),
      { files: { "far.hex": "@7 1 @ffffffc0_00000001 2 3", "near.hex": "# 0x1\n1 2 3 4" } },
    );
    expect([lines, messages]).to.eql([
      ["'{-274877906943:2, -274877906942:3, 7:1} '{4:'{4, 3}, 5:'{2, 1}} 3"],
      [],
    ]);
    expect(read("out.hex")).to.equal(
      "@7\n01\n@ffffffc000000001\n02\n@ffffffc000000002\n03\n@ffffffffffffffff\n09\n",
    );
  });

  it("leave a Verilog file's memories at one dimension", async () => {
    const error = await runBench(`reg m [0:1][0:1]; initial $readmemh("f", m);`).catch((e) => e);
    expect(error.message).to.include("must be a memory with one dimension");
  });

  it("are formatted alike in constants and at run time", async () => {
    const call = `$sformatf("%d|%0d|%5d|%-4d|%05d|%h|%0h|%6b|%o|%s|%6s|%c|%p|%0.2f|%e|%g|%d|%h|%m", -8'sd5, 7, 3, 4, -6, 12'h0a, 12'h0a, 2'b1x, 9'o17, 24'h4142, "ab", 65, 5, 2.5, 1e3, 0.1, 4'bxx00, 8'hz1)`;
    const { lines } = await runBench(
      source(`localparam string S = ${call}; initial begin $display(S); $display(${call}); end`),
    );
    expect(lines[0]).to.equal(lines[1]).and.to.include("-0006|00a|a|");
  });

  it("choose generate blocks, pass through ports, and take slices and defaults", async () => {
    const { lines } = await runBench(
      source(
        `string out; int q[$] = {1, 2, 3}, f[4]; struct { int n; int list[$]; } s = '{default: 0};
        tag #("slow") u("x", out);
        initial begin q[1:$] = '{8, 9}; f = {q, 0}; #1 $display("%s %p %p", out, f, s); end`,
        `module tag #(string MODE) (input string in, output string out);
          case (MODE) "fast": assign out = in; "slow": assign out = {in, MODE}; endcase
        endmodule`,
      ),
    );
    expect(lines).to.eql(["xslow '{1, 8, 9, 0} '{n:0, list:'{}}"]);
  });
});

describe("the bounds of a queue's slice", () => {
  prints(
    "do not wrap around",
    `int q[$] = {1, 2, 3, 4}; longint far = 64'h1_0000_0001; bit [3:0] none;
    initial begin
      $display("%p %p %p %p", q[0:far], q[far:3], q[-far:1], q[2 +: 32'h7fffffff]);
      $display("%p %p", q[0:none-1], q[2 -: 2]);
    end`,
    ["'{1, 2, 3, 4} '{} '{1, 2} '{3, 4}", "'{} '{2, 3}"],
  );
});

describe("unpacking into a range of a list", () => {
  prints(
    "keeps the other elements",
    `byte all[] = '{9, 9, 9, 9}, few[$] = {9};
    initial begin
      {>> {all with [1 +: 2], few with [2:3]}} = 32'h01020304; $display("%p %p", all, few);
    end`,
    ["'{9, 1, 2, 9} '{9, 0, 3, 4}"],
  );
});

describe("$sformatf in a constant expression", () => {
  prints(
    "takes the + flag, as it does at run time",
    `localparam string P = $sformatf("%+0d %+05d %+0d %+.1f %-+4d|", 1, 2, -3, 4.5, 5);
    initial begin $display(P); $display("%+0d %+05d %+0d %+.1f %-+4d|", 1, 2, -3, 4.5, 5); end`,
    ["+1 +0002 -3 +4.5 +5  |", "+1 +0002 -3 +4.5 +5  |"],
  );
});
