// Takes packets a byte at a time, checks their parity, and steers them to a FIFO.
module input_port (
    input            clock,
    input            reset,
    input            packet_valid,
    input      [7:0] data,
    output reg       suspend,
    output reg       err,
    input      [2:0] full,
    input      [2:0] empty,
    output     [2:0] write,
    output           with_header,  // The header that waited goes in ahead of data.
    output reg [7:0] header
);
  localparam [2:0] ADDR_WAIT = 3'd0;
  localparam [2:0] DATA_LOAD = 3'd1;
  localparam [2:0] PARITY_LOAD = 3'd2;
  localparam [2:0] HOLD_STATE = 3'd3;
  localparam [2:0] BUSY_STATE = 3'd4;

  reg [2:0] state, next_state;
  reg [7:0] parity;  // The XOR of the packet so far: zero after a good parity byte.
  reg       store;

  // Address 3 shifts the bit out: it selects no FIFO, so it never waits and is never stored.
  wire [1:0] addr = state == ADDR_WAIT ? data[1:0] : header[1:0];
  wire [2:0] target = 3'b001 << addr;
  wire       target_full = |(target & full);
  wire       target_busy = |(target & ~empty);

  assign write = store ? target : 3'b000;
  assign with_header = state == BUSY_STATE;

  always @* begin
    next_state = state;
    suspend = 1'b0;
    store = 1'b0;
    case (state)
      ADDR_WAIT:
      if (packet_valid) begin
        store = !target_busy;
        next_state = target_busy ? BUSY_STATE : DATA_LOAD;
      end
      BUSY_STATE: begin
        suspend = target_busy;
        store = !target_busy;
        if (!target_busy) next_state = DATA_LOAD;
      end
      DATA_LOAD, HOLD_STATE: begin
        suspend = target_full;
        store = !target_full;
        if (target_full) next_state = HOLD_STATE;
        else next_state = packet_valid ? DATA_LOAD : PARITY_LOAD;
      end
      default: begin  // PARITY_LOAD
        suspend = 1'b1;
        next_state = ADDR_WAIT;
      end
    endcase
  end

  always @(posedge clock or posedge reset)
    if (reset) begin
      state  <= ADDR_WAIT;
      header <= 8'h00;
      parity <= 8'h00;
      err    <= 1'b0;
    end else begin
      state <= next_state;
      err   <= state == PARITY_LOAD && parity != 8'h00;
      if (state == ADDR_WAIT) begin
        if (packet_valid) begin
          header <= data;
          parity <= data;
        end
      end else if (!suspend) parity <= parity ^ data;
    end
endmodule
