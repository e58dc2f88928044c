// One write port, and one read port that answers in the next cycle. Nothing relies on what a read
// gives while its address is written.
module block_ram #(
    parameter int Width = 32,
    parameter int Depth = 512,
    localparam int Bits = infimum_pkg::bits_for(Depth)
) (
    input  logic             clk_i,
    input  logic             write_i,
    input  logic [Bits-1:0]  write_address_i,
    input  logic [Width-1:0] data_i,
    input  logic             read_i,
    input  logic [Bits-1:0]  read_address_i,
    output logic [Width-1:0] data_o
);
  logic [Width-1:0] words[2**Bits];

  always_ff @(posedge clk_i) begin
    if (write_i) words[write_address_i] <= data_i;
    if (read_i) data_o <= words[read_address_i];
  end
endmodule
