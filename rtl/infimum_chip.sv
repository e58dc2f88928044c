// The accelerator: a byte stream to the host on one side, and AXI4 to the memory banks on the other.
// Hold the reset for 16 cycles.
module infimum_chip
  import infimum_pkg::*;
#(
    parameter int IsFloat = 0,
    parameter int Width = 32,     // Of fixed point.
    parameter int Fraction = 20,
    parameter int IsDeep = 1,     // 0 does a multiply-add in one cycle, and needs a slower clock.
    parameter int Lanes = 4,      // Entries of a row that an actor updates in a cycle.
    parameter int Actors = 4,
    parameter int RowsPerActor = 32,
    parameter int ChipColumns = 128,  // With the two before, the tableau that stays on the chip.
    parameter int Banks = 4,
    parameter int BankWords = 2 ** 21,
    parameter int MostRows = 2048,    // Of a tableau or a matrix that streams.
    parameter int MostColumns = 2048
) (
    input  logic                clk_i,
    input  logic                rst_i,
    input  logic                rx_valid_i,
    output logic                rx_ready_o,
    input  logic [7:0]          rx_data_i,
    input  logic                rx_end_i,
    output logic                tx_valid_o,
    input  logic                tx_ready_i,
    output logic [7:0]          tx_data_o,
    output logic                has_answered_o,  // Every frame so far.
    output logic                is_idle_o,       // Nothing will happen until a byte comes.

    output logic                ar_valid_o[Banks],
    input  logic                ar_ready_i[Banks],
    output logic [31:0]         ar_addr_o [Banks],
    output logic [7:0]          ar_len_o  [Banks],
    input  logic                r_valid_i [Banks],
    output logic                r_ready_o [Banks],
    input  logic [32*Lanes-1:0] r_data_i  [Banks],
    input  logic [1:0]          r_resp_i  [Banks],
    output logic                aw_valid_o[Banks],
    input  logic                aw_ready_i[Banks],
    output logic [31:0]         aw_addr_o [Banks],
    output logic [7:0]          aw_len_o  [Banks],
    output logic                w_valid_o [Banks],
    input  logic                w_ready_i [Banks],
    output logic [32*Lanes-1:0] w_data_o  [Banks],
    output logic                w_last_o  [Banks],
    input  logic                b_valid_i [Banks],  // Always ready.
    input  logic [1:0]          b_resp_i  [Banks]
);
  localparam format_t Format = {IsFloat != 0, IsDeep != 0, 6'(Width), 6'(Fraction)};
  localparam int TileWords = RowsPerActor * ChipColumns / Lanes;
  localparam int Slots = MostRows / Banks;
  localparam int Words = MostColumns / Lanes;
  localparam int Wide = Banks * Lanes;

  function automatic logic is_power_of_two(int count);
    return count > 0 && (count & (count - 1)) == 0;
  endfunction

  if (!is_power_of_two(Lanes) || Lanes < 2 || Lanes > 64 || !is_power_of_two(Actors) || Actors < 2 ||
      Actors > 256 || !is_power_of_two(Banks) || Banks > Actors) begin : g_bad_shape
    $error("Lanes, Actors and Banks must be powers of two, with no more banks than actors");
  end
  if (!is_power_of_two(MostColumns) || MostColumns > 4096 || MostColumns < 2 * Wide ||
      MostRows > 4096 || Slots < RowsPerActor || BankWords * Lanes > 2 ** 25) begin : g_bad_capacity
    $error("The capacity is out of range");
  end
  if (IsFloat != 0 ? IsDeep == 0 : Width > 32 || Fraction < 1 || Fraction > Width - 3) begin : g_bad_format
    $error("Float32 must be deep, and fixed point of at most 32 bits must hold the number 2");
  end

  logic frame_valid, frame_ready, reply_valid, reply_ready, word_valid, word_ready;
  status_e frame_status, reply_status;
  logic [7:0] command;
  logic [9:0] frame_words, reply_words;
  logic [8:0] payload_address;
  logic [31:0] payload, reply_word;

  frame_receiver u_receiver (
      .clk_i, .rst_i, .valid_i(rx_valid_i), .ready_o(rx_ready_o), .data_i(rx_data_i),
      .is_end_i(rx_end_i), .valid_o(frame_valid), .ready_i(frame_ready), .status_o(frame_status),
      .command_o(command), .words_o(frame_words), .address_i(payload_address), .word_o(payload)
  );

  frame_sender u_sender (
      .clk_i, .rst_i, .frame_valid_i(reply_valid), .frame_ready_o(reply_ready),
      .status_i(reply_status), .words_i(reply_words),
      .word_valid_i(word_valid), .word_ready_o(word_ready), .word_i(reply_word),
      .valid_o(tx_valid_o), .ready_i(tx_ready_i), .data_o(tx_data_o)
  );

  access_t host;
  settings_t settings;
  number_t simplex_for_host, admm_for_host, bank_for_host;
  address_t problem_words;
  task_e chosen_task;
  logic negates, parks, is_parked, host_reads;
  logic [Banks-1:0] read_valid, simplex_reads;
  logic [3:0][31:0] progress;
  logic measures, is_measured, fits, start, asks_abort, aborts, is_busy, is_at_limit, is_admm;
  logic simplex_step, admm_step, simplex_done, admm_done, memory_fault;
  outcome_e simplex_outcome, admm_outcome;
  logic host_transfers, simplex_transfers, admm_transfers, transfer_ready, memory_is_idle, has_room;
  transfer_t host_transfer, simplex_transfer, admm_transfer;

  assign is_admm = chosen_task == TaskAdmm || chosen_task == TaskAdmmShare;
  assign has_answered_o = rx_ready_o && reply_ready;
  assign is_idle_o = has_answered_o && !is_busy;
  assign admm_transfer = '{reads: 1'b1, is_for_all: 1'b1, count: problem_words, default: '0};

  always_comb begin
    memory_fault = 1'b0;
    for (int b = 0; b < Banks; b++) begin
      memory_fault |= (r_valid_i[b] && r_resp_i[b] != '0) || (b_valid_i[b] && b_resp_i[b] != '0);
    end
  end

  command_unit #(
      .Format(Format), .Lanes(Lanes), .Actors(Actors), .Banks(Banks), .TileWords(TileWords),
      .BankWords(BankWords), .Slots(Slots), .Words(Words)
  ) u_commands (
      .clk_i, .rst_i, .frame_valid_i(frame_valid), .frame_ready_o(frame_ready),
      .frame_status_i(frame_status), .command_i(command), .frame_words_i(frame_words),
      .payload_address_o(payload_address), .payload_i(payload),
      .reply_valid_o(reply_valid), .reply_ready_i(reply_ready), .reply_status_o(reply_status),
      .reply_words_o(reply_words), .word_valid_o(word_valid), .word_ready_i(word_ready),
      .word_o(reply_word), .host_o(host),
      .host_data_i(simplex_for_host | admm_for_host | bank_for_host),
      .transfer_valid_o(host_transfers), .transfer_ready_i(transfer_ready), .transfer_o(host_transfer),
      .memory_is_idle_i(memory_is_idle), .memory_has_room_i(has_room),
      .bank_valid_i(read_valid != '0), .bank_ready_o(host_reads),
      .negates_o(negates), .parks_o(parks), .is_parked_i(is_parked),
      .measures_o(measures), .is_measured_i(is_measured), .fits_i(fits), .task_o(chosen_task),
      .start_o(start), .abort_o(asks_abort), .is_busy_i(is_busy), .progress_i(progress)
  );

  problem_size #(
      .Wide(Wide), .TileWords(TileWords), .BankWords(BankWords), .Slots(Slots), .Words(Words),
      .Columns(MostColumns)
  ) u_size (
      .clk_i, .settings_i(settings), .measures_i(measures), .is_admm_i(is_admm),
      .is_done_o(is_measured), .fits_o(fits), .words_o(problem_words)
  );

  run_control u_run (
      .clk_i, .rst_i, .host_i(host), .settings_o(settings), .start_i(start), .abort_i(asks_abort),
      .abort_o(aborts), .step_i(simplex_step || admm_step), .is_at_limit_o(is_at_limit),
      .is_done_i(simplex_done || admm_done), .outcome_i(is_admm ? admm_outcome : simplex_outcome),
      .memory_fault_i(memory_fault), .is_busy_o(is_busy), .progress_o(progress)
  );

  number_t [Wide-1:0] read_data, results, lent_b, lent_c;
  number_t lent_a;
  logic admm_reads, write_valid, lends, lanes_overflow;

  simplex_core #(
      .Format(Format), .Lanes(Lanes), .Actors(Actors), .Banks(Banks), .TileWords(TileWords),
      .Slots(Slots), .Words(Words)
  ) u_simplex (
      .clk_i, .rst_i, .host_i(host), .host_data_o(simplex_for_host), .settings_i(settings),
      .tableau_words_i(problem_words), .start_i(start && !is_admm),
      .resumes_i(chosen_task == TaskResume), .has_phase_one_i(chosen_task == TaskPhaseOne),
      .negates_i(negates), .parks_i(parks), .is_parked_o(is_parked),
      .abort_i(aborts), .step_o(simplex_step), .is_at_limit_i(is_at_limit),
      .is_done_o(simplex_done), .outcome_o(simplex_outcome),
      .transfer_valid_o(simplex_transfers), .transfer_ready_i(transfer_ready),
      .transfer_o(simplex_transfer), .memory_is_idle_i(memory_is_idle),
      .read_valid_i(read_valid), .read_ready_o(simplex_reads), .read_data_i(read_data),
      .write_valid_o(write_valid), .write_has_room_i(has_room),
      .lends_i(lends), .lent_a_i(lent_a), .lent_b_i(lent_b), .lent_c_i(lent_c),
      .results_o(results), .overflow_o(lanes_overflow)
  );

  admm_core #(.Format(Format), .Wide(Wide), .Words(MostColumns / Wide)) u_admm (
      .clk_i, .rst_i, .host_i(host), .host_data_o(admm_for_host), .settings_i(settings),
      .start_i(start && is_admm), .is_share_i(chosen_task == TaskAdmmShare),
      .abort_i(aborts), .step_o(admm_step), .is_at_limit_i(is_at_limit),
      .is_done_o(admm_done), .outcome_o(admm_outcome),
      .transfer_valid_o(admm_transfers), .transfer_ready_i(transfer_ready),
      .matrix_valid_i(read_valid == '1), .matrix_ready_o(admm_reads), .matrix_i(read_data),
      .lends_o(lends), .lent_a_o(lent_a), .lent_b_o(lent_b), .lent_c_o(lent_c),
      .results_i(results), .overflow_i(lanes_overflow)
  );

  memory_banks #(.Banks(Banks), .Lanes(Lanes), .Latency(bank_latency(Format.is_deep))) u_memory (
      .transfer_valid_i(host_transfers || simplex_transfers || admm_transfers),
      .transfer_ready_o(transfer_ready),
      .transfer_i(!is_busy ? host_transfer : is_admm ? admm_transfer : simplex_transfer),
      .is_idle_o(memory_is_idle), .read_valid_o(read_valid),
      .read_ready_i(simplex_reads | {Banks{admm_reads || host_reads}}), .read_data_o(read_data),
      .write_valid_i(write_valid), .write_has_room_o(has_room), .write_data_i(results),
      .host_i(host), .host_data_o(bank_for_host), .*
  );
endmodule
