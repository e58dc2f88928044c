#include "unlocked.hpp"

#include <omp.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <exception>
#include <future>
#include <set>

#include "arrays.hpp"
#include "base/fork.hpp"
#include "infimum/process.hpp"

namespace infimum::python {
namespace {

/// While it lives, SIGINT also sets the token. As in Python, that is for the main thread alone.
class StopOnInterrupt {
 public:
  explicit StopOnInterrupt(StopToken& token) {
    if (gettid() != getpid()) return;
    outer_ = innermost.exchange(&token);
    is_main_ = true;
    if (outer_ != nullptr || sigaction(SIGINT, nullptr, &pythons) != 0) return;
    has_replaced_ = (pythons.sa_flags & SA_SIGINFO) == 0 && pythons.sa_handler != SIG_IGN &&
                    pythons.sa_handler != SIG_DFL;
    if (!has_replaced_) return;
    struct sigaction own = pythons;
    own.sa_handler = [](int number) {
      if (StopToken* running = innermost) running->request_stop();
      pythons.sa_handler(number);
    };
    sigaction(SIGINT, &own, nullptr);
  }
  StopOnInterrupt(const StopOnInterrupt&) = delete;
  StopOnInterrupt& operator=(const StopOnInterrupt&) = delete;
  ~StopOnInterrupt() {
    if (has_replaced_) sigaction(SIGINT, &pythons, nullptr);
    if (is_main_) innermost = outer_;
  }

 private:
  /// A callback may start a solve of its own.
  static inline std::atomic<StopToken*> innermost{nullptr};
  static inline struct sigaction pythons {};

  StopToken* outer_ = nullptr;
  bool is_main_ = false;
  bool has_replaced_ = false;
};

/// Each once in a process. The GIL guards the list.
void warn_about_process() {
  static std::set<std::string_view> said;
  for (const std::string_view text : process_warnings()) {
    if (!said.insert(text).second) continue;
    if (PyErr_WarnEx(PyExc_RuntimeWarning, text_of(text).c_str(), 2) != 0) throw nb::python_error();
  }
}

/// On this thread, unless a fork may have taken its OpenMP workers: a new thread gets new ones.
void run_with_workers(const std::function<void()>& work) {
  if (!may_have_lost_workers()) return work();
  std::async(std::launch::async, [&work, threads = omp_get_max_threads()] {
    omp_set_num_threads(threads);
    work();
  }).get();
}

}  // namespace

nb::str text_of(std::string_view bytes) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

void warn_unlocked(const std::string& text) {
  const nb::gil_scoped_acquire lock;
  if (PyErr_WarnEx(PyExc_UserWarning, text_of(text).c_str(), 2) != 0) throw nb::python_error();
}

void run_unlocked(nb::handle progress, const std::function<void(const Control&)>& work,
                  nb::handle on_incumbent) {
  StopToken token;
  std::exception_ptr failure;
  Control control{.stop = &token};
  const auto ask = [&](const auto& call) {
    const nb::gil_scoped_acquire lock;
    if (failure) return;
    try {
      if (call().is(Py_True)) token.request_stop();
    } catch (...) {
      failure = std::current_exception();
      token.request_stop();
    }
  };
  if (!progress.is_none()) {
    control.on_progress = [&](const Progress& now) {
      ask([&] {
        return progress(text_of(now.phase), now.iterations, now.seconds, now.objective,
                        now.primal_infeasibility, now.dual_infeasibility, now.bound, now.nodes);
      });
    };
  }
  if (!on_incumbent.is_none()) {
    control.on_incumbent = [&](const NewIncumbent& found) {
      ask([&] {
        return on_incumbent(array_of(std::vector(found.x.begin(), found.x.end())), found.objective,
                            found.bound, found.seconds);
      });
    };
  }
  std::exception_ptr own;
  try {
    const StopOnInterrupt guard(token);
    const nb::gil_scoped_release unlock;
    run_with_workers([&] { work(control); });
  } catch (...) {
    own = std::current_exception();
  }
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  if (failure || own) std::rethrow_exception(failure ? failure : own);
  warn_about_process();
}

}  // namespace infimum::python
