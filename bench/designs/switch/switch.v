// The design of switch.sv in vectors. A packet is {kind[1:0], to[2:0], from[2:0], data[31:0]}.
`timescale 1ns / 1ps

module fifo (
    input clock, reset,
    input in_valid, input [39:0] in_packet, output in_ready,
    output out_valid, output [39:0] out_packet, input out_ready
);
  reg [39:0] words[0:3];
  // {read[1:0], write[1:0], count[2:0]}
  reg [6:0] state, next;

  assign in_ready = state[2:0] != 4;
  assign out_valid = state[2:0] != 0;
  assign out_packet = words[state[6:5]];

  always @* begin
    next = state;
    if (in_valid && in_ready) begin
      next[4:3] = next[4:3] + 1;
      next[2:0] = next[2:0] + 1;
    end
    if (out_valid && out_ready) begin
      next[6:5] = next[6:5] + 1;
      next[2:0] = next[2:0] - 1;
    end
  end

  always @(posedge clock) begin
    state <= reset ? 0 : next;
    if (in_valid && in_ready) words[state[4:3]] <= in_packet;
  end
endmodule

module crossbar (
    input clock, reset,
    input [7:0] waiting, input [319:0] heads, output [7:0] in_ready,
    output [7:0] out_valid, output [319:0] out_packets, input [7:0] out_ready
);
  wire [23:0] chosen;
  wire [7:0] moving;

  genvar p;
  for (p = 0; p < 8; p = p + 1) begin : port
    reg [2:0] last, choice;
    reg found;
    integer n;

    assign in_ready[p] = waiting[p] && moving[heads[40*p+35+:3]] && chosen[3*heads[40*p+35+:3]+:3] == p;

    always @* begin
      found = 0;
      choice = 0;
      for (n = 0; n < 8; n = n + 1)
        if (waiting[n] && heads[40*n+35+:3] == p && (!found || (choice <= last && n > last))) begin
          found = 1;
          choice = n;
        end
    end

    assign chosen[3*p+:3] = choice;
    assign moving[p] = found && out_ready[p];
    assign out_valid[p] = found;
    assign out_packets[40*p+:40] = heads[40*choice+:40];

    always @(posedge clock)
      if (reset) last <= 0;
      else if (moving[p]) last <= choice;
  end
endmodule

module endpoint #(parameter [2:0] ID = 0) (
    input clock, reset,
    input in_valid, input [39:0] in_packet, output in_ready,
    output out_valid, output [39:0] out_packet, input out_ready,
    output reg [31:0] sum
);
  reg [31:0] noise;
  reg [39:0] latest;

  function automatic [39:0] reply(input [39:0] packet, input [31:0] noise, input [2:0] id);
    begin
      reply = packet;
      case (packet[39:38])
        0: reply[31:0] = reply[31:0] + noise;
        1: reply[8*noise[9:8]+:8] = reply[8*noise[9:8]+:8] ^ noise[7:0];
        2: reply[31:0] = {packet[7:0], packet[15:8], packet[23:16], packet[31:24]};
        default: ;
      endcase
      reply[39:32] = {noise[11:10], noise[14:12], id};
    end
  endfunction

  assign in_ready = noise[2:0] >= 1 && noise[2:0] <= 6;
  assign out_valid = noise[3];
  assign out_packet = reply(latest, noise, ID);

  always @(posedge clock)
    if (reset) begin
      noise <= 32'h9e3779b9 + ID;
      latest <= 0;
      sum <= 0;
    end else begin
      noise <= noise * 1664525 + 1013904223 ^ noise >> 15;
      if (in_valid && in_ready) begin
        latest <= in_packet;
        sum <= {sum[30:0], sum[31]} + in_packet[31:0] + in_packet[34:32];
      end
    end
endmodule

module bench;
  wire clock, reset;
  wire [7:0] queued_valid, queued_ready, switched_valid, switched_ready;
  wire [319:0] queued, switched;
  wire [255:0] sums;
  reg [31:0] digest;
  integer n;

  harness harness (clock, reset, digest);
  crossbar crossbar (clock, reset, queued_valid, queued, queued_ready, switched_valid, switched, switched_ready);

  genvar p;
  for (p = 0; p < 8; p = p + 1) begin : port
    wire valid, ready;
    wire [39:0] sent;
    endpoint #(p) endpoint (
        clock, reset, switched_valid[p], switched[40*p+:40], switched_ready[p],
        valid, sent, ready, sums[32*p+:32]
    );
    fifo fifo (clock, reset, valid, sent, ready, queued_valid[p], queued[40*p+:40], queued_ready[p]);
  end

  always @* begin
    digest = 0;
    for (n = 0; n < 8; n = n + 1) digest = digest ^ sums[32*n+:32];
  end
endmodule
