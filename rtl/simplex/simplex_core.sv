// The primal simplex method on a condensed tableau, whose row i says that its basic variable plus
// Σ T[i][j] × nonbasic j equals rhs[i]. Row 0 holds the costs. Rows go to the actors in turn; when
// they stream, to the actors that have a bank.
module simplex_core
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4,
    parameter int Actors = 4,
    parameter int Banks = 4,
    parameter int TileWords = 1024,
    parameter int Slots = 512,
    parameter int Words = 512
) (
    input  logic                           clk_i,
    input  logic                           rst_i,
    input  access_t                        host_i,
    output number_t                        host_data_o,
    input  settings_t                      settings_i,
    input  address_t                       tableau_words_i,
    input  logic                           start_i,
    input  logic                           resumes_i,
    input  logic                           has_phase_one_i,
    input  logic                           negates_i,
    input  logic                           parks_i,
    output logic                           is_parked_o,
    input  logic                           abort_i,
    output logic                           step_o,
    input  logic                           is_at_limit_i,
    output logic                           is_done_o,
    output outcome_e                       outcome_o,

    output logic                           transfer_valid_o,
    input  logic                           transfer_ready_i,
    output transfer_t                      transfer_o,
    input  logic                           memory_is_idle_i,
    input  logic    [Banks-1:0]            read_valid_i,
    output logic    [Banks-1:0]            read_ready_o,
    input  number_t [Banks-1:0][Lanes-1:0] read_data_i,
    output logic                           write_valid_o,
    input  logic                           write_has_room_i,

    input  logic                           lends_i,
    input  number_t                        lent_a_i,
    input  number_t [Banks-1:0][Lanes-1:0] lent_b_i,
    input  number_t [Banks-1:0][Lanes-1:0] lent_c_i,
    output number_t [Banks-1:0][Lanes-1:0] results_o,  // For the banks, or for the borrower.
    output logic                           overflow_o
);
  localparam int Latency = mac_latency(Format.is_float, Format.is_deep);
  localparam int Deep = int'(Format.is_deep);

  pivot_t pivot;
  column_t column;
  row_t row;
  beat_t issued, asked, read_q, coming, done_q;
  number_t minus_inverse, step, chooser_for_host;
  number_t [Lanes-1:0] scaled, cached;
  logic commits, fetches, sweeps, has_column, has_row, has_artificial_q, was_fetch_q, was_sweep_q;
  logic asks, asks_fetch, is_coming, is_done_q, scaler_overflow, chooser_overflow, is_streamed;
  logic [Banks-1:0] pivot_bank_q;

  number_t [Actors-1:0][Lanes-1:0] entries;
  number_t [Actors-1:0] actors_for_host;
  row_t [Actors-1:0] bids;
  logic [Actors-1:0] are_artificial, overflows;

  assign is_streamed = settings_i.is_streamed[0];
  assign read_ready_o = !is_streamed ? '0 : fetches ? pivot_bank_q : {Banks{sweeps}};
  assign write_valid_o = is_done_q && is_streamed;
  assign overflow_o = overflows != '0;

  always_ff @(posedge clk_i) begin
    {was_fetch_q, was_sweep_q, read_q} <= {asks && asks_fetch, asks && !asks_fetch, asked};
    {is_done_q, done_q} <= {is_coming, coming};
    pivot_bank_q <= Banks'(1) << pivot.row.actor;
    has_artificial_q <= !was_fetch_q && (has_artificial_q || are_artificial != '0);
  end

  always_ff @(posedge clk_i) begin : collect_for_host
    automatic number_t data = chooser_for_host;
    for (int a = 0; a < Actors; a++) data |= actors_for_host[a];
    host_data_o <= data;
  end

  director #(.Format(Format)) u_director (
      .clk_i, .rst_i, .settings_i, .tableau_words_i, .start_i, .resumes_i, .has_phase_one_i,
      .negates_i, .parks_i, .is_parked_o, .abort_i, .step_o, .is_at_limit_i, .is_done_o, .outcome_o,
      .pivot_o(pivot), .commits_o(commits), .minus_inverse_o(minus_inverse),
      .fetches_o(fetches), .sweeps_o(sweeps), .beat_o(issued),
      .has_column_i(has_column), .column_i(column), .has_row_i(has_row), .row_i(row),
      .has_artificial_i(has_artificial_q),
      .overflow_i(overflow_o || scaler_overflow || chooser_overflow),
      .transfer_valid_o, .transfer_ready_i, .transfer_o, .memory_is_idle_i,
      .can_fetch_i((read_valid_i & pivot_bank_q) != '0),
      .can_sweep_i(read_valid_i == '1 && write_has_room_i)
  );

  // The actors' own memories are asked later than the banks, so that both answer together.
  delay_line #(.Width($bits(beat_t) + 1), .Depth(bank_latency(Format.is_deep) - 1)) u_asked (
      .clk_i, .rst_i, .valid_i(fetches || sweeps), .data_i({fetches, issued}),
      .valid_o(asks), .data_o({asks_fetch, asked})
  );

  logic is_fetched, fetched_is_last, next_valid, next_is_last;
  index_t fetched_word, next_word;
  number_t [Lanes-1:0] fetched;

  delay_line #(.Width(32 * Lanes + IndexBits + 1), .Depth(Deep)) u_fetched (
      .clk_i, .rst_i, .valid_i(was_fetch_q),
      .data_i({entries[pivot.row.actor[bits_for(Actors)-1:0]], read_q.word, read_q.ends_row}),
      .valid_o(is_fetched), .data_o({fetched, fetched_word, fetched_is_last})
  );

  row_scaler #(.Format(Format), .Lanes(Lanes), .Words(Words)) u_scaler (
      .clk_i, .rst_i, .pivot_i(pivot), .minus_inverse_i(minus_inverse),
      .valid_i(is_fetched), .word_i(fetched_word), .is_last_i(fetched_is_last), .entries_i(fetched),
      .next_valid_o(next_valid), .next_word_o(next_word), .next_is_last_o(next_is_last),
      .entries_o(scaled), .step_o(step), .overflow_o(scaler_overflow),
      .cache_word_i(asked.word), .cached_o(cached)
  );

  column_chooser #(.Format(Format), .Lanes(Lanes), .Words(Words)) u_chooser (
      .clk_i, .rst_i, .host_i, .host_data_o(chooser_for_host), .cost_limit_i(settings_i.cost_limit),
      .pivot_i(pivot), .commits_i(commits), .clears_i(start_i || has_row),
      .next_valid_i(next_valid), .next_word_i(next_word), .next_is_last_i(next_is_last),
      .entries_i(scaled), .is_done_o(has_column), .column_o(column), .overflow_o(chooser_overflow)
  );

  delay_line #(.Width($bits(beat_t)), .Depth(Latency - 1)) u_beats (
      .clk_i, .rst_i, .valid_i(was_sweep_q), .data_i(read_q), .valid_o(is_coming), .data_o(coming)
  );

  for (genvar a = 0; a < Actors; a++) begin : g_actor
    localparam int Bank = a % Banks;
    number_t [Lanes-1:0] results;

    row_actor #(
        .Format(Format), .Lanes(Lanes), .TileWords(TileWords), .Slots(Slots), .Actor(a),
        .HasBank(a < Banks)
    ) u_actor (
        .clk_i, .rst_i, .host_i, .host_data_o(actors_for_host[a]), .settings_i,
        .pivot_i(pivot), .commits_i(commits), .next_column_i(column),
        .asked_i(asked), .streamed_i(a < Banks ? read_data_i[Bank] : '0),
        .read_valid_i(was_sweep_q), .entries_o(entries[a]),
        .pivot_row_i(cached), .step_i(step), .coming_i(coming),
        .done_valid_i(is_done_q), .done_i(done_q), .results_o(results),
        .bid_o(bids[a]), .is_artificial_o(are_artificial[a]), .overflow_o(overflows[a]),
        .lends_i(a < Banks && lends_i), .lent_a_i,
        .lent_b_i(lent_b_i[Bank]), .lent_c_i(lent_c_i[Bank])
    );

    if (a < Banks) begin : g_bank
      assign results_o[a] = results;
    end else begin : g_no_bank
      logic unused;
      assign unused = ^results;
    end
  end

  logic has_bids, are_last_bids;

  delay_line #(.Depth(Deep + 1)) u_bids (
      .clk_i, .rst_i, .valid_i(is_done_q && done_q.ends_row), .data_i(done_q.ends_all),
      .valid_o(has_bids), .data_o(are_last_bids)
  );

  ratio_tree #(.Format(Format), .Actors(Actors)) u_ratios (
      .clk_i, .rst_i, .valid_i(has_bids), .is_last_i(are_last_bids), .rows_i(bids),
      .is_done_o(has_row), .best_o(row)
  );
endmodule
