#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "bigfloat/dense/modular_engine.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::bigfloat {

/// Dense algebra on big floats of one precision, a multiple of 64, on several threads.
///
/// Large products run on BLAS and small ones on digits. Factorisations and solves are cut into
/// products. The bits of a result depend on its operands alone, never on threads or memory.
///
/// A factor L is stored as its lower triangle, with the reciprocals on the diagonal.
class Algebra {
 public:
  /// Of a modular product. A larger one is cut into tiles.
  static constexpr Index kWidestModularTile = 192;

  /// `memory_limit` is for the residues of all threads. Once `should_stop` gives true, operations
  /// return quickly and leave rubbish; any thread may call it.
  Algebra(int precision, int threads, std::int64_t memory_limit,
          std::function<bool()> should_stop = {});

  [[nodiscard]] int precision() const { return precision_; }
  [[nodiscard]] int threads() const { return static_cast<int>(engines_.size()); }
  [[nodiscard]] bool is_stopping() const { return should_stop_ && should_stop_(); }

  /// Calls task(0) to task(count − 1), and rethrows the exception of the lowest that throws.
  /// Threads that have run out of tasks help with the operations of the others. A task may call
  /// this again.
  void run(Index count, const TaskPool::Task& task);
  /// The same, but a single part is simply called.
  void share_out(Index count, const TaskPool::Task& part);

  void multiply(const Product& product);
  [[nodiscard]] BigMatrix product_of(const View& a, const View& b, Index reach = Product::kWhole);
  /// b = L⁻¹b, and b = L⁻ᵀb.
  void solve(const View& factor, const View& b);
  void solve_transposed(const View& factor, const View& b);
  /// Replaces the lower triangle by its Cholesky factor, or names a pivot that is not positive.
  [[nodiscard]] std::optional<Index> factor(const View& a);

  /// Gives back the memory of the residues.
  void release_residues();

 private:
  struct Engines {
    std::optional<DigitEngine> digits;
    std::optional<ModularEngine> modular;
  };

  [[nodiscard]] DigitEngine& digits();
  /// The widest tile of a modular product.
  [[nodiscard]] Index modular_side();
  void multiply_tile(const Product& tile, bool is_modular);

  int precision_;
  TaskPool pool_;
  bool is_running_ = false;
  std::vector<Engines> engines_;
  std::int64_t memory_limit_;
  std::function<bool()> should_stop_;
  std::once_flag basis_made_;
  std::optional<PrimeBasis> basis_;
};

}  // namespace infimum::bigfloat
