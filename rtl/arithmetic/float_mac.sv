// y = c - ab in IEEE float32: a product and a sum, each rounded to nearest even. Subnormal results
// become zero, and zero has no sign. An overflow gives the largest number, and is flagged.
module float_mac
  import infimum_pkg::*;
(
    input  logic    clk_i,
    input  logic    valid_i,
    input  number_t a_i,
    input  number_t b_i,
    input  number_t c_i,
    output number_t y_o,
    output logic    overflow_o
);
  // A mantissa with its leading one, or zero, and the bits that decide its rounding.
  typedef struct packed {
    logic              sign;
    logic signed [9:0] exponent;
    logic [23:0]       mantissa;
    logic              guard;
    logic              sticky;
  } unrounded_t;

  function automatic logic [23:0] mantissa_of(logic [30:0] magnitude);
    return magnitude[30:23] == '0 ? '0 : {1'b1, magnitude[22:0]};
  endfunction

  // The overflow flag, and then the number.
  function automatic logic [32:0] rounded(unrounded_t x);
    logic rises = x.guard && (x.sticky || x.mantissa[0]);
    logic [32:0] sum = {x.exponent, x.mantissa[22:0]} + 33'(rises);
    if (!x.mantissa[23] || signed'(sum[32:23]) < 10'sd1) return '0;
    if (signed'(sum[32:23]) > 10'sd254) return {1'b1, x.sign, 31'h7f7f_ffff};
    return {1'b0, x.sign, sum[30:0]};
  endfunction

  // Below three more bits, the last of which says whether anything was lost.
  function automatic logic [27:0] aligned(logic [23:0] mantissa, logic [7:0] gap);
    logic [51:0] shifted = {mantissa, 28'd0} >> (gap > 8'd27 ? 8'd27 : gap);
    return {1'b0, shifted[51:26], shifted[25:0] != '0};
  endfunction

  function automatic unrounded_t normalised(logic sign, logic [7:0] exponent, logic [27:0] sum);
    logic [27:0] bits = sum;
    logic [4:0] zeros = '0;
    for (int k = 4; k >= 0; k--) begin
      zeros[k] = bits >> (28 - 2 ** k) == '0;
      if (zeros[k]) bits = bits << 2 ** k;
    end
    return {sign, 10'(exponent) + 10'd1 - 10'(zeros), bits[27:3], bits[2:0] != '0};
  endfunction

  logic [6:0] valid_q;
  number_t a_q, b_q, c_q[4], term_q;
  logic [47:0] product_q;
  logic [9:0] exponent_q;
  logic sign_q, subtracts, sum_sign_q;
  unrounded_t product_bits_q, sum_bits_q;
  logic [3:0] overflow_q;
  number_t larger_q, smaller_q;
  logic [7:0] sum_exponent_q;
  logic [27:0] sum_q, base, addend;

  assign base = {1'b0, mantissa_of(larger_q[30:0]), 3'd0};
  assign addend = aligned(mantissa_of(smaller_q[30:0]), larger_q[30:23] - smaller_q[30:23]);
  assign subtracts = larger_q[31] != smaller_q[31];

  // Each stage works only on valid data, which spares power and a simulator's time.
  always_ff @(posedge clk_i) begin
    valid_q <= {valid_q[5:0], valid_i};
    if (valid_i) {a_q, b_q, c_q[0]} <= {a_i, b_i, c_i};
    if (valid_q[0]) begin
      product_q <= mantissa_of(a_q[30:0]) * mantissa_of(b_q[30:0]);
      exponent_q <= 10'(a_q[30:23]) + 10'(b_q[30:23]) - 10'd127;
      sign_q <= a_q[31] == b_q[31];
      c_q[1] <= c_q[0];
    end
    if (valid_q[1]) begin
      product_bits_q <= product_q[47] ?
          {sign_q, exponent_q + 10'd1, product_q[47:23], product_q[22:0] != '0} :
          {sign_q, exponent_q, product_q[46:22], product_q[21:0] != '0};
      c_q[2] <= c_q[1];
    end
    if (valid_q[2]) begin
      {overflow_q[0], term_q} <= rounded(product_bits_q);
      c_q[3] <= c_q[2];
    end
    if (valid_q[3]) begin
      {larger_q, smaller_q} <= term_q[30:0] > c_q[3][30:0] ? {term_q, c_q[3]} : {c_q[3], term_q};
      overflow_q[1] <= overflow_q[0];
    end
    if (valid_q[4]) begin
      sum_q <= subtracts ? base - addend : base + addend;
      {sum_sign_q, sum_exponent_q} <= larger_q[31:23];
      overflow_q[2] <= overflow_q[1];
    end
    if (valid_q[5]) begin
      sum_bits_q <= normalised(sum_sign_q, sum_exponent_q, sum_q);
      overflow_q[3] <= overflow_q[2];
    end
    if (valid_q[6]) {overflow_o, y_o} <= rounded(sum_bits_q) | {overflow_q[3], 32'd0};
  end
endmodule
