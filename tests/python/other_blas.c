// Preloaded by test_guest.py, this poses as another BLAS, and aborts if that one would be misused.
// THREADING is what openblas_get_parallel() says, or -1 for a library that is no OpenBLAS.
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_int calls_inside;
static int threads = 4;

static void* real(const char* name) {
  return dlsym(dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_NOLOAD), name);
}

#if THREADING >= 0
int openblas_get_parallel(void) {
  return THREADING;
}
int openblas_get_num_threads(void) {
  return threads;
}
void openblas_set_num_threads(int count) {
  threads = count;
}

void dpotrf_(const char* half, const int* n, double* a, const int* lda, int* info, size_t length) {
  ((__typeof__(&dpotrf_))real("dpotrf_"))(half, n, a, lda, info, length);
}
#endif

void cblas_dgemm(int layout, int form_a, int form_b, int m, int n, int k, double alpha,
                 const double* a, int lda, const double* b, int ldb, double beta, double* c,
                 int ldc) {
  const int others = calls_inside++;
  if (THREADING == 1 ? threads != 1 : others > 0) abort();
  usleep(200);
  ((__typeof__(&cblas_dgemm))real("cblas_dgemm"))(layout, form_a, form_b, m, n, k, alpha, a, lda, b,
                                                  ldb, beta, c, ldc);
  --calls_inside;
}
