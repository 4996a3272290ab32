// Four accumulators, changed by a stream of commands.
`timescale 1ns / 1ps

package accumulator_pkg;
  typedef logic [7:0] word_t;
  typedef enum logic [1:0] { LOAD, ADD, SUBTRACT, CLEAR_ALL } op_t;

  typedef struct packed {
    op_t op;
    logic [1:0] lane;
    word_t operand;
  } command_t;

  // Sums and differences stop at the ends of the range.
  function automatic word_t saturate(logic signed [9:0] sum);
    if (sum < 0) return '0;
    return sum > 255 ? '1 : word_t'(sum);
  endfunction
endpackage

interface command_if;
  import accumulator_pkg::*;
  logic valid, ready;
  command_t command;
  modport sink(input valid, command, output ready);
endinterface

module accumulator
  import accumulator_pkg::*;
(
    input logic clk,
    input logic rst,
    command_if.sink commands,
    output word_t totals[4]
);
  command_t command;
  word_t total;

  assign command = commands.command;
  assign commands.ready = !rst;

  always_comb
    unique case (command.op)
      LOAD: total = command.operand;
      ADD: total = saturate(10'(totals[command.lane]) + 10'(command.operand));
      SUBTRACT: total = saturate(10'(totals[command.lane]) - 10'(command.operand));
      default: total = '0;
    endcase

  always_ff @(posedge clk)
    if (rst || (commands.valid && command.op == CLEAR_ALL)) totals <= '{default: '0};
    else if (commands.valid) totals[command.lane] <= total;

  known_command: assert property (@(posedge clk) disable iff (rst) commands.valid |-> !$isunknown(command));
endmodule
