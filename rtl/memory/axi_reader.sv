// Streams a run of words from AXI4. It asks ahead for as many as its queue has room for.
module axi_reader
  import infimum_pkg::*;
#(
    parameter int Width = 128,
    parameter int Depth = 128
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic             run_valid_i,
    output logic             run_ready_o,
    input  address_t         address_i,
    input  address_t         count_i,
    output logic             valid_o,
    input  logic             ready_i,
    output logic [Width-1:0] data_o,
    output logic             ar_valid_o,
    input  logic             ar_ready_i,
    output logic [31:0]      ar_addr_o,
    output logic [7:0]       ar_len_o,
    input  logic             r_valid_i,
    output logic             r_ready_o,
    input  logic [Width-1:0] r_data_i
);
  localparam int Bits = $clog2(Depth) + 1;

  logic has_burst, has_room, has_popped_q;
  address_t address;
  logic [4:0] count;
  logic [Bits-1:0] promised_q, unused_level;  // Words asked for and not yet passed on.

  burst_splitter u_bursts (
      .clk_i, .rst_i, .valid_i(run_valid_i), .ready_o(run_ready_o), .address_i, .count_i,
      .valid_o(has_burst), .ready_i(ar_ready_i && has_room), .address_o(address), .count_o(count)
  );

  // Room only grows until the handshake, so ar_valid_o never drops before it.
  assign has_room = promised_q <= Bits'(Depth - 16);
  assign ar_valid_o = has_burst && has_room;
  assign ar_addr_o = 32'(address) << $clog2(Width / 8);
  assign ar_len_o = 8'(count) - 8'd1;

  always_ff @(posedge clk_i) begin
    has_popped_q <= valid_o && ready_i;
    promised_q <= promised_q + (ar_valid_o && ar_ready_i ? Bits'(count) : '0) - Bits'(has_popped_q);
    if (rst_i) {promised_q, has_popped_q} <= '0;
  end

  stream_fifo #(.Width(Width), .Depth(Depth)) u_queue (
      .clk_i, .rst_i, .valid_i(r_valid_i), .ready_o(r_ready_o), .data_i(r_data_i),
      .valid_o, .ready_i, .data_o, .level_o(unused_level)
  );
endmodule
