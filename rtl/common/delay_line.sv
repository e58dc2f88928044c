// Delays a stream that is never held up. With a depth of 0 it is a wire.
module delay_line #(
    parameter int Width = 1,
    parameter int Depth = 1
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic             valid_i,
    input  logic [Width-1:0] data_i,
    output logic             valid_o,
    output logic [Width-1:0] data_o
);
  if (Depth == 0) begin : g_wire
    logic unused;
    assign unused = clk_i ^ rst_i;
    assign valid_o = valid_i;
    assign data_o = data_i;
  end else begin : g_registers
    logic [Depth-1:0] valid_q;
    logic [Width-1:0] data_q[Depth];
    always_ff @(posedge clk_i) begin
      valid_q <= rst_i ? '0 : Depth'({valid_q, valid_i});
      data_q[0] <= data_i;
    end
    for (genvar k = 1; k < Depth; k++) begin : g_stage
      always_ff @(posedge clk_i) data_q[k] <= data_q[k-1];
    end
    assign valid_o = valid_q[Depth-1];
    assign data_o = data_q[Depth-1];
  end
endmodule
