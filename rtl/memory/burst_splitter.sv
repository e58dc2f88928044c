// Cuts a run of words into bursts that stay within aligned groups of 16, and so within 4 KiB.
module burst_splitter
  import infimum_pkg::*;
(
    input  logic       clk_i,
    input  logic       rst_i,
    input  logic       valid_i,
    output logic       ready_o,  // Only once the last burst has gone.
    input  address_t   address_i,
    input  address_t   count_i,
    output logic       valid_o,
    input  logic       ready_i,
    output address_t   address_o,
    output logic [4:0] count_o
);
  address_t left_q;
  logic is_active_q;
  logic [4:0] room;

  assign ready_o = !is_active_q;
  assign room = 5'd16 - 5'(address_o[3:0]);

  // A burst is offered every other cycle at most, which is ample for bursts of 16.
  always_ff @(posedge clk_i) begin
    if (!is_active_q) begin
      {is_active_q, address_o, left_q} <= {valid_i, address_i, count_i};
    end else if (!valid_o) begin
      count_o <= left_q < address_t'(room) ? left_q[4:0] : room;
      valid_o <= left_q != '0;
      is_active_q <= left_q != '0;
    end else if (ready_i) begin
      address_o <= address_o + address_t'(count_o);
      left_q <= left_q - address_t'(count_o);
      valid_o <= 1'b0;
    end
    if (rst_i) {is_active_q, valid_o} <= '0;
  end
endmodule
