// Carries out one frame at a time, and answers each. docs/reference/protocol.md gives the protocol.
module command_unit
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Lanes = 4,
    parameter int Actors = 4,
    parameter int Banks = 4,
    parameter int TileWords = 1024,
    parameter int BankWords = 2 ** 21,
    parameter int Slots = 512,
    parameter int Words = 512
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic             frame_valid_i,
    output logic             frame_ready_o,
    input  status_e          frame_status_i,
    input  logic [7:0]       command_i,
    input  logic [9:0]       frame_words_i,
    output logic [8:0]       payload_address_o,
    input  logic [31:0]      payload_i,

    output logic             reply_valid_o,
    input  logic             reply_ready_i,
    output status_e          reply_status_o,
    output logic [9:0]       reply_words_o,
    output logic             word_valid_o,
    input  logic             word_ready_i,
    output logic [31:0]      word_o,

    output access_t          host_o,
    input  number_t          host_data_i,
    output logic             transfer_valid_o,
    input  logic             transfer_ready_i,
    output transfer_t        transfer_o,
    input  logic             memory_is_idle_i,
    input  logic             memory_has_room_i,
    input  logic             bank_valid_i,
    output logic             bank_ready_o,

    output logic             measures_o,
    input  logic             is_measured_i,
    input  logic             fits_i,
    output task_e            task_o,
    output logic             negates_o,
    output logic             parks_o,
    input  logic             is_parked_i,
    output logic             start_o,
    output logic             abort_o,
    input  logic             is_busy_i,
    input  logic [3:0][31:0] progress_i
);
  localparam logic [7:0] Identify = 1, Load = 2, Start = 3, Progress = 4, Abort = 5, Read = 6, Await = 7;
  localparam int Extensions = 1;
  localparam int Identity[11] = '{
    int'(Format.is_float), int'(Format.width), int'(Format.fraction), Lanes, Actors, Banks,
    TileWords, BankWords, Slots, Words, Extensions
  };

  typedef enum logic [3:0] {
    Rest, Arguments, Decide, Wait, Park, Measure, Announce, Store, Settle, Reply, Gather, Send, Release
  } state_e;

  state_e state_q;
  logic [2:0][31:0] arguments_q;
  logic [3:0][31:0] progress_q;
  logic [3:0] wait_q;
  logic [9:0] count_q, done_q;
  logic [26:0] end_q, capacity_q;
  logic [8:0] units_q;
  logic [2:0] parks_q;
  logic is_in_range_q, is_task_q, is_storing_q, is_spare, is_locked, is_load, reads_bank;
  target_e target;

  assign target = target_e'(arguments_q[0][3:0]);
  assign is_spare = arguments_q[0][4];
  assign is_load = command_i == Load;
  assign reads_bank = host_o.selects && host_o.target == TargetBank;
  assign is_locked = is_busy_i && (!is_spare || task_o == TaskAdmm || task_o == TaskAdmmShare);
  assign parks_o = parks_q[2];
  assign frame_ready_o = state_q == Release;
  assign reply_valid_o = state_q == Reply;
  assign word_valid_o = state_q == Send;
  assign measures_o = state_q == Measure;
  assign transfer_valid_o = state_q == Announce;
  assign transfer_o = '{
          reads: !is_load,
          writes: is_load,
          is_for_all: 1'b0,
          bank: host_o.unit,
          address: address_t'(host_o.offset >> $clog2(Lanes)),
          count: address_t'(count_q) >> $clog2(Lanes)
      };

  // A load or read must lie within its array. Banks take and give whole words.
  always_ff @(posedge clk_i) begin
    unique case (target)
      TargetSettings:                     {units_q, capacity_q} <= {9'd1, 27'(SettingCount)};
      TargetTile:                         {units_q, capacity_q} <= {9'(Actors), 27'(TileWords * Lanes)};
      TargetBank:                         {units_q, capacity_q} <= {9'(Banks), 27'(BankWords * Lanes)};
      TargetRhs, TargetRowLabel:          {units_q, capacity_q} <= {9'(Actors), 27'(Slots)};
      TargetColumnLabel, TargetObjective: {units_q, capacity_q} <= {9'd1, 27'(Words * Lanes)};
      TargetVectors:                      {units_q, capacity_q} <= {9'd1, 27'(4 * Words * Lanes)};
      default:                            {units_q, capacity_q} <= '0;
    endcase
    count_q <= is_load ? frame_words_i - 10'd2 : arguments_q[2][9:0];
    end_q <= 27'(arguments_q[1][25:0]) + 27'(count_q);
    is_in_range_q <= arguments_q[0][31:16] == '0 && arguments_q[0][7:5] == '0 &&
        arguments_q[1][31:26] == '0 && 9'(arguments_q[0][15:8]) < units_q && end_q <= capacity_q &&
        (target != TargetBank || ((arguments_q[1][9:0] | count_q) & 10'(Lanes - 1)) == '0) &&
        !(is_spare && (target == TargetSettings || target == TargetBank)) &&
        (is_load ? frame_words_i >= 10'd2 :
            frame_words_i == 10'd3 && arguments_q[2] <= 32'(MostPayloadWords) && target != TargetSettings);
    is_task_q <= frame_words_i == 10'd1 && arguments_q[0][31:10] == '0 &&
        arguments_q[0][7:0] <= 8'(TaskAdmmShare);
  end

  status_e status;
  always_comb begin
    unique case (command_i)
      Identify: begin
        status = frame_words_i == '0 || (frame_words_i == 10'd1 && arguments_q[0] == 32'(Extensions)) ?
            Fine : BadArgument;
      end
      Progress, Abort: status = frame_words_i == '0 ? Fine : BadArgument;
      Await: status = frame_words_i == 10'd1 && arguments_q[0][31:24] == '0 ? Fine : BadArgument;
      Load, Read: status = is_locked ? Busy : is_in_range_q ? Fine : BadArgument;
      Start: status = is_busy_i ? Busy : is_task_q ? Fine : BadArgument;
      default: status = BadCommand;
    endcase
    if (frame_status_i != Fine) status = frame_status_i;
  end

  always_ff @(posedge clk_i) begin
    {start_o, abort_o, is_storing_q, bank_ready_o} <= '0;
    // The core goes on only once the memories have seen the access end.
    parks_q <= {parks_q[1:0], state_q == Park || host_o.selects};
    wait_q <= wait_q + 1'b1;
    host_o.writes <= is_storing_q;
    host_o.data <= payload_i;
    if (host_o.writes) host_o.offset <= host_o.offset + 1'b1;

    unique case (state_q)
      Rest: begin
        {payload_address_o, wait_q, done_q, host_o.selects} <= '0;
        if (frame_valid_i) state_q <= Arguments;
      end
      Arguments: begin
        payload_address_o <= payload_address_o + 1'b1;
        if (wait_q <= 4'd3) arguments_q <= {payload_i, arguments_q[2:1]};
        if (wait_q == 4'd7) state_q <= Decide;
      end
      Decide: begin
        reply_status_o <= status;
        reply_words_o <= '0;
        progress_q <= progress_i;
        payload_address_o <= 9'd2;
        {host_o.target, host_o.is_spare} <= {target, is_spare};
        {host_o.unit, host_o.offset} <= {arguments_q[0][15:8], arguments_q[1][25:0]};
        state_q <= Reply;
        if (status == Fine) begin
          unique case (command_i)
            Identify: reply_words_o <= 10'd10 + frame_words_i;
            Progress: reply_words_o <= 10'd4;
            Await:    {reply_words_o, state_q} <= {10'd4, Wait};
            Read:     {reply_words_o, state_q} <= {count_q, Park};
            Load:     state_q <= Park;
            Start: begin
              task_o <= task_e'(arguments_q[0][2:0]);
              negates_o <= arguments_q[0][9];
              state_q <= Measure;
            end
            default:  abort_o <= 1'b1;
          endcase
        end
      end
      Wait: begin
        progress_q <= progress_i;
        arguments_q[0][24:0] <= arguments_q[0][24:0] - 1'b1;
        if (!is_busy_i || arguments_q[0][24]) state_q <= Reply;
      end
      Park: begin
        if (!is_busy_i || is_parked_i) begin
          host_o.selects <= 1'b1;
          state_q <= target == TargetBank ? Announce : is_load ? Store : Reply;
        end
      end
      Measure: begin
        start_o <= is_measured_i && fits_i;
        if (is_measured_i && fits_i && arguments_q[0][8]) host_o.page <= !host_o.page;
        reply_status_o <= fits_i ? Fine : BadArgument;
        if (is_measured_i) state_q <= Reply;
      end
      Announce: if (transfer_ready_i) state_q <= is_load ? Store : Reply;
      Store: begin
        wait_q <= '0;
        if (done_q == count_q) begin
          state_q <= Settle;
        end else if (memory_has_room_i) begin
          {payload_address_o, done_q, is_storing_q} <= {payload_address_o + 1'b1, done_q + 1'b1, 1'b1};
        end
      end
      Settle: if (wait_q == 4'd7 && memory_is_idle_i) state_q <= Reply;
      Reply: begin
        {wait_q, done_q} <= '0;
        if (reply_ready_i) state_q <= Gather;
      end
      Gather: begin
        word_o <= command_i == Identify ? Identity[done_q[3:0]] :
                  command_i == Read ? host_data_i : progress_q[done_q[1:0]];
        if (done_q == reply_words_o) state_q <= Release;
        else if (reads_bank && !bank_valid_i) wait_q <= '0;
        else if (wait_q == 4'(ReadLatency)) state_q <= Send;
      end
      Send: begin
        wait_q <= '0;
        if (word_ready_i) begin
          {done_q, host_o.offset} <= {done_q + 1'b1, host_o.offset + 1'b1};
          bank_ready_o <= reads_bank && host_o.offset[$clog2(Lanes)-1:0] == '1;
          state_q <= Gather;
        end
      end
      default: begin
        host_o.selects <= 1'b0;
        state_q <= Rest;
      end
    endcase
    if (rst_i) begin
      state_q <= Rest;
      {host_o.selects, host_o.page} <= '0;
    end
  end
endmodule
