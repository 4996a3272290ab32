// A chain of small FIFOs under random traffic. Each has six checks, written as assertions under SVA and
// as plain RTL under RTL. UNBOUNDED has one assertion that no automaton can check.
module fifo (
    input clk, rst,
    input in_valid, output in_ready, input [15:0] in_data,
    output out_valid, input out_ready, output [15:0] out_data
);
  logic [15:0] words[4];
  logic [1:0] head, tail;
  logic [2:0] count;
  wire push = in_valid && in_ready, pop = out_valid && out_ready;
  assign in_ready = count != 4, out_valid = count != 0, out_data = words[head];

  always_ff @(posedge clk)
    if (rst) {head, tail, count} <= 0;
    else begin
      if (push) words[tail] <= in_data;
      tail  <= tail + push;
      head  <= head + pop;
      count <= count + push - pop;
    end

`ifdef SVA
  default clocking @(posedge clk); endclocking
  default disable iff rst;
  assert property (count <= 4);
  assert property (count == 4 |-> !push);
  assert property (push |=> out_valid);
  assert property (out_valid && !out_ready |=> out_valid && $stable(out_data));
  assert property (push && !pop |=> count == $past(count) + 3'd1);
  assert property (count == 4 |-> ##3 out_valid);
`elsif RTL
  logic pushed, stalled, grew;
  logic [2:0] full, last_count;
  logic [15:0] last_data;
  always @(posedge clk) begin
    last_data  <= out_data;
    last_count <= count;
    if (rst) {pushed, stalled, grew, full} <= 0;
    else begin
      pushed <= push;
      stalled <= out_valid && !out_ready;
      grew <= push && !pop;
      full <= {full[1:0], count == 4};
      if (!(count <= 4)) $error("count");
      if (count == 4 && push) $error("overflow");
      if (pushed && !out_valid) $error("lost");
      if (stalled && !(out_valid && out_data === last_data)) $error("unstable");
      if (grew && count != last_count + 3'd1) $error("miscounted");
      if (full[2] && !out_valid) $error("drained");
    end
  end
`elsif UNBOUNDED
  assert property (@(posedge clk) disable iff (rst) out_valid |-> ##[0:$] out_ready);
`endif
endmodule

module checked_fifos;
  localparam N = 32;
  bit clk, rst = 1;
  bit [31:0] random = 1, digest;
  wire valid[N+1], ready[N+1];
  wire [15:0] data[N+1];
  assign valid[0] = random[0] | random[7], data[0] = random[31:16], ready[N] = random[3] | random[11];
  for (genvar i = 0; i < N; i++) fifo stage (clk, rst, valid[i], ready[i], data[i], valid[i+1], ready[i+1], data[i+1]);

  always #5 clk = !clk;
  always @(posedge clk) begin
    random <= {random[30:0], random[31] ^ random[21] ^ random[1] ^ random[0]};
    if (valid[N] && ready[N]) digest <= digest * 31 + data[N];
  end

  int cycles;
  initial begin
    if (!$value$plusargs("cycles=%d", cycles)) cycles = 1000;
    #22 rst = 0;
    #(10 * cycles) $display("digest %h", digest);
    $finish;
  end
endmodule
