// A row's bid in the ratio test. The numerator is at least the tolerance, so that the largest pivot
// wins among degenerate rows; under Bland's rule they tie at zero instead. After phase 1, an
// artificial must stay at zero, and so blocks a step either way.
module ratio_candidate
  import infimum_pkg::*;
#(
    parameter format_t Format = DefaultFormat,
    parameter int Actor = 0
) (
    input  logic      clk_i,
    input  settings_t settings_i,
    input  pivot_t    pivot_i,
    input  logic      valid_i,
    input  logic      is_active_i,
    input  index_t    slot_i,
    input  label_t    label_i,
    input  number_t   entry_i,
    input  number_t   rhs_i,
    output row_t      row_o,          // Stays until the next row.
    output logic      is_artificial_o // One cycle, for an artificial above its tolerance.
);
  logic is_artificial, is_held, is_degenerate, unused;
  number_t size;

  assign unused = ^{settings_i, pivot_i};
  assign is_artificial = label_i.kind == Mirrored || label_i.kind == Pinned;
  assign is_held = is_artificial && !pivot_i.is_phase_one;
  assign is_degenerate = is_held || !is_less(Format.is_float, settings_i.rhs_tolerance, rhs_i);
  assign size = entry_i[31] ? negated(Format.is_float, entry_i) : entry_i;

  always_ff @(posedge clk_i) begin
    is_artificial_o <= valid_i && is_active_i && is_artificial &&
        is_less(Format.is_float, settings_i.feasibility_tolerance, rhs_i);
    if (valid_i) begin
      row_o <= '{
              is_eligible: is_active_i && label_i.kind != Passive && (is_held || !entry_i[31]) &&
                  is_less(Format.is_float, settings_i.pivot_tolerance, size),
              numerator: !is_degenerate ? rhs_i : pivot_i.is_bland ? '0 : settings_i.rhs_tolerance,
              size: size,
              is_negative: entry_i[31],
              rhs: is_held ? '0 : rhs_i,
              label: label_i,
              slot: slot_i,
              actor: 8'(Actor)
          };
    end
  end
endmodule
