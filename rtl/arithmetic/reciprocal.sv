// y = ±1 / size, rounded to nearest, by restoring division. The result stays until the next start.
module reciprocal
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat
) (
    input  logic    clk_i,
    input  logic    rst_i,
    input  logic    start_i,
    input  number_t size_i,  // Positive.
    input  logic    is_negative_i,
    output logic    valid_o,
    output number_t y_o,
    output logic    overflow_o
);
  // The quotient has one bit more than the result. It never lies halfway, or rounds up to a new bit
  // in fixed point, as the dividend is a power of two.
  localparam int Kept = Format.is_float ? 26 : int'(Format.width);
  localparam int Power = Format.is_float ? 48 : 2 * int'(Format.fraction) + 1;
  localparam int PerCycle = Format.is_deep ? 1 : 8;
  localparam int Cycles = (Kept + PerCycle - 1) / PerCycle;
  localparam int Bits = Cycles * PerCycle;

  // The dividend moves out of the low bits as the quotient moves in.
  localparam logic [31+Bits:0] Dividend = (32 + Bits)'(1) << Power;

  function automatic logic [31+Bits:0] divided(logic [31+Bits:0] start, logic [31:0] divisor);
    logic [31+Bits:0] state = start;
    for (int k = 0; k < PerCycle; k++) begin
      logic [32:0] rest = {1'b0, state[30+Bits:Bits-1]} - {1'b0, divisor};
      state = {rest[32] ? state[30+Bits:Bits-1] : rest[31:0], state[Bits-2:0], !rest[32]};
    end
    return state;
  endfunction

  logic [31+Bits:0] state_q;
  logic [31:0] divisor, divisor_q;
  logic [7:0] exponent_q;
  logic is_negative_q, is_done_q;
  logic [5:0] cycles_left_q;

  assign divisor = Format.is_float ? {9'd1, size_i[22:0]} : size_i;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      // A deep format spends its first cycle on loading alone.
      state_q <= Format.is_deep ? Dividend : divided(Dividend, divisor);
      cycles_left_q <= 6'(Format.is_deep ? Cycles : Cycles - 1);
      {divisor_q, exponent_q, is_negative_q} <= {divisor, size_i[30:23], is_negative_i};
      is_done_q <= !Format.is_deep && Cycles == 1;
    end else if (cycles_left_q != '0) begin
      state_q <= divided(state_q, divisor_q);
      cycles_left_q <= cycles_left_q - 1'b1;
      is_done_q <= cycles_left_q == 6'd1;
    end
    if (rst_i) {cycles_left_q, is_done_q} <= '0;
  end

  number_t magnitude, y;
  logic overflow, unused;
  assign magnitude = 32'(state_q[Kept-1:1]) + 32'(state_q[0]);
  assign unused = ^exponent_q;

  if (Format.is_float) begin : g_float
    // The mantissa's leading one adds 1 to the exponent, or 2 if the size is a power of two.
    logic [32:0] bits;
    assign bits = {10'd252 - 10'(exponent_q), 23'd0} + 33'(magnitude);
    assign y = signed'(bits[32:23]) < 10'sd1 ? '0 : {is_negative_q, bits[30:0]};
    assign overflow = exponent_q == '0;
  end else begin : g_fixed
    assign y = is_negative_q ? -magnitude : magnitude;
    assign overflow = Dividend[31+Bits:Bits] >= divisor_q || 64'(state_q[Bits-1:0]) >> Kept != '0;
  end

  delay_line #(.Width(33), .Depth(int'(Format.is_deep))) u_result (
      .clk_i, .rst_i(rst_i || start_i),
      .valid_i(is_done_q), .data_i({overflow, y}),
      .valid_o, .data_o({overflow_o, y_o})
  );
endmodule
