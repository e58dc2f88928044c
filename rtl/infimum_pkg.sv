// What the whole accelerator agrees on: numbers, labels and the host's view. docs/internals/fpga.md has more.
package infimum_pkg;

  // A float32, or a fixed-point number extended to 32 bits by its sign. Zero is all zeros.
  typedef logic [31:0] number_t;

  typedef struct packed {
    logic       is_float;
    logic       is_deep;   // Registers for a fast clock. Float32 needs them.
    logic [5:0] width;     // Of fixed point, with its sign.
    logic [5:0] fraction;
  } format_t;

  localparam format_t DefaultFormat = '{is_float: 1'b0, is_deep: 1'b1, width: 32, fraction: 20};

  function automatic int mac_latency(logic is_float, logic is_deep);
    return is_float ? 8 : is_deep ? 4 : 1;
  endfunction

  function automatic int ratio_latency(logic is_deep);
    return is_deep ? 6 : 1;
  endfunction

  // From taking a word of a bank to having it. The banks lie all over the die.
  function automatic int bank_latency(logic is_deep);
    return is_deep ? 3 : 1;
  endfunction

  // Lanes that lie close enough together on the die to share a control register.
  localparam int RegionLanes = 4;

  // The bits of an index below `count`.
  function automatic int bits_for(int count);
    return count > 1 ? $clog2(count) : 1;
  endfunction

  function automatic number_t whole(logic is_float, logic [5:0] fraction, logic is_two);
    return is_float ? (is_two ? 32'h4000_0000 : 32'h3f80_0000) : (is_two ? 32'd2 : 32'd1) << fraction;
  endfunction

  function automatic number_t negated(logic is_float, number_t x);
    return is_float ? {!x[31] && x != '0, x[30:0]} : -x;
  endfunction

  // An unsigned key in the order of the numbers.
  function automatic logic [31:0] rank(logic is_float, number_t x);
    return is_float && x[31] ? ~x : {!x[31], x[30:0]};
  endfunction

  function automatic logic is_less(logic is_float, number_t x, number_t y);
    return rank(is_float, x) < rank(is_float, y);
  endfunction

  // -x for float32, and -x less the last place for fixed point, which needs no carry.
  function automatic number_t complement(logic is_float, number_t x);
    return is_float ? {!x[31], x[30:0]} : ~x;
  endfunction

  // What a row's basic variable, or a column's nonbasic one, may do.
  typedef enum logic [1:0] {
    Passive,   // Never pivots: the objective, padding, or an artificial that has left.
    Plain,     // At least zero.
    Mirrored,  // An artificial that is minus a plain variable, which takes over when it leaves.
    Pinned     // The artificial of an equality.
  } kind_e;

  typedef struct packed {
    kind_e       kind;
    logic [13:0] id;
  } label_t;

  localparam int IndexBits = 13;    // Of a row's slot, or a row's word.
  localparam int AddressBits = 24;  // Of a word in a bank.
  typedef logic [IndexBits-1:0] index_t;
  typedef logic [AddressBits-1:0] address_t;

  // The arrays that the host loads and reads.
  typedef enum logic [3:0] {
    TargetSettings,
    TargetTile,
    TargetBank,
    TargetRhs,
    TargetRowLabel,
    TargetColumnLabel,
    TargetObjective,
    TargetVectors
  } target_e;

  // One entry of a load or a read. A read is answered within ReadLatency cycles.
  typedef struct packed {
    logic        page;      // The one that the cores use. The pages start half a memory apart.
    logic        is_spare;  // The access goes to the other page.
    logic        selects;
    logic        writes;
    target_e     target;
    logic [7:0]  unit;  // The actor or bank.
    logic [25:0] offset;
    number_t     data;
  } access_t;
  localparam int ReadLatency = 7;

  // The last member is setting 0.
  typedef struct packed {
    number_t     residual_tolerance;
    number_t     relaxation;
    number_t     threshold;
    logic [31:0] stall_limit;  // Degenerate pivots in a row before Bland's rule takes over.
    number_t     feasibility_tolerance;
    number_t     rhs_tolerance;
    number_t     pivot_tolerance;
    number_t     cost_limit;   // Negative: a column enters if its cost is less.
    logic [31:0] step_limit;
    logic [31:0] is_streamed;
    logic [31:0] width;   // Words in a row; for ADMM, columns.
    logic [31:0] height;  // Rows for each actor; for ADMM, rows.
  } settings_t;
  localparam int SettingCount = $bits(settings_t) / 32;

  typedef enum logic [2:0] {TaskSimplex, TaskPhaseOne, TaskResume, TaskAdmm, TaskAdmmShare} task_e;

  typedef enum logic [3:0] {
    Idle,
    Running,
    Optimal,  // For ADMM, converged.
    Unbounded,
    Infeasible,
    AtLimit,
    Aborted,
    Overflowed,
    Stuck,  // Rounding has left phase 1 without a row to pivot on.
    MemoryFault
  } outcome_e;

  // Reads or writes consecutive words, in some banks at once.
  typedef struct packed {
    logic       reads;
    logic       writes;
    logic       is_for_all;
    logic [7:0] bank;
    address_t   address;
    address_t   count;
  } transfer_t;

  // A column that could enter.
  typedef struct packed {
    logic       is_eligible;
    number_t    cost;
    label_t     label;
    index_t     word;
    logic [7:0] lane;
  } column_t;

  // A row that could leave. Its ratio is numerator / size.
  typedef struct packed {
    logic       is_eligible;
    number_t    numerator;
    number_t    size;  // The magnitude of its entry.
    logic       is_negative;
    number_t    rhs;
    label_t     label;
    index_t     slot;
    logic [7:0] actor;
  } row_t;

  // The pivot under way. One that is not real only prices the columns and tests the rows.
  typedef struct packed {
    logic    is_real;
    logic    adopts_costs;  // Row 0 becomes the objective.
    logic    negates;       // Every row with a negative right-hand side changes its sign.
    logic    is_phase_one;
    logic    is_bland;
    row_t    row;
    column_t column;
  } pivot_t;

  // One word of the pivot row, or of a row in every actor.
  typedef struct packed {
    index_t   slot;
    index_t   word;
    address_t address;
    logic     ends_row;
    logic     ends_all;
  } beat_t;

  typedef enum logic [7:0] {
    Fine,
    BadMagic,
    BadVersion,
    BadLength,
    BadChecksum,
    CutOff,
    BadCommand,
    BadArgument,
    Busy
  } status_e;

  localparam logic [7:0] ProtocolVersion = 8'd1;
  localparam logic [15:0] Magic = 16'h4649;  // "IF", low byte first.
  localparam int MostPayloadWords = 512;

  // The CRC-32 of zlib and Ethernet, without its inversions.
  function automatic logic [31:0] crc_step(logic [31:0] crc, logic [7:0] data);
    logic [31:0] next = crc ^ {24'd0, data};
    for (int k = 0; k < 8; k++) next = (next >> 1) ^ (next[0] ? 32'hedb8_8320 : 32'd0);
    return next;
  endfunction

endpackage
