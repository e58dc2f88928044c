// Streams a run of words from AXI4. It asks ahead for as many as its queue has room for.
// A word comes Latency cycles after its handshake, so no signal crosses the die and returns in a cycle.
module axi_reader
  import infimum_pkg::*;
#(
    parameter int Width = 128,
    parameter int Depth = 128,
    parameter int Latency = 3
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

  logic has_burst, has_room, takes, pops, has_arrived_q, unused_data;
  address_t address;
  logic [4:0] count;
  logic [Bits-1:0] promised_q;  // Words asked for and not yet passed on.
  logic [Bits-1:0] stock_q;     // Words that have come and are not yet taken.
  logic [Bits-2:0] written_q, read_q;

  burst_splitter u_bursts (
      .clk_i, .rst_i, .valid_i(run_valid_i), .ready_o(run_ready_o), .address_i, .count_i,
      .valid_o(has_burst), .ready_i(ar_ready_i && has_room), .address_o(address), .count_o(count)
  );

  // Room only grows until the handshake, so ar_valid_o never drops before it.
  assign has_room = promised_q <= Bits'(Depth - 16);
  assign ar_valid_o = has_burst && has_room;
  assign ar_addr_o = 32'(address) << $clog2(Width / 8);
  assign ar_len_o = 8'(count) - 8'd1;
  assign r_ready_o = 1'b1;
  assign takes = valid_o && ready_i;

  always_ff @(posedge clk_i) begin
    has_arrived_q <= r_valid_i;
    if (r_valid_i) written_q <= written_q + 1'b1;
    if (pops) read_q <= read_q + 1'b1;
    if (has_arrived_q != takes) stock_q <= has_arrived_q ? stock_q + 1'b1 : stock_q - 1'b1;
    valid_o <= has_arrived_q || stock_q[Bits-1:1] != '0 || (valid_o && !ready_i);
    promised_q <= promised_q + (ar_valid_o && ar_ready_i ? Bits'(count) : '0) - Bits'(pops);
    if (rst_i) {has_arrived_q, written_q, read_q, stock_q, valid_o, promised_q} <= '0;
  end

  delay_line #(.Depth(Latency - 1)) u_pops (
      .clk_i, .rst_i, .valid_i(takes), .data_i(1'b0), .valid_o(pops), .data_o(unused_data)
  );

  for (genvar l = 0; l < Width / 32; l++) begin : g_lane
    block_ram #(.Depth(Depth)) u_queue (
        .clk_i, .write_i(r_valid_i), .write_address_i(written_q), .data_i(r_data_i[32*l+:32]),
        .read_i(1'b1), .read_address_i(read_q), .data_o(data_o[32*l+:32])
    );
  end
endmodule
