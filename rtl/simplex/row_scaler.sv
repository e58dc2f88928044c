// Divides the pivot row by the pivot, and caches it for the sweep. The entering column's place goes
// to the leaving variable, whose own entry is 1, or -1 if it is mirrored, or 0 if it is pinned.
module row_scaler
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4,
    parameter int Words = 512
) (
    input  logic                clk_i,
    input  logic                rst_i,
    input  pivot_t              pivot_i,
    input  number_t             minus_inverse_i,
    input  logic                valid_i,
    input  index_t              word_i,
    input  logic                is_last_i,
    input  number_t [Lanes-1:0] entries_i,
    // The place of the word that comes out in the next cycle.
    output logic                next_valid_o,
    output index_t              next_word_o,
    output logic                next_is_last_o,
    output number_t [Lanes-1:0] entries_o,
    output number_t             step_o,  // The entering variable's new value.
    output logic                overflow_o,
    input  index_t              cache_word_i,
    output number_t [Lanes-1:0] cached_o
);
  localparam number_t One = whole(Format.is_float, Format.fraction, 1'b0);
  localparam int Latency = mac_latency(Format.is_float, Format.is_deep);
  localparam int Bits = bits_for(Words);

  number_t [Lanes-1:0] entries;
  number_t own_entry, step;
  logic is_valid, unused;
  index_t word_q;
  assign unused = ^{pivot_i, cache_word_i, word_q};

  always_comb begin
    unique case (pivot_i.row.label.kind)
      Mirrored: own_entry = negated(Format.is_float, One);
      Pinned:   own_entry = '0;
      default:  own_entry = One;
    endcase
    entries = entries_i;
    for (int l = 0; l < Lanes; l++) begin
      if (pivot_i.is_real && word_i == pivot_i.column.word && pivot_i.column.lane == 8'(l)) begin
        entries[l] = own_entry;
      end
    end
  end

  mac_lanes #(.Format(Format), .Lanes(Lanes + 1)) u_lanes (
      .clk_i, .rst_i, .valid_i, .a_i(minus_inverse_i), .b_i({pivot_i.row.rhs, entries}), .c_i('0),
      .valid_o(is_valid), .y_o({step, entries_o}), .overflow_o
  );

  delay_line #(.Width(IndexBits + 1), .Depth(Latency - 1)) u_places (
      .clk_i, .rst_i, .valid_i, .data_i({word_i, is_last_i}),
      .valid_o(next_valid_o), .data_o({next_word_o, next_is_last_o})
  );

  always_ff @(posedge clk_i) begin
    word_q <= next_word_o;
    if (is_valid) step_o <= step;
  end

  block_ram #(.Width(32 * Lanes), .Depth(Words)) u_cache (
      .clk_i, .write_i(is_valid), .write_address_i(word_q[Bits-1:0]), .data_i(entries_o),
      .read_i(1'b1), .read_address_i(cache_word_i[Bits-1:0]), .data_o(cached_o)
  );
endmodule
