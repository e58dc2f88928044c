// The row with the lesser ratio, by cross-multiplying exactly. A tie goes to the lesser label.
// The rows must stay as they are for ratio_latency() cycles, and the result stays until the next.
module ratio_node
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat
) (
    input  logic clk_i,
    input  logic rst_i,
    input  logic valid_i,
    input  logic ignores_first_i,  // Counts in the last of those cycles.
    input  row_t first_i,
    input  row_t second_i,
    output logic valid_o,
    output row_t best_o
);
  localparam int Latency = ratio_latency(Format.is_deep);

  logic [61:0] first_key, second_key;
  logic is_ahead, is_compared, unused_valid, unused_data;

  if (Format.is_deep) begin : g_in_turn
    number_t numerator_q, size_q;
    always_ff @(posedge clk_i) begin
      numerator_q <= valid_i ? first_i.numerator : second_i.numerator;
      size_q <= valid_i ? second_i.size : first_i.size;
      first_key <= second_key;
    end
    exact_product #(.Format(Format)) u_both (
        .clk_i, .a_i(numerator_q), .b_i(size_q), .key_o(second_key)
    );
  end else begin : g_at_once
    exact_product #(.Format(Format)) u_first (
        .clk_i, .a_i(first_i.numerator), .b_i(second_i.size), .key_o(first_key)
    );
    exact_product #(.Format(Format)) u_second (
        .clk_i, .a_i(second_i.numerator), .b_i(first_i.size), .key_o(second_key)
    );
  end

  delay_line #(.Depth(int'(Format.is_deep))) u_comparison (
      .clk_i, .rst_i, .valid_i(1'b0),
      .data_i({second_key, second_i.label.id} < {first_key, first_i.label.id}),
      .valid_o(unused_valid), .data_o(is_ahead)
  );
  delay_line #(.Depth(Latency - 1)) u_valid (
      .clk_i, .rst_i, .valid_i, .data_i(1'b0), .valid_o(is_compared), .data_o(unused_data)
  );

  always_ff @(posedge clk_i) begin
    valid_o <= is_compared;
    if (is_compared) begin
      best_o <= ignores_first_i || !first_i.is_eligible || (second_i.is_eligible && is_ahead) ?
          second_i : first_i;
    end
  end
endmodule
