#include "resample/thread.h"

#include <system_error>

namespace varcause {
namespace {

// A threaded OpenBLAS needs several megabytes, and macOS gives half of one. Only the part that is
// used takes memory.
constexpr std::size_t kStackBytes = std::size_t{16} << 20;

void* run_work(void* work) {
  (*static_cast<std::packaged_task<void()>*>(work))();
  return nullptr;
}

}  // namespace

Thread::Thread(std::function<void()> work) : work_(std::move(work)), outcome_(work_.get_future()) {
  pthread_attr_t attributes;
  int status = pthread_attr_init(&attributes);
  if (status == 0) {
    status = pthread_attr_setstacksize(&attributes, kStackBytes);
    if (status == 0) status = pthread_create(&handle_, &attributes, run_work, &work_);
    pthread_attr_destroy(&attributes);
  }
  if (status != 0) throw std::system_error(status, std::generic_category());
}

Thread::~Thread() { pthread_join(handle_, nullptr); }

}  // namespace varcause
