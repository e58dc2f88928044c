// The ratio test: a tree over the actors, and then the best so far over their slots.
module ratio_tree
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Actors = 4
) (
    input  logic              clk_i,
    input  logic              rst_i,
    input  logic              valid_i,
    input  logic              is_last_i,
    input  row_t [Actors-1:0] rows_i,
    output logic              is_done_o,
    output row_t              best_o
);
  localparam int Levels = $clog2(Actors);

  for (genvar level = 0; level <= Levels; level++) begin : g_level
    localparam int Count = Actors >> level;
    row_t [Count-1:0] rows;
    logic [Count-1:0] are_valid;

    if (level == 0) begin : g_leaves
      assign {are_valid, rows} = {{Count{valid_i}}, rows_i};
    end else begin : g_pairs
      for (genvar k = 0; k < Count; k++) begin : g_pair
        ratio_node #(.Format(Format)) u_node (
            .clk_i, .rst_i, .valid_i(&g_level[level-1].are_valid[2*k+:2]), .ignores_first_i(1'b0),
            .first_i(g_level[level-1].rows[2*k]), .second_i(g_level[level-1].rows[2*k+1]),
            .valid_o(are_valid[k]), .best_o(rows[k])
        );
      end
    end
  end

  logic unused_valid, unused_data;

  ratio_node #(.Format(Format)) u_so_far (
      .clk_i, .rst_i, .valid_i(g_level[Levels].are_valid[0]),
      .ignores_first_i(g_level[Levels].rows[0].slot == '0),
      .first_i(best_o), .second_i(g_level[Levels].rows[0]), .valid_o(unused_valid), .best_o
  );

  delay_line #(.Depth((Levels + 1) * ratio_latency(Format.is_deep))) u_end (
      .clk_i, .rst_i, .valid_i(valid_i && is_last_i), .data_i(1'b0),
      .valid_o(is_done_o), .data_o(unused_data)
  );
endmodule
