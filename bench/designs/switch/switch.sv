// A packet switch whose outputs feed its inputs, in structs and interfaces. switch.v is the same in vectors.
`timescale 1ns / 1ps

package packets;
  localparam int PORTS = 8, DEPTH = 4;
  typedef logic [2:0] port_t;
  typedef enum logic [1:0] {ADD, MIX, SWAP, PASS} kind_t;
  typedef struct packed {
    kind_t kind;
    port_t to, from;
  } header_t;
  typedef struct packed {
    header_t         header;
    logic [3:0][7:0] data;
  } packet_t;

  function automatic packet_t reply(packet_t packet, logic [31:0] noise, port_t id);
    packet_t result = packet;
    case (packet.header.kind)
      ADD: result.data += noise;
      MIX: result.data[noise[9:8]] ^= noise[7:0];
      SWAP: result.data = {<<byte{packet.data}};
      default: ;
    endcase
    result.header = '{kind: kind_t'(noise[11:10]), to: noise[14:12], from: id};
    return result;
  endfunction
endpackage

interface link;
  logic valid, ready;
  packets::packet_t packet;
  modport source(output valid, packet, input ready);
  modport sink(input valid, packet, output ready);
endinterface

module fifo import packets::*; (input logic clock, reset, link.sink in, link.source out);
  packet_t words[DEPTH];
  struct packed {
    logic [1:0] read, write;
    logic [2:0] count;
  } state, next;

  assign in.ready = state.count != DEPTH;
  assign out.valid = state.count != 0;
  assign out.packet = words[state.read];

  always_comb begin
    next = state;
    if (in.valid && in.ready) begin
      next.write++;
      next.count++;
    end
    if (out.valid && out.ready) begin
      next.read++;
      next.count--;
    end
  end

  always_ff @(posedge clock) begin
    state <= reset ? '0 : next;
    if (in.valid && in.ready) words[state.write] <= in.packet;
  end
endmodule

module crossbar import packets::*; (input logic clock, reset, link.sink in[PORTS], link.source out[PORTS]);
  packet_t [PORTS-1:0] heads;
  port_t [PORTS-1:0] chosen;
  logic [PORTS-1:0] waiting, moving;

  for (genvar p = 0; p < PORTS; p++) begin : port
    port_t last, choice;
    logic found;

    assign heads[p] = in[p].packet;
    assign waiting[p] = in[p].valid;
    assign in[p].ready = waiting[p] && moving[heads[p].header.to] && chosen[heads[p].header.to] == p;

    always_comb begin
      found = 0;
      choice = 0;
      for (int n = 0; n < PORTS; n++)
        if (waiting[n] && heads[n].header.to == p && (!found || (choice <= last && n > last))) begin
          found = 1;
          choice = port_t'(n);
        end
    end

    assign chosen[p] = choice;
    assign moving[p] = found && out[p].ready;
    assign out[p].valid = found;
    assign out[p].packet = heads[choice];

    always_ff @(posedge clock)
      if (reset) last <= '0;
      else if (moving[p]) last <= choice;
  end
endmodule

module endpoint import packets::*; #(port_t ID = 0) (
    input logic clock, reset,
    link.sink in,
    link.source out,
    output logic [31:0] sum
);
  logic [31:0] noise;
  packet_t latest;

  assign in.ready = noise[2:0] inside {[1:6]};
  assign out.valid = noise[3];
  assign out.packet = reply(latest, noise, ID);

  always_ff @(posedge clock)
    if (reset) begin
      noise <= 32'h9e3779b9 + ID;
      latest <= '0;
      sum <= '0;
    end else begin
      noise <= noise * 1664525 + 1013904223 ^ noise >> 15;
      if (in.valid && in.ready) begin
        latest <= in.packet;
        sum <= {sum[30:0], sum[31]} + in.packet.data + in.packet.header.from;
      end
    end
endmodule

module bench;
  import packets::*;
  logic clock, reset;
  logic [31:0] sums[PORTS], digest;
  link sent[PORTS] (), queued[PORTS] (), switched[PORTS] ();

  harness harness (.*);
  crossbar crossbar (.in(queued), .out(switched), .*);
  for (genvar p = 0; p < PORTS; p++) begin : port
    endpoint #(p) endpoint (.in(switched[p]), .out(sent[p]), .sum(sums[p]), .*);
    fifo fifo (.in(sent[p]), .out(queued[p]), .*);
  end

  always_comb begin
    digest = '0;
    foreach (sums[p]) digest ^= sums[p];
  end
endmodule
