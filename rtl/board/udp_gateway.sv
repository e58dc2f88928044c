// Turns datagrams, which may be lost, doubled or reordered, into the chip's stream of bytes, by
// selective repeat. Request n waits in slot n mod Window until all before it have run, and runs
// once. Its answer stays in that slot for a repeat, until request n + Window runs.
module udp_gateway
  import datagram_pkg::*;
(
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic             in_valid_i,
    input  logic [31:0]      in_data_i,
    input  logic             in_is_last_i,
    input  logic [15:0]      in_bytes_i,
    input  logic [47:0]      in_peer_i,
    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [31:0]      out_data_o,
    output logic             out_is_last_o,
    output logic [15:0]      out_bytes_o,
    output logic [47:0]      out_peer_o,

    output logic             rx_valid_o,
    input  logic             rx_ready_i,
    output logic [7:0]       rx_data_o,
    output logic             rx_end_o,
    input  logic             tx_valid_i,
    input  logic [7:0]       tx_data_i,
    input  logic             has_answered_i,

    input  logic [31:0]      cycles_i,
    input  logic [1:0]       memory_state_i,
    input  logic [2:0][31:0] facts_i,  // The last words of a status.
    output logic             is_open_o,
    output logic             is_idle_o
);
  localparam int SlotBits = $bits(slot_t);

  logic [31:0] session_q, next_q;  // The number of the next request to run.
  logic [47:0] peer_q;
  logic [Window-1:0] has_request_q, has_answer_q, is_owed_q;
  place_t request_words_q[Window], answer_words_q[Window];
  slot_t next_slot, new_slot, scanned_q, sent_slot_q;

  header_t header, status_q;
  logic has_header, stores, is_good, is_own_q, is_new_q, is_old_q, is_successor_q, owes_status_q;
  logic [31:0] new_word, request_word, answer_word, stored_word, status_word_q;
  logic [31:SlotBits] lead;  // Of a request over the next, in windows.
  place_t new_place, request_place, answer_place, sent_place;
  logic opens, runs, runner_is_idle, has_run, reads_request, stores_answer;
  logic sends_answer, sends_status, sender_is_idle, reads_answer, is_sending_status_q;

  assign next_slot = next_q[SlotBits-1:0];
  assign new_slot = header.number[SlotBits-1:0];
  assign lead = (32 - SlotBits)'((header.number - next_q) >> SlotBits);
  assign is_idle_o = runner_is_idle && sender_is_idle && is_owed_q == '0 && !owes_status_q;

  // An opening names the session that it replaces, so a late copy of it changes nothing.
  assign opens = is_good && header.kind == Open && is_successor_q && runner_is_idle && sender_is_idle;
  assign runs = runner_is_idle && has_request_q[next_slot] && !is_good && !is_owed_q[next_slot] &&
      (sender_is_idle || sent_slot_q != next_slot);
  assign sends_status = sender_is_idle && !is_good && owes_status_q;
  assign sends_answer = sender_is_idle && !is_good && !owes_status_q && is_owed_q[scanned_q];

  // The slot holds the answer to the last request with its remainder.
  header_t answer;
  assign answer = '{
          peer: peer_q,
          kind: Answer,
          session: session_q,
          number: {next_q[31:SlotBits] - (32 - SlotBits)'(scanned_q >= next_slot), scanned_q}
      };

  logic [7:0][31:0] status_words;
  assign status_words = {64'd0, facts_i, 29'd0, memory_state_i, is_open_o, next_q, session_q};

  always_ff @(posedge clk_i) begin
    if (has_header) begin
      is_own_q <= is_open_o && header.session == session_q;
      is_new_q <= lead == '0 && !has_request_q[new_slot];
      is_old_q <= lead == '1;
      is_successor_q <= header.number == session_q && header.session != session_q;
    end
    if (reads_answer) status_word_q <= status_words[sent_place[2:0]];
    if (!is_owed_q[scanned_q]) scanned_q <= scanned_q + 1'b1;
    if (sends_status || sends_answer) {is_sending_status_q, sent_slot_q} <= {sends_status, scanned_q};
    if (sends_status) owes_status_q <= 1'b0;
    if (sends_answer) is_owed_q[scanned_q] <= 1'b0;

    if (is_good && header.kind == Request && is_own_q) begin
      peer_q <= header.peer;
      if (is_new_q) {has_request_q[new_slot], request_words_q[new_slot]} <= {1'b1, new_place};
      if (is_old_q && has_answer_q[new_slot]) is_owed_q[new_slot] <= 1'b1;
    end else if (is_good && header.kind inside {Hello, Open, Request, Close}) begin
      status_q <= header;
      status_q.kind <= header.kind == Request ? Refusal : Status;
      owes_status_q <= 1'b1;
      if (header.kind == Close && is_own_q) is_open_o <= 1'b0;
    end

    if (runs) has_answer_q[next_slot] <= 1'b0;
    if (has_run) begin
      {has_request_q[next_slot], has_answer_q[next_slot], is_owed_q[next_slot]} <= 3'b011;
      answer_words_q[next_slot] <= answer_place;
      next_q <= next_q + 1'b1;
    end
    if (opens || rst_i) begin
      {is_open_o, session_q} <= rst_i ? '0 : {1'b1, header.session};
      {next_q, has_request_q, has_answer_q, is_owed_q} <= '0;
    end
    if (rst_i) {owes_status_q, scanned_q} <= '0;
  end

  datagram_receiver u_receiver (
      .clk_i, .rst_i, .valid_i(in_valid_i), .data_i(in_data_i), .is_last_i(in_is_last_i),
      .bytes_i(in_bytes_i), .peer_i(in_peer_i), .has_header_o(has_header), .header_o(header),
      .writes_o(stores), .place_o(new_place), .data_o(new_word), .is_good_o(is_good)
  );

  block_ram #(.Depth(Window << $bits(place_t))) u_requests (
      .clk_i, .write_i(stores && is_own_q && is_new_q), .write_address_i({new_slot, new_place}),
      .data_i(new_word), .read_i(reads_request), .read_address_i({next_slot, request_place}),
      .data_o(request_word)
  );

  request_runner u_runner (
      .clk_i, .rst_i, .starts_i(runs), .is_idle_o(runner_is_idle), .words_i(request_words_q[next_slot]),
      .reads_o(reads_request), .read_place_o(request_place), .word_i(request_word),
      .writes_o(stores_answer), .write_place_o(answer_place), .word_o(answer_word), .is_done_o(has_run),
      .rx_valid_o, .rx_ready_i, .rx_data_o, .rx_end_o, .tx_valid_i, .tx_data_i, .has_answered_i
  );

  block_ram #(.Depth(Window << $bits(place_t))) u_answers (
      .clk_i, .write_i(stores_answer), .write_address_i({next_slot, answer_place}),
      .data_i(answer_word), .read_i(reads_answer), .read_address_i({sent_slot_q, sent_place}),
      .data_o(stored_word)
  );

  datagram_sender u_sender (
      .clk_i, .rst_i, .starts_i(sends_status || sends_answer), .is_idle_o(sender_is_idle),
      .header_i(owes_status_q ? status_q : answer), .cycles_i,
      .words_i(owes_status_q ? place_t'(StatusWords) : answer_words_q[scanned_q]),
      .reads_o(reads_answer), .place_o(sent_place),
      .word_i(is_sending_status_q ? status_word_q : stored_word),
      .valid_o(out_valid_o), .ready_i(out_ready_i), .data_o(out_data_o), .is_last_o(out_is_last_o),
      .bytes_o(out_bytes_o), .peer_o(out_peer_o)
  );
endmodule
