// Buffers a frame and offers it only whole and checked, so a bad one changes nothing. After a bad
// header it hunts for the next magic, and says nothing more until it has found one.
module frame_receiver
  import infimum_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        valid_i,
    output logic        ready_o,
    input  logic [7:0]  data_i,
    input  logic        is_end_i,  // In place of a byte: the sender has hung up or gone silent.

    output logic        valid_o,
    input  logic        ready_i,
    output status_e     status_o,
    output logic [7:0]  command_o,
    output logic [9:0]  words_o,
    input  logic [8:0]  address_i,
    output logic [31:0] word_o     // One cycle after its address.
);
  // What the CRC comes to over any data followed by their own CRC.
  localparam logic [31:0] CrcResidue = 32'hdebb_20e3;

  typedef enum logic [2:0] {Start, Second, Version, Command, Length, Payload, Checksum, Verdict} state_e;

  state_e state_q;
  logic is_hunting_q, takes, ends_word;
  logic [23:0] partial_q;
  logic [31:0] word, crc_q;
  logic [1:0] bytes_q;
  logic [9:0] stored_q;
  status_e fault;

  assign ready_o = !valid_o && state_q != Verdict;
  assign takes = valid_i && ready_o;
  assign word = {data_i, partial_q};
  assign ends_word = bytes_q == 2'd3;

  always_comb begin
    fault = Fine;
    unique case (state_q)
      Start:   if (data_i != Magic[7:0]) fault = BadMagic;
      Second:  if (data_i != Magic[15:8]) fault = BadMagic;
      Version: if (data_i != ProtocolVersion) fault = BadVersion;
      Length:  if (ends_word && (word > 32'(4 * MostPayloadWords) || word[1:0] != '0)) fault = BadLength;
      default: ;
    endcase
    if (is_end_i) fault = CutOff;
  end

  always_ff @(posedge clk_i) begin
    if (ready_i) valid_o <= 1'b0;
    if (state_q == Verdict) begin
      valid_o <= 1'b1;
      status_o <= crc_q == CrcResidue ? Fine : BadChecksum;
      state_q <= Start;
    end else if (takes && fault != Fine) begin
      valid_o <= !is_hunting_q && !(is_end_i && state_q == Start);
      status_o <= fault;
      is_hunting_q <= !is_end_i;
      state_q <= !is_end_i && data_i == Magic[7:0] ? Second : Start;
      crc_q <= crc_step('1, Magic[7:0]);
    end else if (takes) begin
      crc_q <= crc_step(state_q == Start ? '1 : crc_q, data_i);
      partial_q <= word[31:8];
      bytes_q <= bytes_q + 1'b1;
      unique case (state_q)
        Start:   state_q <= Second;
        Second:  state_q <= Version;
        Version: begin
          state_q <= Command;
          is_hunting_q <= 1'b0;
        end
        Command: begin
          state_q <= Length;
          {command_o, bytes_q, stored_q} <= {data_i, 12'd0};
        end
        Length: begin
          words_o <= word[11:2];
          if (ends_word) state_q <= word[11:2] == '0 ? Checksum : Payload;
        end
        Payload: begin
          if (ends_word) stored_q <= stored_q + 1'b1;
          if (ends_word && stored_q + 1'b1 == words_o) state_q <= Checksum;
        end
        default: if (ends_word) state_q <= Verdict;
      endcase
    end
    if (rst_i) begin
      state_q <= Start;
      {valid_o, is_hunting_q} <= '0;
    end
  end

  block_ram #(.Depth(MostPayloadWords)) u_payload (
      .clk_i, .write_i(takes && state_q == Payload && ends_word), .write_address_i(stored_q[8:0]),
      .data_i(word), .read_i(1'b1), .read_address_i(address_i), .data_o(word_o)
  );
endmodule
