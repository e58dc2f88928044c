// A queue in block RAM, whose read register is its head. A word may be written lane by lane
// before it is pushed.
module stream_fifo #(
    parameter int Lanes = 4,
    parameter int Depth = 128,  // A power of two.
    localparam int Width = 32 * Lanes,
    localparam int Bits = $clog2(Depth)
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic             valid_i,
    output logic             ready_o,
    input  logic [Lanes-1:0] strobes_i,
    input  logic [Width-1:0] data_i,
    output logic             valid_o,
    input  logic             ready_i,
    output logic [Width-1:0] data_o,
    output logic [Bits:0]    level_o  // With the head.
);
  logic [Bits:0] written_q, read_q;
  logic pushes, refills, holds_more_q;

  assign ready_o = !level_o[Bits];
  assign pushes = valid_i && ready_o;
  assign refills = holds_more_q && (!valid_o || ready_i);

  always_ff @(posedge clk_i) begin
    if (pushes) written_q <= written_q + 1'b1;
    if (refills) read_q <= read_q + 1'b1;
    holds_more_q <= pushes || (refills ? written_q != read_q + 1'b1 : holds_more_q);
    valid_o <= refills || (valid_o && !ready_i);
    if (pushes != (valid_o && ready_i)) level_o <= pushes ? level_o + 1'b1 : level_o - 1'b1;
    if (rst_i) {written_q, read_q, holds_more_q, valid_o, level_o} <= '0;
  end

  for (genvar l = 0; l < Lanes; l++) begin : g_lane
    block_ram #(.Depth(Depth)) u_ram (
        .clk_i,
        .write_i(strobes_i[l] && ready_o),
        .write_address_i(written_q[Bits-1:0]),
        .data_i(data_i[32*l+:32]),
        .read_i(refills),
        .read_address_i(read_q[Bits-1:0]),
        .data_o(data_o[32*l+:32])
    );
  end
endmodule
