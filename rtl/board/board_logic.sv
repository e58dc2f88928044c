// All of our own logic on a board: the chip, between LiteEth's UDP port and LiteDRAM's native port,
// and the memory's start-up. tools/board/system.py connects it.
module board_logic #(
    parameter int Megahertz = 60,
    parameter logic [63:0] ModeRegisters = '0,
    parameter int IsFloat = 0,
    parameter int Actors = 2,
    parameter int RowsPerActor = 64,
    parameter int ChipColumns = 256,
    localparam int Lanes = 4  // A word is one burst of the memory.
) (
    input  logic         clk_i,
    input  logic         rst_i,
    input  logic         in_valid_i,
    input  logic [31:0]  in_data_i,
    input  logic         in_is_last_i,
    input  logic [15:0]  in_bytes_i,
    input  logic [47:0]  in_peer_i,
    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [31:0]  out_data_o,
    output logic         out_is_last_o,
    output logic [15:0]  out_bytes_o,
    output logic [47:0]  out_peer_o,
    input  logic         has_traffic_i,  // A frame is passing the MAC, either way.

    output logic         command_valid_o,
    input  logic         command_ready_i,
    output logic         command_writes_o,
    output logic [27:0]  command_address_o,
    input  logic         takes_data_i,
    output logic [127:0] write_data_o,
    input  logic         read_valid_i,
    input  logic [127:0] read_data_i,

    output logic         startup_reset_n_o,
    output logic         startup_cke_o,
    output logic         startup_odt_o,
    output logic [2:0]   startup_command_o,
    output logic [1:0]   startup_bank_o,
    output logic [15:0]  startup_address_o,
    output logic [127:0] startup_data_o,
    input  logic         startup_data_valid_i,
    output logic [1:0]   selects_o,
    output logic         rewinds_o,
    output logic         delays_o,
    output logic         slips_o,
    output logic         forgets_bursts_o,
    input  logic [1:0]   saw_bursts_i,

    output logic         has_started_o,  // The controller has the memory.
    output logic         has_failed_o,
    output logic         is_open_o,
    output logic         is_busy_o       // With a frame, a request or a run.
);
  // The board stays busy for this long after any activity, which covers the cycles that a frame
  // spends between the wire and the MAC's port.
  localparam int BusyTail = 40;

  logic rx_valid_i, rx_ready_o, rx_end_i, tx_valid_o, has_answered_o, is_idle_o, gateway_is_idle;
  logic [7:0] rx_data_i, tx_data_o, ar_len_o[1], aw_len_o[1];
  logic ar_valid_o[1], ar_ready_i[1], r_valid_i[1], r_ready_o[1], aw_valid_o[1], aw_ready_i[1];
  logic w_valid_o[1], w_ready_i[1], w_last_o[1], b_valid_i[1], reset_q, has_command, is_done, unused;
  logic [31:0] ar_addr_o[1], aw_addr_o[1], cycles_q;
  logic [127:0] r_data_i[1], w_data_o[1];
  logic [1:0] r_resp_i[1], b_resp_i[1];
  logic [1:0][31:0] passes;
  logic [5:0] tail_q;

  // The chip asks only for words that it has room for, and the bridge counts a burst's words itself.
  assign unused = r_ready_o[0] ^ w_last_o[0];
  assign {r_resp_i[0], b_resp_i[0]} = '0;
  assign command_valid_o = has_command && has_started_o;

  always_ff @(posedge clk_i) begin
    reset_q <= rst_i;
    has_started_o <= is_done;
    {r_valid_i[0], r_data_i[0]} <= {read_valid_i, read_data_i};
    if (has_traffic_i || !gateway_is_idle || !is_idle_o || rst_i) tail_q <= 6'(BusyTail);
    else if (tail_q != '0) tail_q <= tail_q - 1'b1;
    is_busy_o <= tail_q != '0;
    cycles_q <= reset_q ? '0 : cycles_q + 32'(is_busy_o);
  end

  udp_gateway u_gateway (
      .rst_i(reset_q), .rx_valid_o(rx_valid_i), .rx_ready_i(rx_ready_o), .rx_data_o(rx_data_i),
      .rx_end_o(rx_end_i), .tx_valid_i(tx_valid_o), .tx_data_i(tx_data_o),
      .has_answered_i(has_answered_o), .cycles_i(cycles_q),
      .memory_state_i({has_failed_o, has_started_o}), .facts_i({passes, 32'(1_000_000 * Megahertz)}),
      .is_idle_o(gateway_is_idle), .*
  );

  infimum_chip #(
      .IsFloat(IsFloat), .Lanes(Lanes), .Actors(Actors), .RowsPerActor(RowsPerActor),
      .ChipColumns(ChipColumns), .Banks(1)
  ) u_chip (
      .rst_i(reset_q), .tx_ready_i(1'b1), .*
  );

  memory_bridge #(.Lanes(Lanes)) u_bridge (
      .clk_i, .rst_i(reset_q), .ar_valid_i(ar_valid_o[0]), .ar_ready_o(ar_ready_i[0]),
      .ar_addr_i(ar_addr_o[0]), .ar_len_i(ar_len_o[0]), .aw_valid_i(aw_valid_o[0]),
      .aw_ready_o(aw_ready_i[0]), .aw_addr_i(aw_addr_o[0]), .aw_len_i(aw_len_o[0]),
      .w_valid_i(w_valid_o[0]), .w_ready_o(w_ready_i[0]), .w_data_i(w_data_o[0]),
      .b_valid_o(b_valid_i[0]), .command_valid_o(has_command),
      .command_ready_i(command_ready_i && has_started_o), .command_writes_o, .command_address_o,
      .takes_data_i, .data_o(write_data_o)
  );

  // The controller passes on the PHY's data, whoever has asked for them.
  ddr3_startup #(.Megahertz(Megahertz), .ModeRegisters(ModeRegisters)) u_startup (
      .clk_i, .rst_i(reset_q), .is_done_o(is_done), .has_failed_o, .passes_o(passes),
      .reset_n_o(startup_reset_n_o), .cke_o(startup_cke_o), .odt_o(startup_odt_o),
      .command_o(startup_command_o), .bank_o(startup_bank_o), .address_o(startup_address_o),
      .data_o(startup_data_o), .data_valid_i(startup_data_valid_i), .data_i(read_data_i),
      .selects_o, .rewinds_o, .delays_o, .slips_o, .forgets_bursts_o, .saw_bursts_i
  );
endmodule
