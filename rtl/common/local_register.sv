// A register that synthesis does not merge with its equals. A signal that the whole die needs gets
// one in each region, as a single net with hundreds of loads takes most of a cycle.
module local_register #(
    parameter int Width = 1
) (
    input  logic             clk_i,
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] data_o
);
  (* keep *) always_ff @(posedge clk_i) data_o <= data_i;
endmodule
