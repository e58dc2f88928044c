// The best column of a stream of words: the least cost, or under Bland's rule the least label.
// A tie goes to the earlier column.
module column_tree
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4
) (
    input  logic                clk_i,
    input  logic                rst_i,
    input  logic                is_bland_i,
    input  logic                clears_i,
    input  logic                valid_i,
    input  logic                is_last_i,
    input  column_t [Lanes-1:0] columns_i,
    output logic                is_done_o,
    output column_t             best_o
);
  localparam int Levels = $clog2(Lanes);

  function automatic column_t better(logic is_bland, column_t first, column_t second);
    logic is_ahead = is_bland ? second.label.id < first.label.id :
                                is_less(Format.is_float, second.cost, first.cost);
    return second.is_eligible && (is_ahead || !first.is_eligible) ? second : first;
  endfunction

  // A shallow format passes three levels in a cycle.
  for (genvar level = 0; level <= Levels; level++) begin : g_level
    localparam int Count = Lanes >> level;
    column_t [Count-1:0] winners, columns;
    logic was_valid, was_last, is_valid, is_last;

    if (level == 0) begin : g_leaves
      assign {was_valid, was_last, winners} = {valid_i, is_last_i, columns_i};
    end else begin : g_pairs
      assign {was_valid, was_last} = {g_level[level-1].is_valid, g_level[level-1].is_last};
      for (genvar k = 0; k < Count; k++) begin : g_pair
        assign winners[k] =
            better(is_bland_i, g_level[level-1].columns[2*k], g_level[level-1].columns[2*k+1]);
      end
    end

    delay_line #(
        .Width(Count * $bits(column_t) + 1),
        .Depth(Format.is_deep || (level > 0 && level % 3 == 0) ? 1 : 0)
    ) u_stage (
        .clk_i, .rst_i, .valid_i(was_valid), .data_i({was_last, winners}),
        .valid_o(is_valid), .data_o({is_last, columns})
    );
  end

  always_ff @(posedge clk_i) begin
    if (g_level[Levels].is_valid) begin
      best_o <= better(is_bland_i, best_o, g_level[Levels].columns[0]);
      is_done_o <= g_level[Levels].is_last;
    end
    if (clears_i || rst_i) {best_o.is_eligible, is_done_o} <= '0;
  end
endmodule
