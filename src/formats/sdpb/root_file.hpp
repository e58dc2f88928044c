#pragma once

#include <exception>
#include <optional>

#include "formats/io/folders.hpp"
#include "formats/io/output_file.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::formats {

/// An OutputFile that rank 0 writes, from pieces that any rank may hold. All make the same calls.
class RootFile {
 public:
  using Writer = std::function<void(std::size_t offset, std::string_view bytes)>;

  RootFile(const std::filesystem::path& path, const Cluster& cluster)
      : path_(path), cluster_(cluster) {
    fail_together(cluster, [&] {
      if (cluster.rank() != 0) return;
      make_folder(path.parent_path());
      file_.emplace(path);
    });
  }

  /// Text that every rank has.
  void add_common(std::string_view text) {
    try {
      if (file_ && !failure_) *file_ << text;
    } catch (const InputError&) {
      failure_ = std::current_exception();  // The others go on until commit().
    }
  }
  /// Text from the rank that has it; the others pass none.
  void add_own(std::string_view text) { add_common(gather_to_root(cluster_, text)); }
  /// Each rank's `work` writes bytes of its own, beyond all the text, straight into the file.
  void write_in_parallel(const std::function<void(const Writer&)>& work);

  void commit() {
    fail_together(cluster_, [this] {
      if (failure_) std::rethrow_exception(failure_);
      if (file_) file_->commit();
    });
  }

 private:
  std::filesystem::path path_;
  const Cluster& cluster_;
  std::optional<OutputFile> file_;
  std::exception_ptr failure_;
};

}  // namespace infimum::formats
