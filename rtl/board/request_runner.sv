// Feeds one request's bytes to the chip, and stores whatever the chip answers, up to a slot's size.
// The end of the request cuts off any frame that is not whole.
module request_runner
  import datagram_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        starts_i,  // Only while idle.
    output logic        is_idle_o,
    input  place_t      words_i,
    output logic        reads_o,
    output place_t      read_place_o,
    input  logic [31:0] word_i,    // From the cycle after a read until the next.
    output logic        writes_o,
    output place_t      write_place_o,  // With is_done_o, the number of words.
    output logic [31:0] word_o,
    output logic        is_done_o,

    output logic        rx_valid_o,
    input  logic        rx_ready_i,
    output logic [7:0]  rx_data_o,
    output logic        rx_end_o,
    input  logic        tx_valid_i,  // Always ready.
    input  logic [7:0]  tx_data_i,
    input  logic        has_answered_i
);
  typedef enum logic [2:0] {Rest, Prime, Take, Feed, Await, Done} state_e;

  state_e state_q;
  place_t left_q;
  logic [31:0] word_q;
  logic [1:0] fed_q, stored_q;
  logic takes_word;

  assign is_idle_o = state_q == Rest;
  assign is_done_o = state_q == Done;
  assign rx_valid_o = state_q == Feed;
  assign rx_data_o = word_q[7:0];
  assign takes_word = state_q == Take || (rx_valid_o && rx_ready_i && fed_q == 2'd3);
  assign reads_o = state_q == Prime || takes_word;

  always_ff @(posedge clk_i) begin
    if (reads_o) read_place_o <= read_place_o + 1'b1;
    if (rx_valid_o && rx_ready_i) {word_q, fed_q} <= {word_q >> 8, fed_q + 1'b1};
    if (takes_word) {word_q, left_q, rx_end_o} <= {word_i, left_q - 1'b1, left_q == '0};

    if (tx_valid_i) {word_o, stored_q} <= {tx_data_i, word_o[31:8], stored_q + 1'b1};
    writes_o <= tx_valid_i && stored_q == 2'd3 && write_place_o != place_t'(MostWords);
    if (writes_o) write_place_o <= write_place_o + 1'b1;

    unique case (state_q)
      Rest: begin
        {left_q, read_place_o, write_place_o, fed_q, stored_q} <= {words_i, 22'd0};
        if (starts_i) state_q <= Prime;
      end
      Prime:   state_q <= Take;
      Take:    state_q <= Feed;
      Feed:    if (rx_ready_i && rx_end_o) state_q <= Await;
      Await:   if (has_answered_i) state_q <= Done;
      default: state_q <= Rest;
    endcase
    if (rst_i) state_q <= Rest;
  end
endmodule
