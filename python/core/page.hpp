#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <memory>
#include <string>

#include "report/page/run_page.hpp"

namespace infimum::python {

namespace nb = nanobind;

/// Takes this keyword out, and gives it as a path. Empty if it is missing or None.
[[nodiscard]] std::string take_path(const nb::dict& keywords, const char* name);

/// The page that the keywords `report`, `watch` and `watch_port` ask for, if any.
class Page {
 public:
  /// Takes those keywords out, and prints the address of a live page.
  Page(const nb::dict& keywords, const char* command, const char* dual_name = "dual");

  // These need no GIL.

  [[nodiscard]] Control following(const Control& control) const {
    return page_ ? page_->following(control) : control;
  }
  void finish(Status status, const std::function<Summary()>& summary,
              const std::function<page::Html()>& pictures) const;

 private:
  std::string report_;
  std::unique_ptr<page::RunPage> page_;
};

}  // namespace infimum::python
