// Stands in for a board's memory controllers and Ethernet MAC, whose ports would be registers on
// the same die. What a bank writes comes back as what it reads. Every other input of the chip comes
// from a shift register, and every other output is folded into another, so nothing is optimised
// away and every path is timed.
module pin_harness #(
    localparam int Banks = 4,
    localparam int Lanes = 4
) (
    input  logic clk_i,
    input  logic rst_i,
    input  logic serial_i,
    output logic serial_o
);
  localparam int BankInputs = 9;
  localparam int BankOutputs = 85;

  logic rx_valid_i, rx_ready_o, rx_end_i, tx_valid_o, tx_ready_i, is_idle_o, reset_q;
  logic [7:0] rx_data_i, tx_data_o, ar_len_o[Banks], aw_len_o[Banks];
  logic ar_valid_o[Banks], ar_ready_i[Banks], r_valid_i[Banks], r_ready_o[Banks], aw_valid_o[Banks];
  logic aw_ready_i[Banks], w_valid_o[Banks], w_ready_i[Banks], w_last_o[Banks], b_valid_i[Banks];
  logic [31:0] ar_addr_o[Banks], aw_addr_o[Banks];
  logic [32*Lanes-1:0] r_data_i[Banks], w_data_o[Banks];
  logic [1:0] r_resp_i[Banks], b_resp_i[Banks];

  logic [Banks*BankInputs+10:0] inputs_q;
  logic [Banks*BankOutputs+10:0] outputs, folded_q;

  assign {rx_valid_i, rx_end_i, tx_ready_i, rx_data_i} = inputs_q[Banks*BankInputs+:11];
  assign outputs[Banks*BankOutputs+:11] = {rx_ready_o, tx_valid_o, is_idle_o, tx_data_o};
  for (genvar b = 0; b < Banks; b++) begin : g_bank
    assign {ar_ready_i[b], r_valid_i[b], aw_ready_i[b], w_ready_i[b], b_valid_i[b], r_resp_i[b],
            b_resp_i[b]} = inputs_q[b*BankInputs+:BankInputs];
    assign outputs[b*BankOutputs+:BankOutputs] = {
      ar_valid_o[b], r_ready_o[b], aw_valid_o[b], w_valid_o[b], w_last_o[b], ar_len_o[b],
      aw_len_o[b], ar_addr_o[b], aw_addr_o[b]
    };
    always_ff @(posedge clk_i) r_data_i[b] <= w_data_o[b];
  end

  always_ff @(posedge clk_i) begin
    reset_q <= rst_i;
    inputs_q <= $bits(inputs_q)'({inputs_q, serial_i});
    folded_q <= (folded_q << 1) ^ outputs;
  end
  assign serial_o = folded_q[$bits(folded_q)-1];

  infimum_chip #(.Banks(Banks), .Lanes(Lanes)) u_chip (.rst_i(reset_q), .*);
endmodule
