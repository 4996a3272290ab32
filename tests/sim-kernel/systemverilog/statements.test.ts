import { expect } from "chai";
import { systemVerilog } from "../../support/assertions.js";
import { runBench } from "../../support/bench.js";
import { expectLines } from "../../support/modes.js";

const prints = (name, source, lines, counts = {}) =>
  it(name, () => expectLines(systemVerilog(source), lines, counts));

describe("SystemVerilog's loops and jumps", () => {
  prints(
    "go through every dimension in its own direction, and leave at the right place",
    `int a [2][3:2], n; logic [0:1][2:1] p;
    initial begin
      foreach (a[i, j]) $write("%0d%0d ", i, j);
      foreach (p[, j]) $write("%0d ", j);
      foreach (a[i, j]) begin if (j == 2) continue; if (i == 1) break; $write("%m "); end
      foreach (a[]) $write("never");
      for (int i = 0, j = 9; i < j; i += 2, j--) n++;
      for (;;) if (++n > 5) break;
      do begin n--; if (n == 4) continue; $write("%0d", n); end while (n > 3);
      do $write("!"); while (1'bx);
      $display;
    end`,
    ["03 02 13 12 2 1 top 53!"],
  );

  prints(
    "unroll, and keep a block combinational, with a jump inside",
    `module first(input [3:0] v, output int low, high);
      function automatic int top(logic [3:0] v); foreach (v[i]) if (v[i]) return i; return -1; endfunction
      always @* begin low = -1; for (int i = 0; i < 4; i++) if (v[i]) begin low = i; break; end high = top(v); end
    endmodule
    module top; logic [3:0] v; int a, b, c, d; first x(v, a, b), y(~v, c, d);
      initial begin v = 4'b0110; #1 $display("%0d %0d %0d %0d", a, b, c, d); v = 4'b1x11; #1 $display("%0d %0d %0d %0d", a, b, c, d); end
    endmodule`,
    ["1 2 0 3", "0 3 -1 -1"],
    { "combinational blocks": 2, "unrolled loops": 4 },
  );

  prints(
    "leave only their own call of a task, also from a block that can be disabled",
    `task t(int limit); automatic int last = limit;
      for (int i = 0; i < 9; i++) begin : pass
        #2 if (i == 0) continue;
        if (i == last) return;
        if (i == 1) disable pass;
        $display("%0d %m %0d", $time, i);
      end
    endtask
    initial begin t(3); $display("%0d first", $time); end
    initial begin #5 t(1); $display("%0d second", $time); end`,
    ["6 top.t.pass 2", "8 first", "9 second"],
  );
});

describe("the variables of blocks", () => {
  prints(
    "start afresh at each entry if they are automatic, and once if they are static",
    `function automatic int next(); static int n = 10; int step = 1; n += step++; return n; endfunction
    initial begin
      repeat (2) begin
        static int s = 5; automatic int a = 5; automatic logic [1:0] x; automatic byte m [40];
        $display("%0d %0d %b %0d %0d", s++, a++, x, m[39]++, next());
        x = 0;
      end
    end`,
    ["5 5 xx 0 11", "6 5 xx 0 12"],
  );

  prints(
    "follow the lifetime of their module",
    `module automatic top; initial repeat (2) begin int n; n++; $display("%0d", n); end endmodule`,
    ["1", "1"],
  );

  it("are in the waves if they are static, and never wake an @*", async () => {
    const run = await runBench(
      systemVerilog(`logic [1:0] a; int n;
      always @* begin logic kept; for (int i = 0; i < 2; i++) kept = a[i]; if (kept) $write("run "); end
      initial begin $dumpfile("w.vcd"); $dumpvars; #1 a = 3; #1 $display; end`),
    );
    expect(run.lines).to.eql(["run "]);
    expect(run.read("w.vcd").match(/(?<=\$scope \w+ |\$var \w+ \d+ \S+ )\w+/g)).to.eql([
      "top",
      "a",
      "n",
      "unnamedblk1",
      "kept",
    ]);
  });
});

