/* Dispatches two power stations through the C interface, and then asks for too much.
 *
 *     cc dispatch.c $(pkg-config --cflags --libs infimum)
 */
#include <infimum.h>
#include <stdio.h>
#include <stdlib.h>

static void require(infimum_model* model, infimum_code code) {
  if (code == INFIMUM_OK) return;
  fprintf(stderr, "%s\n", infimum_error(model));
  exit(EXIT_FAILURE);
}

int main(void) {
  const char* const stations[] = {"hydro", "gas"};
  const double costs[] = {10, 60};
  const double capacities[] = {70, 50};
  const char* const rows[] = {"demand"};
  const double demand[] = {100};
  const int32_t start[] = {0, 2};
  const int32_t columns[] = {0, 1};
  const double ones[] = {1, 1};

  infimum_model* model = infimum_create();
  require(model,
          infimum_add_columns(model, 2, costs, NULL, capacities, NULL, NULL, NULL, stations));
  require(model, infimum_add_rows(model, 1, demand, demand, start, columns, ones, rows));
  require(model, infimum_set_option(model, "time-limit", "60"));
  require(model, infimum_solve(model));
  double output[2];
  double price = 0;
  require(model, infimum_get_vector(model, "x", output));
  require(model, infimum_get_vector(model, "y", &price));
  printf("hydro %g MW, gas %g MW, price %g\n", output[0], output[1], price);

  require(model, infimum_set_row_bounds(model, 0, 130, 130));
  require(model, infimum_solve(model));
  if (infimum_get_status(model) == INFIMUM_INFEASIBLE) {
    uint8_t column_marks[2];
    uint8_t row_marks[1];
    require(model, infimum_explain(model, column_marks, row_marks, NULL));
    for (int32_t j = 0; j < 2; ++j) {
      if (column_marks[j] & INFIMUM_UPPER_BOUND)
        printf("130 MW need more %s\n", infimum_column_name(model, j));
    }
  }
  infimum_free(model);
  return EXIT_SUCCESS;
}
