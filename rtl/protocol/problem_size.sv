// The words that a problem takes in each actor or bank, by shifting and adding, and whether it fits.
// The answer comes with is_done_o, and stays.
module problem_size
  import infimum_pkg::*;
#(
    parameter int Wide = 16,
    parameter int TileWords = 1024,
    parameter int BankWords = 2 ** 21,
    parameter int Slots = 512,
    parameter int Words = 512,
    parameter int Columns = 2048
) (
    input  logic      clk_i,
    input  settings_t settings_i,
    input  logic      measures_i,  // High for as long as it takes.
    input  logic      is_admm_i,
    output logic      is_done_o,
    output logic      fits_o,
    output address_t  words_o
);
  index_t height, width, height_q, width_q, per_row_q, per_column_q;
  logic [2*IndexBits:0] total_q;
  logic [4:0] steps_q;
  logic has_shape_q, unused;

  assign unused = ^settings_i;
  assign height = settings_i.height[IndexBits-1:0];
  assign width = settings_i.width[IndexBits-1:0];
  assign words_o = total_q[AddressBits-1:0];
  assign is_done_o = steps_q == 5'(IndexBits + 2);

  always_ff @(posedge clk_i) begin
    per_row_q <= is_admm_i ? (width + index_t'(Wide - 1)) >> $clog2(Wide) : width;
    per_column_q <= is_admm_i ? (height + index_t'(Wide - 1)) >> $clog2(Wide) : '0;
    has_shape_q <= height != '0 && settings_i.height <= 32'(is_admm_i ? Columns : Slots) &&
                   width != '0 && settings_i.width <= 32'(is_admm_i ? Columns : Words);
    fits_o <= has_shape_q &&
        32'(total_q) <= 32'(is_admm_i || settings_i.is_streamed[0] ? BankWords : TileWords);

    if (!measures_i) steps_q <= '0;
    else if (!is_done_o) steps_q <= steps_q + 1'b1;
    if (measures_i && steps_q == '0) begin
      {height_q, width_q, total_q} <= {height, width, 27'd0};
    end else if (measures_i && steps_q <= 5'(IndexBits)) begin
      total_q <= (total_q << 1) + (height_q[IndexBits-1] ? 27'(per_row_q) : '0) +
                 (width_q[IndexBits-1] ? 27'(per_column_q) : '0);
      {height_q, width_q} <= {height_q << 1, width_q << 1};
    end
  end
endmodule
