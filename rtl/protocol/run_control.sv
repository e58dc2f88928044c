// The settings, and the state and counters of the run that the host has started.
module run_control
  import infimum_pkg::*;
(
    input  logic             clk_i,
    input  logic             rst_i,
    input  access_t          host_i,
    output settings_t        settings_o,
    input  logic             start_i,
    input  logic             abort_i,
    output logic             abort_o,  // Stays; a core stops after the step under way.
    input  logic             step_i,
    output logic             is_at_limit_o,
    input  logic             is_done_i,
    input  outcome_e         outcome_i,
    input  logic             memory_fault_i,
    output logic             is_busy_o,
    output logic [3:0][31:0] progress_o
);
  logic [SettingCount-1:0][31:0] settings_q;
  outcome_e outcome_q;
  logic has_faulted_q, unused;
  logic [31:0] steps_q;
  logic [47:0] cycles_q;

  assign unused = ^host_i;
  assign settings_o = settings_q;
  assign progress_o = {64'(cycles_q), steps_q, 32'(outcome_q)};

  always_ff @(posedge clk_i) begin
    for (int k = 0; k < SettingCount; k++) begin
      if (host_i.writes && host_i.target == TargetSettings && host_i.offset[3:0] == 4'(k)) begin
        settings_q[k] <= host_i.data;
      end
    end
    is_at_limit_o <= steps_q >= settings_o.step_limit;
    if (is_busy_o) cycles_q <= cycles_q + 1'b1;
    if (step_i) steps_q <= steps_q + 1'b1;
    if (abort_i) abort_o <= 1'b1;
    if (is_done_i) begin
      outcome_q <= has_faulted_q ? MemoryFault : outcome_i;
      {is_busy_o, has_faulted_q} <= '0;
    end
    if (memory_fault_i) has_faulted_q <= 1'b1;
    if (start_i || rst_i) begin
      outcome_q <= rst_i ? Idle : Running;
      {is_busy_o, abort_o, steps_q, cycles_q} <= {!rst_i, 81'd0};
    end
    if (rst_i) {has_faulted_q, settings_q[1:0]} <= '0;
  end
endmodule
