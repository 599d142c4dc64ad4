#include "resample/parallel.h"

#include <atomic>
#include <chrono>
#include <list>
#include <mutex>

#include "numeric/blas.h"
#include "numeric/interrupt.h"
#include "resample/thread.h"

namespace varcause {
namespace {

// A longer wait delays Ctrl-C and the progress report; a shorter one wakes the caller more often.
constexpr std::chrono::milliseconds kWaitInterval{50};

class TaskPool {
 public:
  TaskPool(const Job& job, uword group, Draws& draws)
      : job_(job), group_(group), draws_(draws), first_failed_(job.count) {}
  TaskPool(const TaskPool&) = delete;
  TaskPool& operator=(const TaskPool&) = delete;
  // Runs when the calling thread unwinds too; each worker is then waited for.
  ~TaskPool() { cancelled_ = true; }

  void run(const Task& task) {
    // With no progress to show, the caller works too. In short jobs that saves a thread's start.
    const bool caller_works = !job_.report;
    const uword threads = blas_is_reentrant() ? std::min(job_.threads, job_.count) : 1;
    for (uword i = caller_works ? 1 : 0; i < threads; ++i) {
      workers_.emplace_back([this, &task] {
        watch_for_cancel(&cancelled_);
        work(task);
      });
    }
    if (caller_works) work(task);
    for (Thread& worker : workers_) {
      while (worker.outcome().wait_for(kWaitInterval) != std::future_status::ready) {
        checkpoint();
        if (job_.report) job_.report(finished_);
      }
      worker.outcome().get();
    }
  }

 private:
  void work(const Task& prototype) {
    const Task task = prototype;
    vec out(draws_.values.n_rows);
    const auto after = [this](uword i) {
      return (i + 1) % group_ == 0 ? next_.fetch_add(group_) : i + 1;
    };
    for (uword i = next_.fetch_add(group_); i < job_.count; i = after(i)) {
      checkpoint();
      try {
        Stream stream(job_.seed, job_.first + i);
        out.zeros();
        task(job_.first + i, stream, out);
        if (!out.is_finite()) throw NumericError("Its result was not a finite number.");
        draws_.values.col(i) = out;
      } catch (const NumericError& error) {
        record_failure(i, error.what());
      }
      ++finished_;
    }
  }

  void record_failure(uword i, const char* message) {
    draws_.values.col(i).fill(arma::datum::nan);
    const std::lock_guard<std::mutex> lock(failure_mutex_);
    if (i > first_failed_) return;
    first_failed_ = i;
    draws_.failure = message;
  }

  const Job& job_;
  uword group_;
  Draws& draws_;
  uword first_failed_;
  std::mutex failure_mutex_;
  std::atomic<uword> next_{0};
  std::atomic<uword> finished_{0};
  std::atomic<bool> cancelled_{false};
  std::list<Thread> workers_;  // last, so that threads end before the rest is freed
};

}  // namespace

Draws run_tasks(const Job& job, uword width, const Task& task, uword group) {
  Draws draws{mat(width, job.count, arma::fill::none), ""};
  TaskPool(job, group, draws).run(task);
  return draws;
}

mat run_parts(uword count, uword threads, uword width,
              const std::function<void(uword, vec&)>& part) {
  if (threads > 1) {
    Draws draws = run_tasks({0, 0, count, threads, nullptr}, width,
                            [&part](uword index, Stream&, vec& out) { part(index, out); });
    if (!draws.failure.empty()) throw NumericError(draws.failure);
    return std::move(draws.values);
  }
  mat values(width, count, arma::fill::zeros);
  for (uword index = 0; index < count; ++index) {
    checkpoint();
    vec out(values.colptr(index), width, false, true);
    part(index, out);
  }
  return values;
}

}  // namespace varcause
