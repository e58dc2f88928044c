// A program that starts MPI itself, for test_mpi_host.py. It prints what the library then does.
#include <mpi.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <string>
#include <thread>

#include "infimum/cluster.hpp"
#include "infimum/process.hpp"
#include "parallel/thread_budget.hpp"

namespace {

bool breaks_broadcast = false;

void attempt(const char* name, const std::function<void()>& work) {
  std::string outcome = "done";
  try {
    work();
  } catch (const std::exception& error) {
    outcome = error.what();
  }
  std::cout << name << ": " << outcome << std::endl;
}

void in_child(const std::function<void()>& work) {
  if (fork() == 0) {
    work();
    std::exit(0);  // With the destructors, which must leave the parent's MPI alone.
  }
  wait(nullptr);
}

}  // namespace

/// Through MPI's profiling interface, this takes the library's calls too.
extern "C" int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm group) {
  return PMPI_Bcast(data, count, type, breaks_broadcast ? -7 : root, group);
}

/// The argument is the thread level, or "none" to leave the start to the library.
int main(int /*argc*/, char** argv) {
  const std::string level = argv[1];
  const int wanted = level == "single"     ? MPI_THREAD_SINGLE
                     : level == "funneled" ? MPI_THREAD_FUNNELED
                                           : MPI_THREAD_SERIALIZED;
  int provided = 0;
  if (level != "none") MPI_Init_thread(nullptr, nullptr, wanted, &provided);

  const auto cluster = infimum::join_cluster();
  std::array<double, 1> value{1};
  const auto add = [&] { cluster->sum(value); };
  const bool is_held_back = infimum::ThreadBudget(2).threads() == 1;
  std::cout << "one thread: " << is_held_back << std::endl;
  std::cout << "warnings: " << infimum::process_warnings().size() << std::endl;
  attempt("main thread", add);
  std::thread([&] { attempt("other thread", add); }).join();
  in_child([&] {
    attempt("child", add);
    const bool is_alone = infimum::join_cluster().get() == &infimum::single_process();
    std::cout << "child is alone: " << is_alone << std::endl;
  });
  attempt("after the child", add);
  breaks_broadcast = true;
  attempt("broken", add);
  MPI_Finalize();
  attempt("ended", add);
}
