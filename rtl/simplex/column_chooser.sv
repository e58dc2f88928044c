// Keeps the objective row and the columns' labels. It updates the costs as the scaled pivot row
// streams by, and chooses the next column from them.
module column_chooser
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4,
    parameter int Words = 512
) (
    input  logic                clk_i,
    input  logic                rst_i,
    input  access_t             host_i,
    output number_t             host_data_o,
    input  number_t             cost_limit_i,
    input  pivot_t              pivot_i,
    input  logic                commits_i,
    input  logic                clears_i,
    input  logic                next_valid_i,
    input  index_t              next_word_i,
    input  logic                next_is_last_i,
    input  number_t [Lanes-1:0] entries_i,
    output logic                is_done_o,
    output column_t             column_o,
    output logic                overflow_o
);
  localparam number_t One = whole(Format.is_float, Format.fraction, 1'b0);
  localparam int Latency = mac_latency(Format.is_float, Format.is_deep);
  localparam int Bits = bits_for(Words);

  logic is_valid_q, is_last_q, is_priced, is_priced_last_q, will_be_last, unused_valid, unused;
  index_t word_q, coming_word, priced_word_q;
  number_t [Lanes-1:0] old_costs, bases, costs;
  number_t factor_q, costs_for_host, labels_for_host;
  label_t [Lanes-1:0] labels;
  label_t leaving;
  column_t [Lanes-1:0] columns;

  assign unused = ^pivot_i;
  assign host_data_o = costs_for_host | labels_for_host;
  assign leaving = '{kind: pivot_i.row.label.kind == Pinned ? Passive : Plain, id: pivot_i.row.label.id};

  always_ff @(posedge clk_i) begin
    {is_valid_q, word_q, is_last_q} <= {next_valid_i, next_word_i, next_is_last_i};
    {priced_word_q, is_priced_last_q} <= {coming_word, will_be_last};
    if (pivot_i.is_real) factor_q <= pivot_i.column.cost;
    else factor_q <= pivot_i.adopts_costs ? negated(Format.is_float, One) : '0;
  end

  // A mirrored variable and its artificial together cost 1 in phase 1.
  always_comb begin
    bases = pivot_i.adopts_costs ? '0 : old_costs;
    for (int l = 0; l < Lanes; l++) begin
      if (pivot_i.is_real && word_q == pivot_i.column.word && pivot_i.column.lane == 8'(l)) begin
        bases[l] = pivot_i.is_phase_one && pivot_i.row.label.kind == Mirrored ? One : '0;
      end
    end
  end

  mac_lanes #(.Format(Format), .Lanes(Lanes)) u_lanes (
      .clk_i, .rst_i, .valid_i(is_valid_q), .a_i(factor_q), .b_i(entries_i), .c_i(bases),
      .valid_o(is_priced), .y_o(costs), .overflow_o
  );

  delay_line #(.Width(IndexBits + 1), .Depth(Latency - 1)) u_places (
      .clk_i, .rst_i, .valid_i(is_valid_q), .data_i({word_q, is_last_q}),
      .valid_o(unused_valid), .data_o({coming_word, will_be_last})
  );

  lane_ram #(.Lanes(Lanes), .Depth(Words), .Target(TargetObjective)) u_costs (
      .clk_i, .host_i, .host_data_o(costs_for_host),
      .write_i({Lanes{is_priced}}), .write_address_i(priced_word_q[Bits-1:0]), .data_i(costs),
      .read_address_i(next_word_i[Bits-1:0]), .data_o(old_costs)
  );

  lane_ram #(.Lanes(Lanes), .Width($bits(label_t)), .Depth(Words), .Target(TargetColumnLabel)) u_labels (
      .clk_i, .host_i, .host_data_o(labels_for_host),
      .write_i(Lanes'(commits_i) << pivot_i.column.lane),
      .write_address_i(pivot_i.column.word[Bits-1:0]), .data_i({Lanes{leaving}}),
      .read_address_i(coming_word[Bits-1:0]), .data_o(labels)
  );

  for (genvar l = 0; l < Lanes; l++) begin : g_lane
    assign columns[l] = '{
            is_eligible: labels[l].kind == Plain && is_less(Format.is_float, costs[l], cost_limit_i),
            cost: costs[l],
            label: labels[l],
            word: priced_word_q,
            lane: 8'(l)
        };
  end

  column_tree #(.Format(Format), .Lanes(Lanes)) u_tree (
      .clk_i, .rst_i, .is_bland_i(pivot_i.is_bland), .clears_i, .valid_i(is_priced),
      .is_last_i(is_priced_last_q), .columns_i(columns), .is_done_o, .best_o(column_o)
  );
endmodule