describe("assignments inside expressions", () => {
  prints(
    "evaluate the indices of their target once, and have its type",
    `int i, m [4], j; logic [3:0] l, h = 15; byte b; logic [7:0] v = 0; real r = 1.5;
    function int bump(); i++; return 10; endfunction
    initial begin
      m[i++] += 5; m[i] += bump(); v[i++ +: 2] |= 3;
      $display("%0d %0d %0d %0d %b", i, m[0], m[1], m[2], v);
      l++; b += l; r *= 2; r++; $display("%b %0d %0.1f", l, b, r);
      j = (h += 2) + 16; $display("%0d %0d", j, (b = 200));
      j = 0 && i++; j = (m[3] != 0) && i++; j = i ? i-- : i++; $display("%0d %0d", i, j);
      {h, l} = 8'h0f; {h, l} += 1; b >>>= 1; $display("%h %h %0d", h, l, b);
    end`,
    ["3 5 10 0 00001100", "xxxx 0 4.0", "17 -56", "2 3", "1 0 -28"],
  );

  prints(
    "let a call stand where its value is used several times",
    `typedef int pair_t [2]; typedef real reals_t [2];
    int calls, a, b, grid [2][2], three [3]; pair_t p; reals_t r;
    function int one(); calls++; return 1; endfunction
    function pair_t pair(); calls++; return '{7, 8}; endfunction
    function reals_t reals(); calls++; return '{0.5, 1.5}; endfunction
    function automatic int depth(int n); return n == 0 ? 0 : (depth(n - 1) inside {0, 2, [4:9]}) + depth(n - 1) + 1; endfunction
    initial begin
      grid[one()] = pair(); p = grid[one()]; '{a, b} = pair(); r = reals(); three = {pair(), 9};
      $display("%0d %0d %0d %0d %0.1f %0d %0d", p[0], p[1], a, b, r[1], three[1], one() inside {3, 2, 1});
      $display("%0d %0d", calls, depth(3));
    end`,
    ["7 8 7 8 1.5 8 1", "7 6"],
  );
});

describe("SystemVerilog's tasks and functions", () => {
  prints(
    "take default and named arguments, and give outputs",
    `module half(input [7:0] v, output [3:0] low, output logic [3:0] high, seen);
      function automatic logic [3:0] split(logic [7:0] v, output logic [3:0] top); top = v[7:4]; return v[3:0]; endfunction
      function automatic logic [3:0] swapped(logic [7:0] v); logic [3:0] t; void'(split(v, t)); return t; endfunction
      assign low = swapped({v[3:0], v[7:4]});
      always_comb seen = split(v, high);
    endmodule
    module top; int base = 100, i, m [2]; logic [7:0] v = 8'h12; wire [3:0] a, b, c, d, e, f;
      half x(v, a, b, c), y(~v, d, e, f);
      function int sum(int a = base, b = 2); return a + b; endfunction
      function void add(inout int to, input int n = 1); to += n; endfunction
      function void later; base <= 0; endfunction
      initial begin
        automatic int base = 0;
        add(m[i++]); add(.n(5), .to(m[1])); later;
        $display("%0d %0d %0d %0d %0d %0d %0d", sum, sum(1), sum(, 3), sum(.b(4)), i, m[0], m[1]);
        #1 $display("%0d %h", sum(), {a, b, c, d, e, f});
      end
    endmodule`,
    ["102 3 103 104 1 1 5", "2 212ded"],
  );

  prints(
    "see and make changes through a reference at once",
    `module user; int g, m [2], i;
      task automatic await(const ref int x, input int v); wait (x == v) $display("%0d saw %0d", $time, v); endtask
      task automatic twice(ref int x); x++; #2 x++; endtask
      task automatic count(ref int x, input int n); #1 x++; if (n) count(x, n - 1); endtask
      task automatic own(); int mine; fork await(mine, 2); count(mine, 2); join endtask
      function automatic void both(ref int a, b); a++; b += a; endfunction
      function automatic void tree(ref int x, input int d); int y; x++; if (d) begin tree(x, d - 1); tree(y, d - 1); x += y; end endfunction
      task run;
        fork await(m[i], 1); #1 i = 1; #2 twice(m[0]); join
        own(); both(g, g); tree(g, 3); $display("%0d", g);
      endtask
    endmodule
    module top; user a(), b(); initial b.run; endmodule`,
    ["2 saw 1", "6 saw 2", "17"],
  );

  prints(
    "pass large arrays",
    `typedef int big_t [300][2]; big_t a, b; bit [1023:0] huge [16400];
    function automatic void fill(output big_t to); foreach (to[i, j]) to[i][j] = 2 * i + j; endfunction
    function automatic big_t doubled(big_t of); foreach (of[i, j]) doubled[i][j] = 2 * of[i][j]; endfunction
    function automatic void poke(ref bit [1023:0] memory [16400], input int at); memory[at] = 7; endfunction
    initial begin fill(a); b = doubled(a); poke(huge, 99); $display("%0d %0d %0d", a[299][1], b[7][0], huge[99]); end`,
    ["599 28 7"],
  );

  prints(
    "work out constants with all of it",
    `package p;
      typedef struct packed { int total; logic [3:0] order; } result_t;
      function automatic void swap(ref int a, b); int t = a; a = b; b = t; endfunction
      function automatic bit take(inout int n, output int digit); digit = n % 10; n /= 10; return digit != 0; endfunction
      function automatic result_t digits(int n, int most = 9);
        static int start = 100; result_t r = '{total: start, default: 0}; int d, low = 1, high = 2;
        while (take(n, d)) begin if (d > most) continue; r.total += d; end
        swap(low, high); r.order = 4'(low++ * 4 + high);
        return r;
      endfunction
    endpackage
    module top; localparam p::result_t R = p::digits(.most(5), .n(1927)); initial $display("%0d %0d", R.total, R.order); endmodule`,
    ["103 9"],
  );
});

