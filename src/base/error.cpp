#include "infimum/error.hpp"

#include <utility>

namespace infimum {

InputError::InputError(const std::string& cause) : std::runtime_error(cause) {}

InputError::InputError(std::string file, std::int64_t line, const std::string& cause)
    : std::runtime_error(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause),
      file_(std::move(file)),
      line_(line) {}

}  // namespace infimum
