// y = c - ab in fixed point, rounded once with halves going up. An overflow wraps, and is flagged.
module fixed_mac
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat
) (
    input  logic    clk_i,
    input  number_t a_i,
    input  number_t b_i,
    input  number_t c_i,
    output number_t y_o,
    output logic    overflow_o
);
  localparam int W = int'(Format.width);
  localparam int F = int'(Format.fraction);
  localparam int H = W / 2;
  localparam int T = 2 * W + 1;

  function automatic logic signed [T-1:0] with_half(logic signed [W-1:0] c);
    return (T'(c) <<< F) | (T'(1) <<< (F - 1));
  endfunction

  logic signed [T-1:0] total_q;
  logic unused;
  assign unused = ^{a_i, b_i, c_i, total_q[F-1:0]};

  if (Format.is_deep) begin : g_deep
    // Four products of halves, each of which fits an 18-bit multiplier.
    logic signed [W-H-1:0] a_high_q, b_high_q;
    logic signed [H:0] a_low_q, b_low_q;
    logic signed [W-1:0] c_q, c_later_q;
    logic signed [2*(W-H)-1:0] highs_q;
    logic [2*H-1:0] lows_q;
    logic signed [W:0] high_low_q, low_high_q;
    logic signed [W+1:0] middle_q;
    logic signed [T-1:0] outer_q;

    always_ff @(posedge clk_i) begin
      {a_high_q, a_low_q} <= {a_i[W-1:H], 1'b0, a_i[H-1:0]};
      {b_high_q, b_low_q} <= {b_i[W-1:H], 1'b0, b_i[H-1:0]};
      c_q <= c_i[W-1:0];

      highs_q <= a_high_q * b_high_q;
      lows_q <= a_low_q[H-1:0] * b_low_q[H-1:0];
      high_low_q <= a_high_q * b_low_q;
      low_high_q <= a_low_q * b_high_q;
      c_later_q <= c_q;

      outer_q <= with_half(c_later_q) - T'(signed'({highs_q, lows_q}));
      middle_q <= (W + 2)'(high_low_q) + (W + 2)'(low_high_q);

      total_q <= outer_q - (T'(middle_q) <<< H);
    end
  end else begin : g_shallow
    always_ff @(posedge clk_i) begin
      total_q <= with_half(c_i[W-1:0]) - signed'(a_i[W-1:0]) * signed'(b_i[W-1:0]);
    end
  end

  assign y_o = 32'(signed'(total_q[F+:W]));
  assign overflow_o = total_q[T-1:F+W-1] != '0 && total_q[T-1:F+W-1] != '1;
endmodule
