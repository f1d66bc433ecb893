#include "tests/support/allocations.hpp"

#include <atomic>
#include <cstdlib>
#include <new>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SIMDVOIGT_HOOKS_MALLOC
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SIMDVOIGT_HOOKS_MALLOC
#endif
#endif

namespace {

std::atomic<std::size_t> total = 0;

void count(const volatile void* /*block*/, std::size_t size) {
  total.fetch_add(size, std::memory_order_relaxed);
}

} // namespace

std::size_t simdvoigt::test::bytes_allocated() { return total; }

#ifdef SIMDVOIGT_HOOKS_MALLOC

// A sanitizer has its own operator new, which calls this.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" void __sanitizer_malloc_hook(const volatile void* block, std::size_t size) {
  count(block, size);
}

#else

namespace {

void* counted(void* block, std::size_t size) {
  if (block == nullptr) {
    throw std::bad_alloc();
  }
  count(block, size);
  return block;
}

} // namespace

void* operator new(std::size_t size) { return counted(std::malloc(size == 0 ? 1 : size), size); }
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#ifdef _WIN32
void* operator new(std::size_t size, std::align_val_t alignment) {
  return counted(_aligned_malloc(size, static_cast<std::size_t>(alignment)), size);
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { _aligned_free(block); }
#else
void* operator new(std::size_t size, std::align_val_t alignment) {
  void* block = nullptr;
  const auto multiple = static_cast<std::size_t>(alignment);
  const bool failed =
      posix_memalign(&block, multiple < sizeof block ? sizeof block : multiple, size) != 0;
  return counted(failed ? nullptr : block, size);
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
#endif

#endif
