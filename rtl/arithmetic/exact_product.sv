// A key in the order of the exact products of numbers that are not negative. A deep format takes
// two cycles, and a shallow one none.
module exact_product
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat
) (
    input  logic        clk_i,
    input  number_t     a_i,
    input  number_t     b_i,
    output logic [61:0] key_o
);
  logic unused;
  assign unused = ^{clk_i, a_i[31], b_i[31]};

  if (Format.is_float) begin : g_float
    logic [47:0] product_q;
    logic [8:0] exponent_q;
    logic is_zero_q;
    always_ff @(posedge clk_i) begin
      product_q <= {1'b1, a_i[22:0]} * {1'b1, b_i[22:0]};
      exponent_q <= 9'(a_i[30:23]) + 9'(b_i[30:23]);
      is_zero_q <= a_i[30:23] == '0 || b_i[30:23] == '0;
      if (is_zero_q) key_o <= '0;
      else key_o <= 62'({exponent_q + 9'(product_q[47]), product_q << !product_q[47]});
    end
  end else if (Format.is_deep) begin : g_deep
    logic [29:0] highs_q;
    logic [31:0] lows_q;
    logic [30:0] high_low_q, low_high_q;
    always_ff @(posedge clk_i) begin
      highs_q <= a_i[30:16] * b_i[30:16];
      lows_q <= a_i[15:0] * b_i[15:0];
      high_low_q <= a_i[30:16] * b_i[15:0];
      low_high_q <= a_i[15:0] * b_i[30:16];
      key_o <= {{highs_q, lows_q[31:16]} + 46'(high_low_q) + 46'(low_high_q), lows_q[15:0]};
    end
  end else begin : g_shallow
    assign key_o = a_i[30:0] * b_i[30:0];
  end
endmodule
