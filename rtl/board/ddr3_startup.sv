// Brings up a DDR3 chip of two byte lanes, before the controller takes over. It follows JESD79-3's
// power-up sequence, and then levels the reads: it tries each of the PHY's 4 bit slips and 8 read
// delays on changing patterns, and gives each lane the middle of its longest run of good delays.
//
// Every step issues at most one command, and lasts longer than any rule between two commands.
module ddr3_startup #(
    parameter int Megahertz = 60,
    parameter logic [63:0] ModeRegisters = '0  // MR0 in the low 16 bits.
) (
    input  logic             clk_i,
    input  logic             rst_i,
    output logic             is_done_o,
    output logic             has_failed_o,
    output logic [1:0][31:0] passes_o,  // For each lane, bit 8 × slip + delay.

    output logic             reset_n_o,
    output logic             cke_o,
    output logic             odt_o,
    output logic [2:0]       command_o,  // RAS#, CAS# and WE#.
    output logic [1:0]       bank_o,
    output logic [15:0]      address_o,
    output logic [127:0]     data_o,
    input  logic             data_valid_i,
    input  logic [127:0]     data_i,

    output logic [1:0]       selects_o,  // Lanes that the next three act on. It pauses their strobes.
    output logic             rewinds_o,  // The slip and the delay.
    output logic             delays_o,
    output logic             slips_o,
    output logic             forgets_bursts_o,
    input  logic [1:0]       saw_bursts_i
);
  localparam logic [2:0] ModeSet = 0, Refresh = 1, Precharge = 2, Activate = 3, Write = 4, Read = 5,
      Calibrate = 6, Nop = 7;
  localparam int StepCycles = 48;  // tRFC is the longest rule, at up to 350 ns.
  localparam int Patterns = 3;
  localparam int Attempts = 4;

  if (Megahertz > 125) begin : g_too_fast
    $error("A step is too short for this clock");
  end

  typedef enum logic [3:0] {
    HoldReset, HoldClock, Wake, Modes, Lock, Impedance,
    Rewind, Delay, Slip, Resume, Opening, Writing, Reading, Closing, Refreshing, Done
  } step_e;

  step_e step_q;
  logic [16:0] tick_q, last_tick_q;
  logic [2:0] count_q, attempt_q;
  logic [5:0] trial_q;  // The slip and the delay, and then 32 for the chosen ones.
  logic [1:0][4:0] choice_q, setting;
  logic [1:0][3:0] run_q, best_q;
  logic [1:0] is_good_q, matches_q, chosen;
  logic acts, ends_step, is_last, is_judged_q;

  assign acts = tick_q == 17'd8;
  assign is_done_o = step_q == Done;
  assign setting = trial_q[5] ? choice_q : {2{trial_q[4:0]}};
  assign is_last = step_q == Modes ? count_q == 3'd3 : step_q == Delay ? count_q == 3'd6 :
                   step_q == Slip ? count_q == 3'd2 : 1'b1;
  always_comb begin
    for (int l = 0; l < 2; l++) begin
      chosen[l] = step_q == Delay ? count_q < setting[l][2:0] :
                  step_q == Slip ? count_q < 3'(setting[l][4:3]) : step_q == Rewind || step_q == Resume;
    end
  end

  // What goes to the pins.
  always_ff @(posedge clk_i) begin
    {reset_n_o, cke_o, odt_o} <= {step_q > HoldReset, step_q > HoldClock, step_q > Impedance};
    selects_o <= tick_q < 17'd16 ? chosen : '0;
    {rewinds_o, delays_o, slips_o} <= {3{acts}} & {step_q == Rewind, step_q == Delay, step_q == Slip};
    forgets_bursts_o <= step_q == Writing;
    {command_o, bank_o, address_o} <= {Nop, 18'd0};
    if (acts) begin
      unique case (step_q)
        Modes: begin
          automatic logic [1:0] mode = count_q[1] ? {1'b0, !count_q[0]} : {1'b1, count_q[0]};  // 2, 3, 1, 0
          {command_o, bank_o, address_o} <= {ModeSet, mode, ModeRegisters[16*mode+:16]};
        end
        Impedance:  {command_o, address_o[10]} <= {Calibrate, 1'b1};
        Opening:    command_o <= Activate;
        Writing:    command_o <= Write;
        Reading:    command_o <= Read;
        Closing:    command_o <= Precharge;
        Refreshing: command_o <= Refresh;
        default: ;
      endcase
    end
    // x^128 + x^126 + x^101 + x^99 + 1
    if (step_q == Opening) data_o <= {data_o[126:0], data_o[127] ^ data_o[125] ^ data_o[100] ^ data_o[98]};
    if (rst_i) data_o <= 128'h9e37_79b9_7f4a_7c15_f39c_c060_5ced_c834;
  end

  // The order of the steps. After a refresh comes the next pattern, the next trial or the end.
  logic [1:0] pattern_q;
  always_ff @(posedge clk_i) begin
    unique case (step_q)
      HoldReset:       last_tick_q <= 17'(200 * Megahertz);
      HoldClock:       last_tick_q <= 17'(500 * Megahertz);
      Lock, Impedance: last_tick_q <= 17'd512;  // tDLLK and tZQinit, twice over.
      default:         last_tick_q <= 17'(StepCycles - 2);
    endcase
    ends_step <= tick_q == last_tick_q;
    tick_q <= ends_step || is_done_o ? '0 : tick_q + 1'b1;
    is_judged_q <= ends_step && step_q == Closing && pattern_q == 2'(Patterns - 1);
    if (ends_step) begin
      count_q <= is_last ? '0 : count_q + 1'b1;
      if (step_q != Refreshing) begin
        if (is_last) step_q <= step_e'(step_q + 1'b1);
      end else if (pattern_q != 2'(Patterns - 1)) begin
        {step_q, pattern_q} <= {Opening, pattern_q + 1'b1};
      end else if (!trial_q[5]) begin
        {step_q, pattern_q, trial_q} <= {Rewind, 2'd0, trial_q + 1'b1};
      end else if (is_good_q != '1 && attempt_q != 3'(Attempts - 1)) begin
        {step_q, pattern_q, trial_q, attempt_q} <= {Rewind, 8'd0, attempt_q + 1'b1};
      end else begin
        {step_q, has_failed_o} <= {Done, is_good_q != '1};
      end
    end
    if (rst_i) begin
      step_q <= HoldReset;
      {tick_q, ends_step, count_q, pattern_q, trial_q, attempt_q, has_failed_o} <= '0;
      last_tick_q <= '1;
    end
  end

  // A lane passes a trial if it returns every pattern, and has seen its strobe each time.
  for (genvar l = 0; l < 2; l++) begin : g_lane
    localparam logic [127:0] Lane = {8{16'h00ff << 8 * l}};
    logic [3:0] run;
    assign run = !is_good_q[l] ? '0 : trial_q[2:0] == '0 ? 4'd1 : run_q[l] + 1'b1;

    always_ff @(posedge clk_i) begin
      if (step_q == Writing) matches_q[l] <= 1'b0;
      if (data_valid_i) matches_q[l] <= ((data_i ^ data_o) & Lane) == '0;
      if (step_q == Resume) is_good_q[l] <= 1'b1;
      if (step_q == Closing && !(matches_q[l] && saw_bursts_i[l])) is_good_q[l] <= 1'b0;
      if (step_q == Rewind && trial_q == '0) {best_q[l], choice_q[l]} <= '0;
      if (is_judged_q && !trial_q[5]) begin
        passes_o[l] <= {is_good_q[l], passes_o[l][31:1]};
        run_q[l] <= run;
        if (run > best_q[l]) {best_q[l], choice_q[l]} <= {run, trial_q[4:0] - 5'(run[3:1])};
      end
    end
  end
endmodule
