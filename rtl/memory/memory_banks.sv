// An AXI4 master for each bank. Bursts are incrementing and full-width, with one ID and all strobes.
module memory_banks
  import infimum_pkg::*;
#(
    parameter int Banks = 4,
    parameter int Lanes = 4,
    parameter int Latency = 3,
    localparam int Width = 32 * Lanes
) (
    input  logic                        clk_i,
    input  logic                        rst_i,
    input  logic                        transfer_valid_i,
    output logic                        transfer_ready_o,
    input  transfer_t                   transfer_i,
    output logic                        is_idle_o,
    output logic [Banks-1:0]            read_valid_o,
    input  logic [Banks-1:0]            read_ready_i,
    output logic [Banks-1:0][Width-1:0] read_data_o,
    input  logic                        write_valid_i,
    output logic                        write_has_room_o,
    input  logic [Banks-1:0][Width-1:0] write_data_i,
    input  access_t                     host_i,
    output number_t                     host_data_o,  // Of the first word in its bank's queue.

    output logic                        ar_valid_o[Banks],
    input  logic                        ar_ready_i[Banks],
    output logic [31:0]                 ar_addr_o [Banks],
    output logic [7:0]                  ar_len_o  [Banks],
    input  logic                        r_valid_i [Banks],
    output logic                        r_ready_o [Banks],
    input  logic [Width-1:0]            r_data_i  [Banks],
    output logic                        aw_valid_o[Banks],
    input  logic                        aw_ready_i[Banks],
    output logic [31:0]                 aw_addr_o [Banks],
    output logic [7:0]                  aw_len_o  [Banks],
    output logic                        w_valid_o [Banks],
    input  logic                        w_ready_i [Banks],
    output logic [Width-1:0]            w_data_o  [Banks],
    output logic                        w_last_o  [Banks],
    input  logic                        b_valid_i [Banks]
);
  transfer_t transfer_q;
  logic [1:0] recent_q;  // A transfer is on its way to the banks, whose state lags.
  logic [Banks-1:0] can_read, can_write, has_room, has_written;
  logic are_ready_q, have_written_q;

  assign transfer_ready_o = are_ready_q && recent_q == '0;
  assign is_idle_o = transfer_ready_o && have_written_q;

  logic unused;
  assign unused = ^host_i;

  always_ff @(posedge clk_i) begin
    recent_q <= rst_i ? '0 : {recent_q[0], transfer_valid_i && transfer_ready_o};
    transfer_q <= transfer_i;
    are_ready_q <= can_read == '1 && can_write == '1;
    have_written_q <= has_written == '1;
    write_has_room_o <= has_room == '1;
    host_data_o <= '0;
    for (int b = 0; b < Banks; b++) begin
      if (host_i.selects && host_i.target == TargetBank && host_i.unit == 8'(b)) begin
        host_data_o <= read_data_o[b][32*host_i.offset[$clog2(Lanes)-1:0]+:32];
      end
    end
  end

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    logic is_addressed;
    assign is_addressed = recent_q[0] && (transfer_q.is_for_all || transfer_q.bank == 8'(b));

    logic [Lanes-1:0] host_strobes_q;
    number_t [Lanes-1:0] entries;
    number_t host_entry;
    local_register #(.Width(32)) u_host (.clk_i, .data_i(host_i.data), .data_o(host_entry));
    always_ff @(posedge clk_i) begin
      host_strobes_q <= Lanes'(host_i.writes && host_i.target == TargetBank && host_i.unit == 8'(b))
          << host_i.offset[$clog2(Lanes)-1:0];
    end
    for (genvar l = 0; l < Lanes; l++) begin : g_lane
      assign entries[l] = host_strobes_q[l] ? host_entry : write_data_i[b][32*l+:32];
    end

    axi_reader #(.Width(Width), .Latency(Latency)) u_reader (
        .clk_i, .rst_i,
        .run_valid_i(is_addressed && transfer_q.reads), .run_ready_o(can_read[b]),
        .address_i(transfer_q.address), .count_i(transfer_q.count),
        .valid_o(read_valid_o[b]), .ready_i(read_ready_i[b]), .data_o(read_data_o[b]),
        .ar_valid_o(ar_valid_o[b]), .ar_ready_i(ar_ready_i[b]),
        .ar_addr_o(ar_addr_o[b]), .ar_len_o(ar_len_o[b]),
        .r_valid_i(r_valid_i[b]), .r_ready_o(r_ready_o[b]), .r_data_i(r_data_i[b])
    );

    axi_writer #(.Lanes(Lanes)) u_writer (
        .clk_i, .rst_i,
        .run_valid_i(is_addressed && transfer_q.writes), .run_ready_o(can_write[b]),
        .address_i(transfer_q.address), .count_i(transfer_q.count),
        .strobes_i({Lanes{write_valid_i}} | host_strobes_q), .has_room_o(has_room[b]), .data_i(entries),
        .is_idle_o(has_written[b]),
        .aw_valid_o(aw_valid_o[b]), .aw_ready_i(aw_ready_i[b]),
        .aw_addr_o(aw_addr_o[b]), .aw_len_o(aw_len_o[b]),
        .w_valid_o(w_valid_o[b]), .w_ready_i(w_ready_i[b]),
        .w_data_o(w_data_o[b]), .w_last_o(w_last_o[b]), .b_valid_i(b_valid_i[b])
    );
  end
endmodule