describe("forks that leave threads running", () => {
  prints(
    "start them in order once the parent waits, each with its own variables",
    `task automatic later(int n); fork #n $display("%0d task %0d", $time, n); join_none endtask
    function automatic void soon(int n);
      for (int i = 0; i < 2; i++) begin int own = i; fork #3 $display("%0d %0d %0d", n, i, own); join_none end
      n++;
    endfunction
    initial begin
      for (int i = 0; i < 2; i++) fork automatic int k = i; $display("%0d of %0d", k, i); join_none
      $display("parent"); later(2); later(1); soon(7);
      wait fork; $display("%0d all", $time);
    end`,
    ["parent", "0 of 2", "1 of 2", "1 task 1", "2 task 2", "8 2 0", "8 2 1", "3 all"],
  );

  prints(
    "wait for children only, and disable all descendants but no others",
    `task automatic say(int n); #n $display("%0d", $time); endtask
    initial begin
      fork say(1); fork say(30); join_none join_none
      wait fork; $display("%0d waited", $time);
      fork begin fork say(1); say(5); fork say(6); say(7); join join_any disable fork; end join
      #10 fork : race say(1); say(2); join_any disable race;
      #10 disable fork;
    end
    initial fork say(40); join_none`,
    ["1", "1 waited", "2", "13", "40"],
  );

  it("use no more memory as they go on", async () => {
    const heapAfter = async (passes) => {
      let end;
      const source = `int n; task automatic t(int k); fork #1 n += k; #9 n = 0; join_any disable fork; endtask
        initial for (int i = 0; i < ${passes}; i++) begin automatic int k = i; fork t(k); join_none #1; end`;
      await runBench(systemVerilog(source), { atEnd: ({ kernel }) => (end = kernel.heap.end) });
      return end;
    };
    expect(await heapAfter(5000))
      .to.equal(await heapAfter(100))
      .and.be.above(0);
  });
});

describe("SystemVerilog's event controls", () => {
  prints(
    "wait for an edge only if its condition holds",
    `timeunit 1ns / 10ps; logic clk = 0, en = 0, rst = 0; int a, b, edges; struct { int x; } s; int m [2];
    always_ff @(posedge clk iff en) a <= a + 1;
    always @(posedge clk iff en or posedge rst) b++;
    initial #1 forever @(edge clk) edges++;
    initial #1 forever @(s or m) $display("%0d changed", $time);
    initial begin
      repeat (4) begin #2 clk = 1; #2 clk = 0; en = !en; end
      rst = 1; m[1] = 1; #1 s.x = 1; #1 $display("%0d %0d %0d %0d", a, b, edges, $timeprecision - $timeunit(top));
      $exit; $display("never");
    end`,
    ["16 changed", "17 changed", "2 3 8 -2"],
    { "clocked blocks": 1 },
  );

  prints(
    "trigger later, remember a trigger for its time step, and pass events",
    `event e, f [2];
    task automatic on(event which); @which $display("%0d on", $time); endtask
    initial begin
      ->> e; $display(e.triggered); on(e); wait (e.triggered) $display(e.triggered, f[1].triggered);
      ->> #2 f[1]; on(f[1]); $display(e.triggered, f[1].triggered);
    end`,
    ["0", "0 on", "10", "2 on", "01"],
  );
});

describe("assignment operators", () => {
  prints(
    "evaluate an index that counts from $ once",
    `int q [$] = '{1, 2, 3}, n; initial begin q[$ - n++] += 10; $display("%p %0d", q, n); end`,
    ["'{1, 2, 13} 1"],
  );
});

describe("a variable that is passed by reference", () => {
  prints(
    "wakes a continuous assignment, a wait and an always_comb",
    `int a, m [4], q [$], k = 1, w, x, y, z, n;
    function automatic int one(const ref int r); return r; endfunction
    function automatic int third(const ref int r [4]); return r[2]; endfunction
    function automatic int count(const ref int r [$]); return r.size(); endfunction
    task automatic copy(ref int r, output int o); o = r; endtask
    assign w = one(a), x = third(m), y = one(m[k]), n = count(q);
    always_comb copy(a, z);
    initial wait (one(a) == 2) $display("%0d woke", $time);
    initial begin
      #1 a = 2; m[2] = 3; #1 m[1] = 4; q.push_back(0); #1 $display("%0d %0d %0d %0d %0d", w, x, y, z, n);
    end`,
    ["1 woke", "2 3 4 2 1"],
  );
});
