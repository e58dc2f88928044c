// Streams a run of words to AXI4. A burst starts once all its words are queued.
module axi_writer
  import infimum_pkg::*;
#(
    parameter int Lanes = 4,
    localparam int Width = 32 * Lanes,
    parameter int Depth = 128,
    parameter int Reserve = 24  // Words that may still come after has_room_o has dropped.
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic             run_valid_i,
    output logic             run_ready_o,
    input  address_t         address_i,
    input  address_t         count_i,
    input  logic [Lanes-1:0] strobes_i,  // The last lane completes a word.
    output logic             has_room_o,
    input  logic [Width-1:0] data_i,
    output logic             is_idle_o,  // Every write has been acknowledged.
    output logic             aw_valid_o,
    input  logic             aw_ready_i,
    output logic [31:0]      aw_addr_o,
    output logic [7:0]       aw_len_o,
    output logic             w_valid_o,
    input  logic             w_ready_i,
    output logic [Width-1:0] w_data_o,
    output logic             w_last_o,
    input  logic             b_valid_i
);
  localparam int Bits = $clog2(Depth) + 1;

  logic has_burst, may_start, starts, has_word, is_sending_q, unused_ready;
  address_t address;
  logic [4:0] count, left_q;
  logic [Bits-1:0] level;
  logic [7:0] unanswered_q;

  burst_splitter u_bursts (
      .clk_i, .rst_i, .valid_i(run_valid_i), .ready_o(run_ready_o), .address_i, .count_i,
      .valid_o(has_burst), .ready_i(may_start), .address_o(address), .count_o(count)
  );

  assign may_start = !aw_valid_o && !is_sending_q && level >= Bits'(count) && !unanswered_q[7];
  assign starts = has_burst && may_start;
  assign w_valid_o = is_sending_q && has_word;
  assign w_last_o = left_q == 5'd1;
  assign is_idle_o = run_ready_o && unanswered_q == '0;

  always_ff @(posedge clk_i) begin
    has_room_o <= level < Bits'(Depth - Reserve);
    unanswered_q <= unanswered_q + 8'(starts) - 8'(b_valid_i);
    if (aw_ready_i) aw_valid_o <= 1'b0;
    if (w_valid_o && w_ready_i) {left_q, is_sending_q} <= {left_q - 1'b1, !w_last_o};
    if (starts) begin
      aw_addr_o <= 32'(address) << $clog2(Width / 8);
      aw_len_o <= 8'(count) - 8'd1;
      {aw_valid_o, is_sending_q, left_q} <= {2'b11, count};
    end
    if (rst_i) {aw_valid_o, is_sending_q, unanswered_q} <= '0;
  end

  stream_fifo #(.Lanes(Lanes), .Depth(Depth)) u_queue (
      .clk_i, .rst_i, .valid_i(strobes_i[Lanes-1]), .ready_o(unused_ready), .strobes_i, .data_i,
      .valid_o(has_word), .ready_i(is_sending_q && w_ready_i), .data_o(w_data_o), .level_o(level)
  );
endmodule
