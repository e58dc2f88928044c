// Sends a datagram without a gap, as the MAC does not buffer it: the header, the cycle count, the
// payload and the checksum.
module datagram_sender
  import datagram_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        starts_i,  // Only while idle.
    output logic        is_idle_o,
    input  header_t     header_i,
    input  place_t      words_i,
    input  logic [31:0] cycles_i,
    output logic        reads_o,
    output place_t      place_o,
    input  logic [31:0] word_i,    // From the cycle after a read until the next.

    output logic        valid_o,
    input  logic        ready_i,
    output logic [31:0] data_o,
    output logic        is_last_o,
    output logic [15:0] bytes_o,
    output logic [47:0] peer_o
);
  logic [2:0][31:0] header_q;
  logic [2:0] in_header_q;
  logic [31:0] crc_q, crc;
  place_t left_q;

  assign is_idle_o = !valid_o;
  assign reads_o = valid_o && ready_i && !in_header_q[1];
  assign crc = crc_word(crc_q, data_o);

  always_ff @(posedge clk_i) begin
    if (starts_i) begin
      {valid_o, is_last_o, in_header_q, place_o} <= {2'b10, 3'b111, 9'd0};
      {header_q, data_o} <= {cycles_i, header_i.number, header_i.session, header_i.kind, DatagramStart};
      {peer_o, left_q, crc_q} <= {header_i.peer, words_i, 32'hffff_ffff};
      bytes_o <= (16'(words_i) + 16'd5) << 2;
    end else if (valid_o && ready_i) begin
      {crc_q, header_q, in_header_q} <= {crc, header_q >> 32, in_header_q >> 1};
      if (reads_o) place_o <= place_o + 1'b1;
      if (in_header_q[0]) data_o <= header_q[0];
      else if (left_q != '0) {data_o, left_q} <= {word_i, left_q - 1'b1};
      else {data_o, is_last_o} <= {~crc, 1'b1};
      if (is_last_o) valid_o <= 1'b0;
    end
    if (rst_i) valid_o <= 1'b0;
  end
endmodule
