// Words of several lanes, which the host sees as one flat array. The host comes only while the
// cores rest or are parked, and host_data_o is zero unless it reads here.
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
  // The lanes lie far apart, so each group of neighbours has its own copy of the host's signals.
  localparam int Group = Lanes < RegionLanes ? Lanes : RegionLanes;
  localparam int Groups = Lanes / Group;

  logic [Lanes-1:0] is_addressed_q;
  logic [Groups-1:0][Width-1:0] gathered_q;
  logic selects, unused;

  function automatic logic [Bits-1:0] on_page(logic page, logic [Bits-1:0] address);
    return address ^ (Bits'(page) << (Bits - 1));
  endfunction

  assign unused = ^host_i;
  assign selects = host_i.selects && host_i.target == Target && host_i.unit == 8'(Unit);
  always_ff @(posedge clk_i) is_addressed_q <= Lanes'(selects) << (host_i.offset & 26'(Lanes - 1));

  always_comb begin
    host_data_o = '0;
    for (int g = 0; g < Groups; g++) host_data_o |= 32'(gathered_q[g]);
  end

  for (genvar g = 0; g < Groups; g++) begin : g_group
    logic page, is_selected, writes;
    logic [Bits-1:0] address;
    logic [Width-1:0] entry;

    local_register #(.Width(3 + Bits + Width)) u_host (
        .clk_i,
        .data_i({
          host_i.page, selects, host_i.writes,
          on_page(host_i.page ^ host_i.is_spare, Bits'(host_i.offset >> $clog2(Lanes))),
          host_i.data[Width-1:0]
        }),
        .data_o({page, is_selected, writes, address, entry})
    );

    always_ff @(posedge clk_i) begin : gather
      automatic logic [Width-1:0] data = '0;
      for (int l = g * Group; l < (g + 1) * Group; l++) data |= is_addressed_q[l] ? data_o[l] : '0;
      gathered_q[g] <= data;
    end

    for (genvar l = g * Group; l < (g + 1) * Group; l++) begin : g_lane
      block_ram #(.Width(Width), .Depth(Depth)) u_ram (
          .clk_i,
          .write_i(write_i[l] || (writes && is_addressed_q[l])),
          .write_address_i(is_selected ? address : on_page(page, write_address_i)),
          .data_i(is_selected ? entry : data_i[l]),
          .read_i(1'b1),
          .read_address_i(is_selected ? address : on_page(page, read_address_i)),
          .data_o(data_o[l])
      );
    end
  end
endmodule
