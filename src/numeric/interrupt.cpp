#include "numeric/interrupt.h"

#include <chrono>

namespace varcause {
namespace {

// A longer interval delays Ctrl-C; a shorter one spends more time in R.
constexpr std::chrono::milliseconds kPollInterval{20};

void (*interrupt_hook)() = nullptr;
thread_local const std::atomic<bool>* cancel_flag = nullptr;

}  // namespace

void set_interrupt_hook(void (*hook)()) { interrupt_hook = hook; }

void watch_for_cancel(const std::atomic<bool>* flag) { cancel_flag = flag; }

void checkpoint() {
  if (cancel_flag != nullptr) {
    if (cancel_flag->load(std::memory_order_relaxed)) throw Cancelled();
    return;
  }
  static std::chrono::steady_clock::time_point next_poll;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_poll || interrupt_hook == nullptr) return;
  next_poll = now + kPollInterval;
  interrupt_hook();
}

}  // namespace varcause
