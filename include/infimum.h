/* The C interface to infimum's linear and mixed-integer solver.
 *
 * A function that returns an infimum_code leaves its model as it was if it fails, and
 * infimum_error() then says why. Rows and columns count from 0, and a bound of 1e20 or more is
 * infinite. One thread may use a model at a time; only infimum_interrupt() is for any thread. */
#ifndef INFIMUM_H
#define INFIMUM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct infimum_model infimum_model;

typedef enum infimum_code {
  INFIMUM_OK = 0,
  INFIMUM_BAD_INPUT = 1,
  INFIMUM_NOT_AVAILABLE = 2, /* The last solve gave no such thing, or the model has been edited. */
  INFIMUM_OUT_OF_MEMORY = 3,
  INFIMUM_FAILURE = 4
} infimum_code;

typedef enum infimum_status {
  INFIMUM_UNSOLVED = 0,
  INFIMUM_OPTIMAL = 1,
  INFIMUM_INFEASIBLE = 2,
  INFIMUM_UNBOUNDED = 3,
  INFIMUM_TIME_LIMIT = 4,
  INFIMUM_ITERATION_LIMIT = 5,
  INFIMUM_NODE_LIMIT = 6,
  INFIMUM_INTERRUPTED = 7,
  INFIMUM_NUMERICAL_TROUBLE = 8
} infimum_status;

/* Where a column or a row's activity sits in a basis. */
enum { INFIMUM_BASIC = 0, INFIMUM_AT_LOWER = 1, INFIMUM_AT_UPPER = 2, INFIMUM_AT_ZERO = 3 };
/* Bits for the bounds that belong to a conflict. */
enum { INFIMUM_LOWER_BOUND = 1, INFIMUM_UPPER_BOUND = 2 };

/* A figure that is not known is NaN. A return value other than 0 interrupts the solve. */
typedef int (*infimum_progress)(void* data, const char* phase, double seconds, double objective,
                                double bound);

const char* infimum_version(void);

/* An empty model that minimises, or NULL without memory. */
infimum_model* infimum_create(void);
void infimum_free(infimum_model* model);
/* The cause of the last failure. It lasts until the next one. */
const char* infimum_error(const infimum_model* model);

/* Replaces the model by that of an MPS, CPLEX LP or .nl file. The options stay. */
infimum_code infimum_read(infimum_model* model, const char* path);
infimum_code infimum_write(infimum_model* model, const char* path);

/* New column k has the entries start[k] to start[k + 1] - 1 of `row` and `value`. NULL stands for
 * zero costs, the bounds 0 and infinity, no entries, and no names. */
infimum_code infimum_add_columns(infimum_model* model, int32_t count, const double* cost,
                                 const double* lower, const double* upper, const int32_t* start,
                                 const int32_t* row, const double* value, const char* const* names);
/* The same by rows, where NULL stands for no bound. */
infimum_code infimum_add_rows(infimum_model* model, int32_t count, const double* lower,
                              const double* upper, const int32_t* start, const int32_t* column,
                              const double* value, const char* const* names);
/* Those that follow move up. */
infimum_code infimum_remove(infimum_model* model, int32_t row_count, const int32_t* rows,
                            int32_t column_count, const int32_t* columns);

infimum_code infimum_set_maximize(infimum_model* model, int maximize);
infimum_code infimum_set_offset(infimum_model* model, double offset);
infimum_code infimum_set_cost(infimum_model* model, int32_t column, double cost);
infimum_code infimum_set_column_bounds(infimum_model* model, int32_t column, double lower,
                                       double upper);
infimum_code infimum_set_row_bounds(infimum_model* model, int32_t row, double lower, double upper);
infimum_code infimum_set_coefficient(infimum_model* model, int32_t row, int32_t column,
                                     double value);
infimum_code infimum_set_integer(infimum_model* model, int32_t column, int is_integer);
/* The column may then be 0 as well as within its present bounds. Its own bounds widen to hold 0,
 * and later edits change only those. */
infimum_code infimum_make_semicontinuous(infimum_model* model, int32_t column);
/* The row's present bounds then hold only if the binary column has this value. Its own bounds
 * become infinite, and any that you set later always hold. */
infimum_code infimum_make_indicator(infimum_model* model, int32_t row, int32_t column, int value);
/* At most `type` of the columns, 1 or 2, are nonzero, and two must be neighbours. */
infimum_code infimum_add_sos(infimum_model* model, int type, int32_t count, const int32_t* columns);

int32_t infimum_rows(const infimum_model* model);
int32_t infimum_columns(const infimum_model* model);
/* NULL if there is no such row or column. The text lasts until the next call of either. */
const char* infimum_row_name(infimum_model* model, int32_t row);
const char* infimum_column_name(infimum_model* model, int32_t column);

/* The names are the flags of `infimum solve`, as in ("time-limit", "60") or ("presolve", "off"). */
infimum_code infimum_set_option(infimum_model* model, const char* name, const char* value);
/* `callback` runs on the solving thread, about ten times a second. NULL removes it. */
infimum_code infimum_set_progress(infimum_model* model, infimum_progress callback, void* data);
/* For the next solve of an integer model: a value, or NaN, for each column. A change of
 * their number discards it. */
infimum_code infimum_set_start(infimum_model* model, const double* x);
infimum_code infimum_set_basis(infimum_model* model, const uint8_t* columns, const uint8_t* rows);

/* Goes on from the last basis. Infeasibility and limits are statuses, not failures. */
infimum_code infimum_solve(infimum_model* model);
/* Ends the running solve, or else the next. It is safe in a signal handler. */
void infimum_interrupt(infimum_model* model);

/* Of the last solve. Any edit makes it INFIMUM_UNSOLVED. */
infimum_status infimum_get_status(const infimum_model* model);
/* "objective", "iterations" or "seconds"; with integers also "bound", "gap" or "nodes". */
infimum_code infimum_get_number(infimum_model* model, const char* name, double* value);
/* Copies one vector. With an entry for each column: "cost", "column_lower", "column_upper", "x",
 * "reduced_costs", "primal_ray". For each row: "row_lower", "row_upper", "row_activity", "y",
 * "dual_ray". After a limit, "x" is available only if it is a solution. */
infimum_code infimum_get_vector(infimum_model* model, const char* name, double* values);
infimum_code infimum_get_basis(infimum_model* model, uint8_t* columns, uint8_t* rows);

/* Marks the bounds of an infeasible subset, with a byte for each column and each row.
 * `is_irreducible` may be NULL. INFIMUM_NOT_AVAILABLE says that no conflict was found. */
infimum_code infimum_explain(infimum_model* model, uint8_t* columns, uint8_t* rows,
                             int* is_irreducible);

#ifdef __cplusplus
}
#endif

#endif
