// Leads the pivots: fetch and scale the pivot row, which also updates the objective and chooses the
// next column; then sweep the tableau, which also chooses the next row.
module director
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat
) (
    input  logic      clk_i,
    input  logic      rst_i,
    input  settings_t settings_i,
    input  address_t  tableau_words_i,
    input  logic      start_i,
    input  logic      resumes_i,       // Keeps the phase and the count of stalls.
    input  logic      has_phase_one_i, // The objective that the host has loaded is phase 1's.
    input  logic      negates_i,       // In the first sweep.
    input  logic      parks_i,         // The next pivot waits, and leaves the memories to the host.
    output logic      is_parked_o,
    input  logic      abort_i,
    output logic      step_o,
    input  logic      is_at_limit_i,
    output logic      is_done_o,
    output outcome_e  outcome_o,

    output pivot_t    pivot_o,
    output logic      commits_o,  // The first cycle of a real pivot: the labels swap.
    output number_t   minus_inverse_o,
    output logic      fetches_o,
    output logic      sweeps_o,
    output beat_t     beat_o,

    input  logic      has_column_i,  // Stays from the end of pricing to the end of the sweep.
    input  column_t   column_i,
    input  logic      has_row_i,     // One cycle, at the end of a sweep.
    input  row_t      row_i,
    input  logic      has_artificial_i,  // One is above the feasibility tolerance.
    input  logic      overflow_i,

    output logic      transfer_valid_o,
    input  logic      transfer_ready_i,
    output transfer_t transfer_o,
    input  logic      memory_is_idle_i,
    input  logic      can_fetch_i,
    input  logic      can_sweep_i
);
  localparam number_t One = whole(Format.is_float, Format.fraction, 1'b0);
  localparam int Period = ratio_latency(Format.is_deep);

  typedef enum logic [2:0] {Rest, Fetch, Sweep, Drain, Finish} state_e;
  typedef enum logic [1:0] {AsksNothing, AsksRow, AsksTableau} request_e;

  state_e state_q;
  request_e request_q;
  logic is_streamed, has_overflowed_q, has_inverse, inverse_overflow, unused;
  logic [15:0] stalls_q;
  logic [2:0] pause_q;
  index_t last_word_q, last_slot_q;

  assign is_streamed = settings_i.is_streamed[0];
  assign unused = ^settings_i;

  // The decision at the end of a sweep.
  logic decides, ends_phase_one, pivots, begins;
  outcome_e outcome;

  assign decides = state_q == Drain && has_row_i;
  assign ends_phase_one = pivot_o.is_phase_one && !has_artificial_i;
  always_comb begin
    if (has_overflowed_q) outcome = Overflowed;
    else if (ends_phase_one) outcome = Running;
    else if (!column_i.is_eligible) outcome = pivot_o.is_phase_one ? Infeasible : Optimal;
    else if (!row_i.is_eligible) outcome = pivot_o.is_phase_one ? Stuck : Unbounded;
    else if (abort_i) outcome = Aborted;
    else if (is_at_limit_i) outcome = AtLimit;
    else outcome = Running;
  end
  assign pivots = state_q == Drain && !ends_phase_one;
  assign begins = start_i || (decides && outcome == Running);

  reciprocal #(.Format(Format)) u_reciprocal (
      .clk_i, .rst_i, .start_i(start_i || decides),
      .size_i(pivots ? row_i.size : One), .is_negative_i(!(pivots && row_i.is_negative)),
      .valid_o(has_inverse), .y_o(minus_inverse_o), .overflow_o(inverse_overflow)
  );

  // The ratio tree takes a row only every Period cycles, so short rows wait.
  logic may_go, waits;
  assign waits = parks_i && state_q == Fetch && beat_o.word == '0;
  assign may_go = !beat_o.ends_row || pause_q == '0;
  assign fetches_o = state_q == Fetch && has_inverse && !waits && (!is_streamed || can_fetch_i);
  assign sweeps_o = state_q == Sweep && has_column_i && may_go && (!is_streamed || can_sweep_i);
  assign step_o = commits_o;

  // The sweep's words queue up behind the pivot row's, while that is scaled.
  assign transfer_valid_o = request_q == AsksRow ? memory_is_idle_i : request_q == AsksTableau;
  assign transfer_o = '{
          reads: 1'b1,
          writes: request_q == AsksTableau,
          is_for_all: request_q == AsksTableau,
          bank: pivot_o.row.actor,
          address: request_q == AsksRow ? beat_o.address : '0,
          count: request_q == AsksRow ? address_t'(settings_i.width[IndexBits-1:0]) : tableau_words_i
      };

  always_ff @(posedge clk_i) begin
    last_word_q <= settings_i.width[IndexBits-1:0] - 1'b1;
    last_slot_q <= settings_i.height[IndexBits-1:0] - 1'b1;
    commits_o <= begins && pivots;
    is_parked_o <= waits;
    is_done_o <= 1'b0;
    if (overflow_i || (fetches_o && inverse_overflow)) has_overflowed_q <= 1'b1;
    if (pause_q != '0) pause_q <= pause_q - 1'b1;
    if (transfer_valid_o && transfer_ready_i) begin
      request_q <= request_q == AsksRow ? AsksTableau : AsksNothing;
    end

    if (fetches_o || sweeps_o) begin
      beat_o.address <= fetches_o && beat_o.ends_row ? '0 : beat_o.address + 1'b1;
      beat_o.word <= beat_o.ends_row ? '0 : beat_o.word + 1'b1;
      beat_o.ends_row <= beat_o.ends_row ? last_word_q == '0 : beat_o.word + 1'b1 == last_word_q;
      if (beat_o.ends_row && fetches_o) state_q <= Sweep;
      if (beat_o.ends_row && sweeps_o) begin
        beat_o.slot <= beat_o.slot + 1'b1;
        beat_o.ends_all <= beat_o.slot + 1'b1 == last_slot_q;
        pause_q <= 3'(Period - 1);
        if (beat_o.ends_all) state_q <= Drain;
      end
    end

    if (start_i || decides) begin
      pivot_o.is_real <= pivots;
      pivot_o.row <= pivots ? row_i : '0;
      pivot_o.column <= column_i;
      pivot_o.negates <= start_i && negates_i;
      pivot_o.adopts_costs <= start_i ? !resumes_i && !has_phase_one_i : ends_phase_one;
      beat_o <= '{
              slot: '0,
              word: '0,
              address: pivots ? row_i.slot * settings_i.width[IndexBits-1:0] : '0,
              ends_row: last_word_q == '0,
              ends_all: last_slot_q == '0
          };
      state_q <= begins ? Fetch : Finish;
      outcome_o <= outcome;
    end
    if (begins) request_q <= is_streamed ? AsksRow : AsksNothing;
    if (begins && decides && ends_phase_one) pivot_o.is_phase_one <= 1'b0;

    // A pivot that moves nothing may be part of a cycle, which Bland's rule cannot enter.
    if (commits_o) begin
      if (is_less(Format.is_float, settings_i.rhs_tolerance, pivot_o.row.rhs)) stalls_q <= '0;
      else if (stalls_q != '1) stalls_q <= stalls_q + 1'b1;
    end
    pivot_o.is_bland <= stalls_q >= settings_i.stall_limit[15:0];

    if (start_i) has_overflowed_q <= 1'b0;
    if (start_i && !resumes_i) {pivot_o.is_phase_one, stalls_q} <= {has_phase_one_i, 16'd0};
    if (state_q == Finish && memory_is_idle_i) begin
      state_q <= Rest;
      is_done_o <= 1'b1;
    end
    if (rst_i) begin
      state_q <= Rest;
      request_q <= AsksNothing;
      pause_q <= '0;
    end
  end
endmodule
