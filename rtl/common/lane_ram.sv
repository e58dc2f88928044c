// Words of several lanes, which the host sees as one flat array. The host comes only while the
// cores rest, and host_data_o is zero unless it reads here.
module lane_ram
  import infimum_pkg::*;
#(
    parameter int Lanes = 4,
    parameter int Width = 32,
    parameter int Depth = 512,
    parameter target_e Target = TargetTile,
    parameter int Unit = 0,
    localparam int Bits = bits_for(Depth)
) (
    input  logic                        clk_i,
    input  access_t                     host_i,
    output number_t                     host_data_o,
    input  logic [Lanes-1:0]            write_i,
    input  logic [Bits-1:0]             write_address_i,
    input  logic [Lanes-1:0][Width-1:0] data_i,
    input  logic [Bits-1:0]             read_address_i,
    output logic [Lanes-1:0][Width-1:0] data_o
);
  localparam int LaneBits = bits_for(Lanes);

  logic is_selected_q, writes_q;
  logic [Bits-1:0] address_q;
  logic [LaneBits-1:0] lane_q;
  logic [Width-1:0] entry_q;
  logic unused;
  assign unused = ^host_i;

  always_ff @(posedge clk_i) begin
    is_selected_q <= host_i.selects && host_i.target == Target && host_i.unit == 8'(Unit);
    writes_q <= host_i.writes;
    address_q <= Bits'(host_i.offset >> $clog2(Lanes));
    lane_q <= LaneBits'(host_i.offset & 26'(Lanes - 1));
    entry_q <= host_i.data[Width-1:0];
  end

  // The lanes lie far apart, so neighbours gather first.
  localparam int Groups = (Lanes + 3) / 4;
  logic [Groups-1:0][Width-1:0] gathered_q;

  always_ff @(posedge clk_i) begin
    for (int g = 0; g < Groups; g++) begin
      gathered_q[g] <= is_selected_q && 32'(lane_q) / 4 == g ? data_o[4*g+32'(lane_q)%4] : '0;
    end
  end

  always_comb begin
    host_data_o = '0;
    for (int g = 0; g < Groups; g++) host_data_o |= 32'(gathered_q[g]);
  end

  // Memories with the same input share its multiplexer, as that does not depend on the target.
  for (genvar l = 0; l < Lanes; l++) begin : g_lane
    block_ram #(.Width(Width), .Depth(Depth)) u_ram (
        .clk_i,
        .write_i(write_i[l] || (is_selected_q && writes_q && lane_q == LaneBits'(l))),
        .write_address_i(is_selected_q ? address_q : write_address_i),
        .data_i(writes_q ? entry_q : data_i[l]),
        .read_i(1'b1),
        .read_address_i(is_selected_q ? address_q : read_address_i),
        .data_o(data_o[l])
    );
  end
endmodule
