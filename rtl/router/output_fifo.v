// A FIFO of 16 bytes. Its output shows the oldest byte, and floats while it is empty.
module output_fifo (
    input        clock,
    input        reset,
    input        write,        // Must be low while full.
    input  [7:0] write_data,
    input        with_header,  // Writes two bytes, header first. Only while empty.
    input  [7:0] header,
    input        read,         // Ignored while empty.
    output [7:0] read_data,
    output       full,
    output       empty
);
  reg [7:0] memory[0:15];
  reg [3:0] head, tail;
  reg [4:0] count;

  wire       take = read && !empty;
  wire [3:0] place = tail + {3'd0, with_header};

  assign full = count == 5'd16;
  assign empty = count == 5'd0;
  assign read_data = empty ? 8'hzz : memory[head];

  always @(posedge clock)
    if (write) begin
      if (with_header) memory[tail] <= header;
      memory[place] <= write_data;
    end

  always @(posedge clock or posedge reset)
    if (reset) begin
      head  <= 4'd0;
      tail  <= 4'd0;
      count <= 5'd0;
    end else begin
      if (write) tail <= place + 4'd1;
      if (take) head <= head + 4'd1;
      if (write && !take) count <= with_header ? 5'd2 : count + 5'd1;
      if (take && !write) count <= count - 5'd1;
    end
endmodule
