// Each arithmetic unit in four formats, on the same inputs.
module arithmetic_bench
  import infimum_pkg::*;
(
    input  logic    clk_i,
    input  logic    rst_i,
    input  logic    mac_valid_i,
    input  logic    starts_i,  // A reciprocal of a, and a comparison of a / b with c / d.
    input  number_t a_i[4],
    input  number_t b_i[4],
    input  number_t c_i[4],
    input  number_t d_i[4],
    output logic    mac_valid_o[4],
    output number_t mac_o[4],
    output logic    mac_overflow_o[4],
    output logic    inverse_valid_o[4],
    output number_t inverse_o[4],
    output logic    inverse_overflow_o[4],
    output logic    second_wins_o[4]
);
  localparam format_t [3:0] Formats = {
    {2'b01, 6'd19, 6'd7}, {2'b00, 6'd24, 6'd14}, {2'b01, 6'd32, 6'd20}, {2'b11, 6'd32, 6'd20}
  };

  for (genvar f = 0; f < 4; f++) begin : g_format
    row_t first, second, best;
    logic unused_valid, unused;

    always_comb begin
      {first, second} = '0;
      {first.is_eligible, first.numerator, first.size} = {1'b1, a_i[f], b_i[f]};
      {second.is_eligible, second.numerator, second.size, second.actor} = {1'b1, c_i[f], d_i[f], 8'd1};
    end
    assign second_wins_o[f] = best.actor[0];
    assign unused = ^best;

    mac_lanes #(.Format(Formats[f]), .Lanes(1)) u_mac (
        .clk_i, .rst_i, .valid_i(mac_valid_i), .a_i(a_i[f]), .b_i(b_i[f]), .c_i(c_i[f]),
        .valid_o(mac_valid_o[f]), .y_o(mac_o[f]), .overflow_o(mac_overflow_o[f])
    );
    reciprocal #(.Format(Formats[f])) u_reciprocal (
        .clk_i, .rst_i, .start_i(starts_i), .size_i(a_i[f]), .is_negative_i(b_i[f][0]),
        .valid_o(inverse_valid_o[f]), .y_o(inverse_o[f]), .overflow_o(inverse_overflow_o[f])
    );
    ratio_node #(.Format(Formats[f])) u_ratio (
        .clk_i, .rst_i, .valid_i(starts_i), .ignores_first_i(1'b0), .first_i(first),
        .second_i(second), .valid_o(unused_valid), .best_o(best)
    );
  end
endmodule
