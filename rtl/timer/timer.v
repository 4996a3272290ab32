// Down-counting timers behind an APB4 port. examples/timer/registers.ts is the map of the registers.
module timer #(
    parameter CHANNELS = 2
) (
    input pclk,
    input presetn,
    input psel,
    input penable,
    input pwrite,
    input [7:0] paddr,
    input [31:0] pwdata,
    input [3:0] pstrb,
    output reg [31:0] prdata,
    output pready,
    output pslverr,
    output irq
);
  localparam [31:0] ID = {16'h7131, 8'd0, CHANNELS[7:0]};

  // Page 0 has the shared registers, and page n + 1 those of channel n.
  wire [3:0] page = paddr[7:4];
  wire [1:0] word = paddr[3:2];
  wire write = psel && penable && pwrite && !pslverr;
  wire [31:0] strobed = {{8{pstrb[3]}}, {8{pstrb[2]}}, {8{pstrb[1]}}, {8{pstrb[0]}}};
  wire [31:0] set = pwdata & strobed;

  reg [CHANNELS-1:0] mask, expired;
  wire [CHANNELS-1:0] expires;
  wire [32*CHANNELS-1:0] channel_data;

  assign pready = 1;
  assign pslverr = psel && penable && (page > CHANNELS || (page == 0 && word == 3));
  assign irq = |(expired & mask);

  always @(posedge pclk)
    if (!presetn) begin
      mask <= 0;
      expired <= 0;
    end else begin
      if (write && page == 0 && word == 1) mask <= mask & ~strobed | set;
      expired <= expired & ~(write && page == 0 && word == 2 ? set : 0) | expires;
    end

  always @*
    if (pslverr) prdata = 0;
    else if (page != 0) prdata = channel_data >> 32 * (page - 1);
    else prdata = word == 0 ? ID : word == 1 ? mask : expired;

  genvar n;
  for (n = 0; n < CHANNELS; n = n + 1) begin : channel
    reg [1:0] mode;  // 0 is off, 1 runs once and 2 is periodic
    reg [15:0] reload, count;
    wire chosen = write && page == n + 1;
    wire running = mode != 0 && count != 0;

    assign expires[n] = running && count == 1;
    assign channel_data[32*n+:32] = word == 0 ? mode : word == 1 ? reload : word == 2 ? count : 0;

    always @(posedge pclk)
      if (!presetn) begin
        mode <= 0;
        reload <= 16'hffff;
        count <= 0;
      end else begin
        if (chosen && word == 0 && pstrb[0]) mode <= pwdata[1:0];
        if (chosen && word == 1) reload <= reload & ~strobed | set;
        if (chosen && word == 3 && set[0]) count <= reload;
        else if (running) count <= expires[n] && mode == 2 ? reload : count - 1;
      end
  end
endmodule
