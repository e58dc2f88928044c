#pragma once

#include <exception>
#include <optional>

#include "formats/io/output_file.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::formats {

/// Makes a folder and its parents. Throws InputError.
inline void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(folder.string(), 0, "cannot make this folder: " + error.message());
}

/// An OutputFile that rank 0 writes, from pieces that any rank may hold. All make the same calls.
class RootFile {
 public:
  RootFile(const std::filesystem::path& path, const Cluster& cluster) : cluster_(cluster) {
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

  void commit() {
    fail_together(cluster_, [this] {
      if (failure_) std::rethrow_exception(failure_);
      if (file_) file_->commit();
    });
  }

 private:
  const Cluster& cluster_;
  std::optional<OutputFile> file_;
  std::exception_ptr failure_;
};

}  // namespace infimum::formats
