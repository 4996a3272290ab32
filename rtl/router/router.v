// A packet router: one input port and three output channels, each behind a FIFO.
// docs/router.md gives the protocol.
`timescale 1ns / 1ps

`include "input_port.v"
`include "output_fifo.v"

module router (
    input        clock,
    input        reset,
    input        packet_valid,
    input  [7:0] data,
    output       suspend_data_in,
    output       err,
    input        read_enb_0,
    input        read_enb_1,
    input        read_enb_2,
    output       vld_chan_0,
    output       vld_chan_1,
    output       vld_chan_2,
    output [7:0] channel0,
    output [7:0] channel1,
    output [7:0] channel2
);
  // Bit n of each belongs to channel n.
  wire [2:0] write, full, empty;
  wire       with_header;
  wire [7:0] header;

  assign {vld_chan_2, vld_chan_1, vld_chan_0} = ~empty;

  input_port in_port (
      .clock       (clock),
      .reset       (reset),
      .packet_valid(packet_valid),
      .data        (data),
      .suspend     (suspend_data_in),
      .err         (err),
      .full        (full),
      .empty       (empty),
      .write       (write),
      .with_header (with_header),
      .header      (header)
  );

  output_fifo fifo0 (
      .clock      (clock),
      .reset      (reset),
      .write      (write[0]),
      .write_data (data),
      .with_header(with_header),
      .header     (header),
      .read       (read_enb_0),
      .read_data  (channel0),
      .full       (full[0]),
      .empty      (empty[0])
  );

  output_fifo fifo1 (
      .clock      (clock),
      .reset      (reset),
      .write      (write[1]),
      .write_data (data),
      .with_header(with_header),
      .header     (header),
      .read       (read_enb_1),
      .read_data  (channel1),
      .full       (full[1]),
      .empty      (empty[1])
  );

  output_fifo fifo2 (
      .clock      (clock),
      .reset      (reset),
      .write      (write[2]),
      .write_data (data),
      .with_header(with_header),
      .header     (header),
      .read       (read_enb_2),
      .read_data  (channel2),
      .full       (full[2]),
      .empty      (empty[2])
  );
endmodule
