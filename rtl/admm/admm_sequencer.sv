// The passes of an ADMM iteration, word by word. See admm_core for what they compute.
module admm_sequencer
  import infimum_pkg::*;
  import admm_pkg::*;
#(
    parameter int Wide = 16,
    parameter int Latency = 4
) (
    input  logic      clk_i,
    input  logic      rst_i,
    input  settings_t settings_i,
    input  logic      start_i,
    input  logic      is_share_i,
    input  logic      abort_i,
    output logic      step_o,
    input  logic      is_at_limit_i,
    output logic      is_done_o,
    output outcome_e  outcome_o,
    input  logic      overflow_i,
    input  logic      is_far_i,  // An entry of the residual is above its tolerance.

    output logic      transfer_valid_o,
    input  logic      transfer_ready_i,
    input  logic      has_matrix_i,
    output logic      takes_matrix_o,

    output logic      valid_o,
    output pass_e     pass_o,   // Stays until the pass has drained.
    output index_t    word_o,
    output index_t    line_o    // The column or row of the matrix.
);
  // A sum is read again only after it has been written, so a short line is followed by a pause.
  // A pass waits for all of the last one.
  localparam int Period = Latency + 2;
  localparam int Draining = Latency + 5;

  typedef enum logic [1:0] {Rest, Issue, Drain} state_e;

  state_e state_q;
  logic is_product, is_by_rows, ends_line, is_last_line, has_overflowed_q, is_far_q, has_stepped_q, unused;
  logic [3:0] pause_q;
  index_t last_row_q, last_column_q, last_word_q, last_line_q;
  pass_e next_pass, last_pass;

  assign unused = ^settings_i;
  assign is_product = pass_o == Forward || pass_o == Backward;
  assign last_pass = is_share_i ? Forward : Advance;
  assign next_pass = pass_o == Advance ? Reflect : pass_e'(pass_o + 1'b1);
  assign is_by_rows = next_pass == TakeRhs || next_pass == Forward;
  assign ends_line = word_o == last_word_q;
  assign is_last_line = line_o == last_line_q;
  assign valid_o = state_q == Issue && pause_q == '0 && (!is_product || has_matrix_i);
  assign takes_matrix_o = valid_o && is_product;

  outcome_e outcome;
  always_comb begin
    if (pass_o != last_pass) outcome = Running;
    else if (has_overflowed_q) outcome = Overflowed;
    else if (!is_far_q) outcome = Optimal;
    else if (is_share_i) outcome = has_stepped_q ? AtLimit : Running;
    else if (abort_i) outcome = Aborted;
    else if (is_at_limit_i) outcome = AtLimit;
    else outcome = Running;
  end

  always_ff @(posedge clk_i) begin
    last_row_q <= settings_i.height[IndexBits-1:0] - 1'b1;
    last_column_q <= settings_i.width[IndexBits-1:0] - 1'b1;
    {step_o, is_done_o} <= '0;
    if (overflow_i) has_overflowed_q <= 1'b1;
    if (is_far_i) is_far_q <= 1'b1;
    if (transfer_ready_i) transfer_valid_o <= 1'b0;
    if (pause_q != '0) pause_q <= pause_q - 1'b1;

    if (valid_o) begin
      word_o <= ends_line ? '0 : word_o + 1'b1;
      if (ends_line && last_word_q < index_t'(Period)) pause_q <= 4'(Period - 1) - last_word_q[3:0];
      if (ends_line) line_o <= line_o + 1'b1;
      if (ends_line && is_last_line) begin
        state_q <= Drain;
        pause_q <= 4'(Draining);
      end
    end

    if (state_q == Drain && pause_q == '0) begin
      state_q <= outcome == Running ? Issue : Rest;
      is_done_o <= outcome != Running;
      outcome_o <= outcome;
      pass_o <= next_pass;
      {word_o, line_o} <= '0;
      last_word_q <= (is_by_rows ? last_row_q : last_column_q) >> $clog2(Wide);
      last_line_q <= next_pass == Forward ? last_column_q : next_pass == Backward ? last_row_q : '0;
      if (pass_o == last_pass && outcome == Running) begin
        {step_o, has_stepped_q, transfer_valid_o, is_far_q} <= 4'b1110;
      end
    end

    // A start looks like the end of an iteration that has not converged.
    if (start_i) begin
      state_q <= Drain;
      pass_o <= last_pass;
      {pause_q, has_stepped_q, has_overflowed_q, is_far_q} <= {4'd3, 3'b001};
    end
    if (rst_i) begin
      state_q <= Rest;
      transfer_valid_o <= 1'b0;
    end
  end
endmodule
