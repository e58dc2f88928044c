// Holds several rows, or streams them through a bank, and subtracts multiples of the pivot row from
// them. Their right-hand sides, labels and entries in the pivot column always stay here. As a row
// goes by, its entry in the next pivot column is caught, and it bids in the next ratio test.
//
// A word passes four points: `asked` of the memories, `read` a cycle later, `coming` in the cycle
// before its result, and `done`.
module row_actor
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4,
    parameter int TileWords = 1024,
    parameter int Slots = 512,
    parameter int Actor = 0,
    parameter bit HasBank = 1'b1
) (
    input  logic                clk_i,
    input  logic                rst_i,
    input  access_t             host_i,
    output number_t             host_data_o,
    input  settings_t           settings_i,
    input  pivot_t              pivot_i,
    input  logic                commits_i,
    input  column_t             next_column_i,
    input  beat_t               asked_i,
    input  logic                read_valid_i,
    input  number_t [Lanes-1:0] streamed_i,   // With read_valid_i, as are the next three.
    output number_t [Lanes-1:0] entries_o,
    input  number_t [Lanes-1:0] pivot_row_i,
    input  number_t             step_i,
    input  beat_t               coming_i,
    input  logic                done_valid_i,
    input  beat_t               done_i,
    output number_t [Lanes-1:0] results_o,
    output row_t                bid_o,        // One cycle after a row's end, or two if deep.
    output logic                is_artificial_o,
    output logic                overflow_o,
    // The ADMM core borrows the lanes.
    input  logic                lends_i,  // A cycle before the operands.
    input  number_t             lent_a_i,
    input  number_t [Lanes-1:0] lent_b_i,
    input  number_t [Lanes-1:0] lent_c_i
);
  localparam number_t MinusOne = negated(Format.is_float, whole(Format.is_float, Format.fraction, 1'b0));
  localparam number_t Two = whole(Format.is_float, Format.fraction, 1'b1);
  localparam int TileBits = bits_for(TileWords);
  localparam int SlotBits = bits_for(Slots);

  logic is_streamed_q, negates_q, is_lent, is_active, is_pivot_row_q, is_mine, ends_row, unused_valid, unused;
  logic [Lanes-1:0] in_pivot_column_q;
  number_t [Lanes-1:0] tile_word, bases;
  number_t old_factor, factor, old_rhs, raw_rhs, rhs, caught_q, entry;
  number_t tile_for_host, rhs_for_host, label_for_host;
  label_t label;

  assign unused = ^{asked_i, coming_i, done_i, next_column_i};
  assign host_data_o = tile_for_host | rhs_for_host | label_for_host;
  assign is_active = HasBank || !is_streamed_q;
  assign is_mine = pivot_i.is_real && pivot_i.row.actor == 8'(Actor);
  assign entries_o = is_streamed_q ? streamed_i : tile_word;

  always_ff @(posedge clk_i) begin
    is_streamed_q <= settings_i.is_streamed[0];
    negates_q <= pivot_i.negates;
    is_pivot_row_q <= is_mine && asked_i.slot == pivot_i.row.slot;
    in_pivot_column_q <=
        Lanes'(pivot_i.is_real && asked_i.word == pivot_i.column.word) << pivot_i.column.lane;
  end

  local_register u_lent (.clk_i, .data_i(lends_i), .data_o(is_lent));

  // The pivot row itself becomes 0 - (-1) × the scaled row. A negated row x becomes x - 2x.
  always_comb begin
    if (negates_q) factor = old_rhs[31] ? Two : '0;
    else factor = is_pivot_row_q ? MinusOne : pivot_i.is_real ? old_factor : '0;
    for (int l = 0; l < Lanes; l++) begin
      bases[l] = is_pivot_row_q || in_pivot_column_q[l] ? '0 : entries_o[l];
    end
  end

  mac_lanes #(.Format(Format), .Lanes(Lanes + 1)) u_lanes (
      .clk_i, .rst_i, .valid_i(is_lent || (read_valid_i && is_active)),
      .a_i(is_lent ? lent_a_i : factor),
      .b_i(is_lent ? {32'd0, lent_b_i} : negates_q ? {old_rhs, entries_o} : {step_i, pivot_row_i}),
      .c_i(is_lent ? {32'd0, lent_c_i} : {is_pivot_row_q ? 32'd0 : old_rhs, bases}),
      .valid_o(unused_valid), .y_o({raw_rhs, results_o}), .overflow_o
  );

  // A right-hand side that has slipped below zero, by a tolerance at most, is put back.
  logic is_next_column_q;
  assign ends_row = done_valid_i && done_i.ends_row;
  assign rhs = raw_rhs[31] && label.kind != Passive ? '0 : raw_rhs;
  assign entry = is_next_column_q ? results_o[next_column_i.lane[bits_for(Lanes)-1:0]] : caught_q;
  always_ff @(posedge clk_i) begin
    is_next_column_q <= coming_i.word == next_column_i.word;
    if (done_valid_i) caught_q <= entry;
  end

  lane_ram #(.Lanes(Lanes), .Depth(TileWords), .Target(TargetTile), .Unit(Actor)) u_tile (
      .clk_i, .host_i, .host_data_o(tile_for_host),
      .write_i({Lanes{done_valid_i && !is_streamed_q}}),
      .write_address_i(done_i.address[TileBits-1:0]), .data_i(results_o),
      .read_address_i(asked_i.address[TileBits-1:0]), .data_o(tile_word)
  );

  lane_ram #(.Lanes(1), .Depth(Slots), .Target(TargetRhs), .Unit(Actor)) u_rhs (
      .clk_i, .host_i, .host_data_o(rhs_for_host),
      .write_i(ends_row && is_active), .write_address_i(done_i.slot[SlotBits-1:0]), .data_i(rhs),
      .read_address_i(asked_i.slot[SlotBits-1:0]), .data_o(old_rhs)
  );

  lane_ram #(.Lanes(1), .Width($bits(label_t)), .Depth(Slots), .Target(TargetRowLabel), .Unit(Actor)) u_labels (
      .clk_i, .host_i, .host_data_o(label_for_host),
      .write_i(commits_i && is_mine), .write_address_i(pivot_i.row.slot[SlotBits-1:0]),
      .data_i(pivot_i.column.label), .read_address_i(coming_i.slot[SlotBits-1:0]), .data_o(label)
  );

  block_ram #(.Depth(Slots)) u_pivot_column (
      .clk_i, .write_i(ends_row), .write_address_i(done_i.slot[SlotBits-1:0]), .data_i(entry),
      .read_i(1'b1), .read_address_i(asked_i.slot[SlotBits-1:0]), .data_o(old_factor)
  );

  logic bids;
  index_t bid_slot;
  label_t bid_label;
  number_t bid_entry, bid_rhs;

  delay_line #(.Width(IndexBits + $bits(label_t) + 64), .Depth(int'(Format.is_deep))) u_bid (
      .clk_i, .rst_i, .valid_i(ends_row), .data_i({done_i.slot, label, entry, rhs}),
      .valid_o(bids), .data_o({bid_slot, bid_label, bid_entry, bid_rhs})
  );

  ratio_candidate #(.Format(Format), .Actor(Actor)) u_candidate (
      .clk_i, .settings_i, .pivot_i, .valid_i(bids), .is_active_i(is_active), .slot_i(bid_slot),
      .label_i(bid_label), .entry_i(bid_entry), .rhs_i(bid_rhs), .row_o(bid_o), .is_artificial_o
  );
endmodule
