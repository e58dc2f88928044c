// Takes a datagram apart as it streams in, and is always ready. The payload goes out before the
// checksum is known, so it counts only if is_good_o follows.
module datagram_receiver
  import datagram_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        valid_i,
    input  logic [31:0] data_i,
    input  logic        is_last_i,
    input  logic [15:0] bytes_i,
    input  logic [47:0] peer_i,

    output logic        has_header_o,  // One cycle, at least two before the first write.
    output header_t     header_o,
    output logic        writes_o,
    output place_t      place_o,       // With is_good_o, the number of words.
    output logic [31:0] data_o,
    output logic        is_good_o      // One cycle, while header_o still stands.
);
  logic valid_q, is_last_q, has_size_q, is_sound_q;
  logic [1:0] header_words_q;
  logic [31:0] data_q, crc_q;
  logic [47:0] peer_q;
  logic [7:0] kind_q;
  logic [31:0] session_q;
  place_t words_q;

  // The first stage reads the header. The second checks the sum, and passes the payload on.
  logic is_first_q, is_payload_q, is_framed_q;

  always_ff @(posedge clk_i) begin
    {valid_q, data_q, is_last_q} <= {valid_i, data_i, is_last_i};
    has_size_q <= bytes_i[1:0] == '0 && bytes_i <= 16'(4 * (MostWords + 4));
    {is_first_q, is_payload_q} <= {header_words_q == 2'd0, header_words_q == 2'd3};
    has_header_o <= valid_i && header_words_q == 2'd2;
    if (valid_i) begin
      unique case (header_words_q)
        2'd0: {peer_q, kind_q, is_framed_q} <= {peer_i, data_i[31:24], data_i[23:0] == DatagramStart};
        2'd1: session_q <= data_i;
        2'd2: begin
          header_o <= '{peer: peer_q, kind: kind_q, session: session_q, number: data_i};
          is_sound_q <= is_framed_q;
        end
        default: ;
      endcase
      if (is_last_i || header_words_q != 2'd3) header_words_q <= is_last_i ? '0 : header_words_q + 1'b1;
    end

    writes_o <= valid_q && is_payload_q && !is_last_q;
    {place_o, data_o} <= {words_q, data_q};
    is_good_o <= 1'b0;
    if (valid_q) begin
      crc_q <= crc_word(is_first_q ? '1 : crc_q, data_q);
      words_q <= is_payload_q ? words_q + 1'b1 : '0;
      is_good_o <= is_last_q && is_payload_q && is_sound_q && has_size_q && data_q == ~crc_q;
    end
    if (rst_i) {valid_q, header_words_q} <= '0;
  end
endmodule
