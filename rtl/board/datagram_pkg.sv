// The datagrams that carry frames over UDP. docs/reference/protocol.md specifies them.
package datagram_pkg;

  localparam logic [23:0] DatagramStart = 24'h01_5549;  // "IU" and version 1, low byte first.
  localparam int Window = 8;        // Requests in flight, each with a slot. A power of two.
  localparam int MostWords = 363;   // Of a payload, so that a reply fits an Ethernet frame.
  localparam int StatusWords = 6;

  typedef logic [$clog2(Window)-1:0] slot_t;
  typedef logic [8:0] place_t;  // Of a word in a slot.

  // The host sends the first four.
  localparam logic [7:0] Hello = 1, Open = 2, Request = 3, Close = 4, Status = 5, Answer = 6, Refusal = 7;

  typedef struct packed {
    logic [47:0] peer;  // The IP address and the port.
    logic [7:0]  kind;
    logic [31:0] session;
    logic [31:0] number;
  } header_t;

  // Four bytes of the CRC-32 are a linear map of crc ^ data. These are the rows of its matrix.
  function automatic logic [31:0][31:0] crc_rows();
    logic [31:0][31:0] rows = '0;
    for (int k = 0; k < 32; k++) begin
      logic [31:0] column = 32'd1 << k;
      for (int step = 0; step < 4; step++) column = infimum_pkg::crc_step(column, 8'd0);
      for (int i = 0; i < 32; i++) rows[i][k] = column[i];
    end
    return rows;
  endfunction
  localparam logic [31:0][31:0] CrcRows = crc_rows();

  function automatic logic [31:0] crc_word(logic [31:0] crc, logic [31:0] data);
    logic [31:0] next;
    for (int i = 0; i < 32; i++) next[i] = ^(CrcRows[i] & (crc ^ data));
    return next;
  endfunction

endpackage
