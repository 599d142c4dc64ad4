// Preloaded into R, this gives new threads the 512 KB of stack that they get on macOS. Needs glibc.
#include <pthread.h>

__attribute__((constructor)) static void shrink_default_stack() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 512 << 10);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}
