// A thread whose stack does not depend on the platform's default, which std::thread cannot promise.
#ifndef VARCAUSE_RESAMPLE_THREAD_H
#define VARCAUSE_RESAMPLE_THREAD_H

#include <pthread.h>

#include <functional>
#include <future>

namespace varcause {

class Thread {
 public:
  explicit Thread(std::function<void()> work);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  // Waits for the work to end, so no thread outlives the call that started it.
  ~Thread();

  // Ready when the work has ended. It holds any exception.
  std::future<void>& outcome() { return outcome_; }

 private:
  std::packaged_task<void()> work_;
  std::future<void> outcome_;
  pthread_t handle_{};
};

}  // namespace varcause

#endif
