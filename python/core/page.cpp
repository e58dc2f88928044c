#include "page.hpp"

#include "bindings.hpp"
#include "formats/io/output_file.hpp"

namespace infimum::python {
namespace {

nb::object take(const nb::dict& keywords, const char* name) {
  return keywords.empty() ? nb::none() : keywords.attr("pop")(name, nb::none());
}

}  // namespace

std::string take_path(const nb::dict& keywords, const char* name) {
  const nb::object given = take(keywords, name);
  std::filesystem::path path;
  if (!given.is_none() && !nb::try_cast(given, path))
    throw InputError(fmt::format("option {} takes a path, not {}", name, nb::repr(given).c_str()));
  return path.string();
}

Page::Page(const nb::dict& keywords, const char* command, const char* dual_name)
    : report_(take_path(keywords, "report")) {
  bool watch = false;
  int port = 0;
  if (const nb::object given = take(keywords, "watch"); !given.is_none())
    assign_keyword({"watch"}, given, watch);
  if (const nb::object given = take(keywords, "watch_port"); !given.is_none())
    assign_keyword({"watch-port"}, given, port);
  if (report_.empty() && !watch && port == 0) return;
  if (!report_.empty()) formats::require_writable(report_);
  page_ = std::make_unique<page::RunPage>(command, "from Python", dual_name);
  if (watch || port != 0) PySys_WriteStderr("infimum: watch at %s\n", page_->serve(port).c_str());
}

void Page::finish(Status status, const std::function<Summary()>& summary,
                  const std::function<page::Html()>& pictures) const {
  if (!page_) return;
  page_->finish(summary(), is_definite(status), pictures());
  if (!report_.empty()) page_->save(report_);
  if (status != Status::interrupted) page_->see_off_watchers();
}

}  // namespace infimum::python
