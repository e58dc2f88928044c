// Sends a reply: the header, the payload as its words arrive, and the CRC.
module frame_sender
  import infimum_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        frame_valid_i,
    output logic        frame_ready_o,
    input  status_e     status_i,
    input  logic [9:0]  words_i,
    input  logic        word_valid_i,
    output logic        word_ready_o,
    input  logic [31:0] word_i,
    output logic        valid_o,
    input  logic        ready_i,
    output logic [7:0]  data_o
);
  typedef enum logic [1:0] {Rest, Length, Body} state_e;

  state_e state_q;
  logic [31:0] word_q, crc_q;
  logic [2:0] bytes_left_q;
  logic [9:0] words_left_q;

  assign valid_o = bytes_left_q != '0;
  assign data_o = word_q[7:0];
  assign frame_ready_o = !valid_o && state_q == Rest;
  assign word_ready_o = !valid_o && state_q == Body && words_left_q != '0;

  always_ff @(posedge clk_i) begin
    if (valid_o) begin
      if (ready_i) {word_q, bytes_left_q} <= {word_q >> 8, bytes_left_q - 1'b1};
      if (ready_i) crc_q <= crc_step(crc_q, data_o);
    end else if (state_q == Rest) begin
      {word_q, words_left_q, crc_q} <= {status_i, ProtocolVersion, Magic, words_i, 32'hffff_ffff};
      if (frame_valid_i) bytes_left_q <= 3'd4;
      if (frame_valid_i) state_q <= Length;
    end else if (state_q == Length) begin
      {word_q, bytes_left_q} <= {32'(words_left_q) << 2, 3'd4};
      state_q <= Body;
    end else if (words_left_q == '0) begin
      {word_q, bytes_left_q} <= {~crc_q, 3'd4};
      state_q <= Rest;
    end else if (word_valid_i) begin
      {word_q, bytes_left_q, words_left_q} <= {word_i, 3'd4, words_left_q - 1'b1};
    end
    if (rst_i) begin
      state_q <= Rest;
      bytes_left_q <= '0;
    end
  end
endmodule
