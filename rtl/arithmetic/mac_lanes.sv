// y = c - ab in several lanes, mac_latency() cycles later. Overflow follows one cycle after y.
module mac_lanes
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4
) (
    input  logic                clk_i,
    input  logic                rst_i,
    input  logic                valid_i,
    input  number_t             a_i,
    input  number_t [Lanes-1:0] b_i,
    input  number_t [Lanes-1:0] c_i,
    output logic                valid_o,
    output number_t [Lanes-1:0] y_o,
    output logic                overflow_o
);
  localparam int Latency = mac_latency(Format.is_float, Format.is_deep);

  logic [Latency-1:0] valid_q;
  logic [Lanes-1:0] overflows;

  for (genvar l = 0; l < Lanes; l++) begin : g_lane
    if (Format.is_float) begin : g_float
      float_mac u_mac (
          .clk_i, .valid_i, .a_i, .b_i(b_i[l]), .c_i(c_i[l]), .y_o(y_o[l]), .overflow_o(overflows[l])
      );
    end else begin : g_fixed
      fixed_mac #(.Format(Format)) u_mac (
          .clk_i, .a_i, .b_i(b_i[l]), .c_i(c_i[l]), .y_o(y_o[l]), .overflow_o(overflows[l])
      );
    end
  end

  assign valid_o = valid_q[Latency-1];
  always_ff @(posedge clk_i) begin
    valid_q <= rst_i ? '0 : Latency'({valid_q, valid_i});
    overflow_o <= valid_o && overflows != '0;
  end
endmodule
