// Over-relaxed ADMM for basis pursuit, with orthonormal rows W and right-hand side b. Its state is
// one vector s, from which u = clamp(s, ±threshold) and the soft threshold z = s - u follow.
//
//   Reflect   v = s - 2u, which is z - u
//   Forward   g = b - W v                    after TakeRhs has started the sum
//   Backward  e = u - Wᵀg, which is z - x    after TakeDual has started the sum
//   Advance   s = s - relaxation × e, and the end once every |e| is within its tolerance
//
// Every step is c - ab on the borrowed lanes, and each lane sums its own entries, so there is no
// reduction. For that the banks hold the columns of W and then its rows, each striped over them all.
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
    input  logic               abort_i,
    output logic               step_o,
    input  logic               is_at_limit_i,
    output logic               is_done_o,
    output outcome_e           outcome_o,

    output logic               transfer_valid_o,  // For the whole matrix.
    input  logic               transfer_ready_i,
    input  logic               matrix_valid_i,
    output logic               matrix_ready_o,
    input  number_t [Wide-1:0] matrix_i,

    output logic               lent_valid_o,
    output number_t            lent_a_o,
    output number_t [Wide-1:0] lent_b_o,
    output number_t [Wide-1:0] lent_c_o,
    input  number_t [Wide-1:0] results_i,
    input  logic               overflow_i
);
  localparam int Latency = mac_latency(Format.is_float, Format.is_deep);
  localparam int Bits = bits_for(Words);
  localparam int LaneBits = $clog2(Wide);
  localparam number_t MinusOne = negated(Format.is_float, whole(Format.is_float, Format.fraction, 1'b0));
  localparam number_t Two = whole(Format.is_float, Format.fraction, 1'b1);

  logic issues, is_last_line, is_far_q, unused;
  pass_e pass, pass_q;
  index_t word, line;
  assign unused = ^{word, line, settings_i};

  admm_sequencer #(.Wide(Wide), .Latency(Latency)) u_sequencer (
      .clk_i, .rst_i, .settings_i, .start_i, .abort_i, .step_o, .is_at_limit_i, .is_done_o, .outcome_o,
      .overflow_i, .is_far_i(is_far_q), .transfer_valid_o, .transfer_ready_i,
      .has_matrix_i(matrix_valid_i), .takes_matrix_o(matrix_ready_o),
      .valid_o(issues), .pass_o(pass), .word_o(word), .line_o(line), .is_last_line_o(is_last_line)
  );

  // The vectors answer one cycle after the issue, and the sums a cycle later, beside the operands.
  logic is_read_q, is_last_read_q, is_done, is_last_done;
  logic [Bits-1:0] read_word_q, done_word;
  logic [LaneBits-1:0] lane_q;
  logic [Bits+1:0] vector_address;
  number_t [Wide-1:0] vector, sums, matrix_q, b_q, c_q;
  number_t low_q, least_residual_q;

  always_comb begin
    unique case (pass)
      TakeRhs:  vector_address = {VectorB, word[Bits-1:0]};
      Forward:  vector_address = {VectorV, Bits'(line >> LaneBits)};
      Backward: vector_address = {VectorG, Bits'(line >> LaneBits)};
      default:  vector_address = {VectorS, word[Bits-1:0]};
    endcase
  end

  logic is_product;
  assign is_product = pass_q == Forward || pass_q == Backward;

  always_ff @(posedge clk_i) begin
    pass_q <= pass;
    low_q <= negated(Format.is_float, settings_i.threshold);
    least_residual_q <= negated(Format.is_float, settings_i.residual_tolerance);
    {is_read_q, read_word_q, is_last_read_q} <= {issues, word[Bits-1:0], is_last_line};
    lane_q <= line[LaneBits-1:0];
    if (issues) matrix_q <= matrix_i;

    lent_valid_o <= is_read_q;
    if (is_read_q) begin
      unique case (pass_q)
        Reflect:  lent_a_o <= Two;
        TakeRhs:  lent_a_o <= '0;
        TakeDual: lent_a_o <= MinusOne;
        Advance:  lent_a_o <= settings_i.relaxation;
        default:  lent_a_o <= vector[lane_q];
      endcase
      for (int l = 0; l < Wide; l++) begin
        c_q[l] <= pass_q == TakeDual ? '0 : vector[l];
        if (is_product) b_q[l] <= matrix_q[l];
        else if (is_less(Format.is_float, vector[l], low_q)) b_q[l] <= low_q;
        else if (is_less(Format.is_float, settings_i.threshold, vector[l])) b_q[l] <= settings_i.threshold;
        else b_q[l] <= vector[l];
      end
    end
  end

  assign lent_b_o = pass_q == Advance ? sums : b_q;
  assign lent_c_o = is_product ? sums : c_q;

  // The residual is tested as it leaves the lanes, in the last line of Backward.
  logic [Wide-1:0] are_far_q;
  always_ff @(posedge clk_i) begin
    are_far_q <= '0;
    if (is_done && is_last_done && pass_q == Backward) begin
      for (int l = 0; l < Wide; l++) begin
        are_far_q[l] <= is_less(Format.is_float, results_i[l], least_residual_q) ||
                        is_less(Format.is_float, settings_i.residual_tolerance, results_i[l]);
      end
    end
    is_far_q <= are_far_q != '0;
  end

  delay_line #(.Width(Bits + 1), .Depth(Latency + 1)) u_places (
      .clk_i, .rst_i, .valid_i(is_read_q), .data_i({read_word_q, is_last_read_q}),
      .valid_o(is_done), .data_o({done_word, is_last_done})
  );

  // g is written all through Forward, and so ends as the whole sum.
  lane_ram #(.Lanes(Wide), .Depth(4 * Words), .Target(TargetVectors)) u_vectors (
      .clk_i, .host_i, .host_data_o,
      .write_i({Wide{is_done && (pass_q == Reflect || pass_q == Forward || pass_q == Advance)}}),
      .write_address_i({pass_q == Reflect ? VectorV : pass_q == Forward ? VectorG : VectorS, done_word}),
      .data_i(results_i), .read_address_i(vector_address), .data_o(vector)
  );

  block_ram #(.Width(32 * Wide), .Depth(Words)) u_sums (
      .clk_i, .write_i(is_done), .write_address_i(done_word), .data_i(results_i),
      .read_i(is_read_q), .read_address_i(read_word_q), .data_o(sums)
  );
endmodule
