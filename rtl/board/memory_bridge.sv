// Joins a bank's AXI4 port to a native port of LiteDRAM, which takes one command for each word and
// keeps their order. Turning the bus round costs as much as ten words, so the bridge keeps its
// direction for as long as there are bursts for it. The chip's queues bound how long that is.
module memory_bridge #(
    parameter int Lanes = 4,
    localparam int Width = 32 * Lanes,
    localparam int Shift = $clog2(Width / 8)
) (
    input  logic              clk_i,
    input  logic              rst_i,
    input  logic              ar_valid_i,
    output logic              ar_ready_o,
    input  logic [31:0]       ar_addr_i,
    input  logic [7:0]        ar_len_i,
    input  logic              aw_valid_i,
    output logic              aw_ready_o,
    input  logic [31:0]       aw_addr_i,
    input  logic [7:0]        aw_len_i,
    input  logic              w_valid_i,
    output logic              w_ready_o,
    input  logic [Width-1:0]  w_data_i,
    output logic              b_valid_o,

    output logic              command_valid_o,
    input  logic              command_ready_i,
    output logic              command_writes_o,
    output logic [31-Shift:0] command_address_o,
    input  logic              takes_data_i,  // The controller does not wait for the data.
    output logic [Width-1:0]  data_o
);
  // The chip offers its next burst within this many cycles, if it has one.
  localparam int Patience = 4;

  logic is_writing_q, is_active_q, has_room, issues, unused_valid, unused;
  logic [31-Shift:0] address_q;
  logic [7:0] left_q;
  logic [2:0] idle_q;
  logic [5:0] unused_level;

  assign unused = ^{ar_addr_i[Shift-1:0], aw_addr_i[Shift-1:0]};
  assign ar_ready_o = !is_active_q && !is_writing_q;
  assign aw_ready_o = !is_active_q && is_writing_q;
  assign w_ready_o = is_active_q && is_writing_q && has_room && (!command_valid_o || command_ready_i);
  assign issues = is_writing_q ? w_ready_o && w_valid_i :
                                 is_active_q && (!command_valid_o || command_ready_i);

  always_ff @(posedge clk_i) begin
    b_valid_o <= issues && is_writing_q && left_q == '0;
    if (command_ready_i) command_valid_o <= 1'b0;
    if (issues) begin
      {command_valid_o, command_writes_o, command_address_o} <= {1'b1, is_writing_q, address_q};
      {address_q, left_q, is_active_q} <= {address_q + 1'b1, left_q - 1'b1, left_q != '0};
    end
    if (!is_active_q) begin
      {address_q, left_q} <= is_writing_q ? {aw_addr_i[31:Shift], aw_len_i} : {ar_addr_i[31:Shift], ar_len_i};
      if (is_writing_q ? aw_valid_i : ar_valid_i) {is_active_q, idle_q} <= {1'b1, 3'd0};
      else if (idle_q != 3'(Patience)) idle_q <= idle_q + 1'b1;
      else if (ar_valid_i || aw_valid_i) is_writing_q <= !is_writing_q;
    end
    if (rst_i) {command_valid_o, is_active_q, is_writing_q, idle_q} <= '0;
  end

  stream_fifo #(.Lanes(Lanes), .Depth(32)) u_data (
      .clk_i, .rst_i, .valid_i(issues && is_writing_q), .ready_o(has_room), .strobes_i('1),
      .data_i(w_data_i), .valid_o(unused_valid), .ready_i(takes_data_i), .data_o, .level_o(unused_level)
  );
endmodule
