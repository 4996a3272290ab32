// An AXI4 RAM that moves a beat in each cycle, both ways at once. It starts as zeros.
`timescale 1ns / 1ps

module axi_ram #(parameter DATA_BITS = 32, ADDR_BITS = 16, ID_BITS = 4) (
    input                       clk, rst,
    input      [ID_BITS-1:0]    s_axi_awid, s_axi_arid,
    input      [ADDR_BITS-1:0]  s_axi_awaddr, s_axi_araddr,
    input      [7:0]            s_axi_awlen, s_axi_arlen,
    input      [2:0]            s_axi_awsize, s_axi_arsize,
    input      [1:0]            s_axi_awburst, s_axi_arburst,
    input                       s_axi_awvalid, s_axi_arvalid,
    output                      s_axi_awready, s_axi_arready,
    input      [DATA_BITS-1:0]  s_axi_wdata,
    input      [DATA_BITS/8-1:0] s_axi_wstrb,
    input                       s_axi_wlast, s_axi_wvalid,
    output                      s_axi_wready,
    output reg [ID_BITS-1:0]    s_axi_bid, s_axi_rid,
    output     [1:0]            s_axi_bresp, s_axi_rresp,
    output reg                  s_axi_bvalid, s_axi_rvalid,
    input                       s_axi_bready, s_axi_rready,
    output reg [DATA_BITS-1:0]  s_axi_rdata,
    output reg                  s_axi_rlast
);
  localparam LANES = DATA_BITS / 8, WORDS = (1 << ADDR_BITS) / LANES;

  reg [DATA_BITS-1:0] words[0:WORDS-1];
  integer word, lane;
  initial for (word = 0; word < WORDS; word = word + 1) words[word] = 0;

  wire writing, reading, read_last;
  wire [ID_BITS-1:0] write_id, read_id;
  wire [ADDR_BITS-1:0] write_addr, read_addr;
  wire write_beat = s_axi_wvalid && s_axi_wready;
  wire read_beat = reading && (!s_axi_rvalid || s_axi_rready);

  axi_burst #(ADDR_BITS, ID_BITS) write (
      clk, rst, s_axi_awvalid, s_axi_awid, s_axi_awaddr, s_axi_awlen, s_axi_awsize, s_axi_awburst,
      write_beat, writing, write_id, write_addr, );
  axi_burst #(ADDR_BITS, ID_BITS) read (
      clk, rst, s_axi_arvalid, s_axi_arid, s_axi_araddr, s_axi_arlen, s_axi_arsize, s_axi_arburst,
      read_beat, reading, read_id, read_addr, read_last);

  assign s_axi_awready = !writing, s_axi_arready = !reading;
  assign s_axi_wready = writing && !s_axi_bvalid;
  assign s_axi_bresp = 0, s_axi_rresp = 0;

  always @(posedge clk) begin
    if (s_axi_bready) s_axi_bvalid <= 0;
    if (write_beat) begin
      for (lane = 0; lane < LANES; lane = lane + 1)
        if (s_axi_wstrb[lane]) words[write_addr/LANES][8*lane+:8] <= s_axi_wdata[8*lane+:8];
      if (s_axi_wlast) {s_axi_bvalid, s_axi_bid} <= {1'b1, write_id};
    end
    if (s_axi_rready) s_axi_rvalid <= 0;
    if (read_beat) begin
      {s_axi_rvalid, s_axi_rid, s_axi_rlast} <= {1'b1, read_id, read_last};
      s_axi_rdata <= words[read_addr/LANES];
    end
    if (rst) {s_axi_bvalid, s_axi_rvalid} <= 0;
  end
endmodule

// Takes a request while it is not busy, and gives the address of each of its beats in turn.
module axi_burst #(parameter ADDR_BITS = 16, ID_BITS = 4) (
    input                      clk, rst, request,
    input      [ID_BITS-1:0]   request_id,
    input      [ADDR_BITS-1:0] request_addr,
    input      [7:0]           len,
    input      [2:0]           size,
    input      [1:0]           burst,
    input                      beat,
    output reg                 busy,
    output reg [ID_BITS-1:0]   id,
    output reg [ADDR_BITS-1:0] addr,
    output                     last
);
  localparam FIXED = 0, INCR = 1;

  reg [7:0] left;
  reg [ADDR_BITS-1:0] step;
  reg [ADDR_BITS-1:0] moving;  // the bits of the address that may change

  assign last = left == 0;

  always @(posedge clk)
    if (rst) busy <= 0;
    else if (!busy) begin
      {busy, id, addr, left} <= {request, request_id, request_addr, len};
      step <= 1 << size;
      moving <= burst == FIXED ? 0 : burst == INCR ? ~0 : ((len + 1) << size) - 1;
    end else if (beat) begin
      addr <= addr & ~moving | addr + step & moving;
      left <= left - 1;
      busy <= !last;
    end
endmodule
