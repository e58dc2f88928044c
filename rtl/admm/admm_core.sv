// Over-relaxed ADMM for basis pursuit, with orthonormal rows W and right-hand side b. Its state is
// one vector s, from which u = clamp(s, ±threshold) and the soft threshold z = s - u follow.
// The lower end of a clamp is the complement of the upper.
//
//   Reflect   v = s - 2u, which is z - u
//   Forward   g = b - W v                    after TakeRhs has started the sum
//   Backward  e = u - Wᵀg, which is z - x    after TakeDual has started the sum
//   Test      the end once clamping e to its tolerance changes nothing
//   Advance   s = s - relaxation × e
//
// Every step is c - ab on the borrowed lanes, and each lane sums its own entries, so there is no
// reduction. For that the banks hold the columns of W and then its rows, each striped over them all.
//
// A chip may hold a share of the columns of W. A run then goes once from TakeDual to Forward, and
// the host adds up the chips' g before the next. The rows of W come first in the banks.
module admm_core
  import infimum_pkg::*;
  import admm_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Wide = 16,
    parameter int Words = 128  // Of a vector; a power of two.
) (
    input  logic               clk_i,
    input  logic               rst_i,
    input  access_t            host_i,
    output number_t            host_data_o,
    input  settings_t          settings_i,
    input  logic               start_i,
    input  logic               is_share_i,
    input  logic               abort_i,
    output logic               step_o,
    input  logic               is_at_limit_i,
    output logic               is_done_o,
    output outcome_e           outcome_o,

    output logic               transfer_valid_o,  // For the whole matrix.
    input  logic               transfer_ready_i,
    input  logic               matrix_valid_i,
    output logic               matrix_ready_o,
    input  number_t [Wide-1:0] matrix_i,  // bank_latency() cycles after its handshake.

    output logic               lends_o,  // A cycle before the operands.
    output number_t            lent_a_o,
    output number_t [Wide-1:0] lent_b_o,
    output number_t [Wide-1:0] lent_c_o,
    input  number_t [Wide-1:0] results_i,
    input  logic               overflow_i
);
  localparam int Latency = mac_latency(Format.is_float, Format.is_deep);
  localparam int Bits = bits_for(Words);
  localparam int LaneBits = $clog2(Wide);
  localparam int Group = Wide < RegionLanes ? Wide : RegionLanes;
  localparam int Groups = Wide / Group;
  localparam number_t MinusOne = negated(Format.is_float, whole(Format.is_float, Format.fraction, 1'b0));
  localparam number_t Two = whole(Format.is_float, Format.fraction, 1'b1);

  logic issues, is_far_q, unused;
  pass_e pass;
  index_t word, line;
  assign unused = ^{word, line, settings_i};

  admm_sequencer #(.Wide(Wide), .Latency(Latency)) u_sequencer (
      .clk_i, .rst_i, .settings_i, .start_i, .is_share_i, .abort_i, .step_o, .is_at_limit_i,
      .is_done_o, .outcome_o, .overflow_i, .is_far_i(is_far_q), .transfer_valid_o, .transfer_ready_i,
      .has_matrix_i(matrix_valid_i), .takes_matrix_o(matrix_ready_o),
      .valid_o(issues), .pass_o(pass), .word_o(word), .line_o(line)
  );

  // The operands reach the lanes three cycles after the issue. A product's scalar is read at once,
  // as it has to be gathered and spread; a vector pass reads a cycle later, and the sums two.
  logic [2:1] valid_q;
  logic [2:1][Bits-1:0] word_q;
  logic [2:1][LaneBits-1:0] lane_q;
  logic is_tested_q, is_done, unused_valid;
  logic [Bits-1:0] done_word;
  logic [Bits+1:0] read_address;
  logic [Wide-1:0] is_beyond_q;
  number_t [Wide-1:0] vector, vector_q, sums, matrix;
  number_t bound_q, for_host;
  vector_e written_q;
  logic writes_q;
  number_t [Groups-1:0] scalars_q;

  assign lends_o = valid_q[2] && pass != Test;

  always_comb begin
    unique case (pass)
      TakeRhs:  read_address = {VectorB, word_q[1]};
      Forward:  read_address = {VectorV, Bits'(line >> LaneBits)};
      Backward: read_address = {VectorG, Bits'(line >> LaneBits)};
      Test:     read_address = {VectorV, word_q[1]};
      default:  read_address = {VectorS, word_q[1]};
    endcase
  end

  always_ff @(posedge clk_i) begin
    valid_q <= {valid_q[1], issues};
    word_q <= {word_q[1], word[Bits-1:0]};
    lane_q <= {lane_q[1], line[LaneBits-1:0]};
    bound_q <= pass == Test ? settings_i.residual_tolerance : settings_i.threshold;
    // g and e are written all through their passes, and so end as whole sums. e takes v's place.
    writes_q <= pass != TakeRhs && pass != TakeDual;
    written_q <= pass == Advance ? VectorS : pass == Forward ? VectorG : VectorV;

    vector_q <= vector;
    for (int l = 0; l < Wide; l++) begin
      is_beyond_q[l] <= (vector[l][31] ? complement(Format.is_float, vector[l]) : vector[l]) > bound_q;
    end
    is_tested_q <= valid_q[2] && pass == Test;
    is_far_q <= is_tested_q && is_beyond_q != '0;
    unique case (pass)
      Reflect:  lent_a_o <= Two;
      TakeRhs:  lent_a_o <= '0;
      TakeDual: lent_a_o <= MinusOne;
      Advance:  lent_a_o <= settings_i.relaxation;
      default:  lent_a_o <= scalars_q[32'(lane_q[2])/Group];
    endcase
    host_data_o <= for_host;
  end

  for (genvar g = 0; g < Groups; g++) begin : g_group
    logic is_product, is_advance, is_dual;
    logic [bits_for(Group)-1:0] lane;

    local_register #(.Width(3 + $bits(lane))) u_pass (
        .clk_i,
        .data_i({line[$bits(lane)-1:0], pass == Forward || pass == Backward, pass == Advance, pass == TakeDual}),
        .data_o({lane, is_product, is_advance, is_dual})
    );
    always_ff @(posedge clk_i) scalars_q[g] <= vector[g*Group+32'(lane)%Group];

    for (genvar l = g * Group; l < (g + 1) * Group; l++) begin : g_lane
      number_t limit;
      assign limit = vector_q[l][31] ? complement(Format.is_float, bound_q) : bound_q;
      assign lent_b_o[l] = is_product ? matrix[l] : is_advance ? sums[l] :
                           is_beyond_q[l] ? limit : vector_q[l];
      assign lent_c_o[l] = is_product ? sums[l] : is_dual ? '0 : vector_q[l];
    end
  end

  delay_line #(.Width(32 * Wide), .Depth(3 - bank_latency(Format.is_deep))) u_matrix (
      .clk_i, .rst_i, .valid_i(1'b0), .data_i(matrix_i), .valid_o(unused_valid), .data_o(matrix)
  );

  delay_line #(.Width(Bits), .Depth(Latency + 1)) u_places (
      .clk_i, .rst_i, .valid_i(lends_o), .data_i(word_q[2]),
      .valid_o(is_done), .data_o(done_word)
  );

  lane_ram #(.Lanes(Wide), .Depth(4 * Words), .Target(TargetVectors)) u_vectors (
      .clk_i, .host_i, .host_data_o(for_host),
      .write_i({Wide{is_done && writes_q}}), .write_address_i({written_q, done_word}),
      .data_i(results_i), .read_address_i(read_address), .data_o(vector)
  );

  for (genvar l = 0; l < Wide; l++) begin : g_sums
    block_ram #(.Depth(Words)) u_ram (
        .clk_i, .write_i(is_done), .write_address_i(done_word), .data_i(results_i[l]),
        .read_i(1'b1), .read_address_i(word_q[2]), .data_o(sums[l])
    );
  end
endmodule
