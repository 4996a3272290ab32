// A small core whose instances differ only in their id.
module core #(parameter [15:0] ID = 0) (input clk, input rst, input [31:0] in, output reg [31:0] out);
  reg [31:0] acc, pc; reg [31:0] regs [0:7]; reg [2:0] state; reg [31:0] alu;
  wire [31:0] insn = pc * 32'h9e3779b1 ^ {ID, ID};
  wire [2:0] op = insn[31:29], rd = insn[28:26], rs = insn[25:23];
  wire [31:0] a = regs[rs];
  wire [31:0] b = insn[22] ? in : {16'b0, insn[15:0]};
  wire zero = acc == 0;
  integer i;
  always @* begin
    case (op)
      0: alu = a + b;
      1: alu = a - b;
      2: alu = a & b;
      3: alu = a | b;
      4: alu = a ^ b;
      5: alu = a << b[4:0];
      6: alu = a >> b[4:0];
      default: alu = a + ID;
    endcase
  end
  always @(posedge clk)
    if (rst) begin
      acc <= ID; pc <= 0; state <= 0; out <= 0;
      for (i = 0; i < 8; i = i + 1) regs[i] <= i + ID;
    end else begin
      case (state)
        0: state <= 1;
        1: begin acc <= alu; state <= 2; end
        2: begin regs[rd] <= acc; state <= zero ? 0 : 3; end
        default: begin out <= out ^ acc; state <= 0; end
      endcase
      pc <= pc + 1;
    end
endmodule
