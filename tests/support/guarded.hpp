// Memory between two pages that fault when they are touched.
#pragma once

#include <cstddef>
#include <new>

#ifdef _WIN32
// <windows.h> would define hundreds of macros in the tests' one translation unit.
extern "C" {
__declspec(dllimport) void* __stdcall VirtualAlloc(void*, std::size_t, unsigned long,
                                                   unsigned long);
__declspec(dllimport) int __stdcall VirtualFree(void*, std::size_t, unsigned long);
}
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace simdvoigt::test {

class Guarded {
public:
#ifdef _WIN32
  explicit Guarded(std::size_t bytes = 1 << 16)
      : page_(4096), size_((bytes + page_ - 1) / page_ * page_),
        map_(VirtualAlloc(nullptr, size_ + 2 * page_, reserve, no_access)) {
    if (map_ == nullptr || VirtualAlloc(begin(), size_, commit, read_write) == nullptr) {
      throw std::bad_alloc();
    }
  }
  ~Guarded() { VirtualFree(map_, 0, release); }
#else
  explicit Guarded(std::size_t bytes = 1 << 16)
      : page_(sysconf(_SC_PAGESIZE)), size_((bytes + page_ - 1) / page_ * page_),
        map_(mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    if (map_ == MAP_FAILED || mprotect(begin(), size_, PROT_READ | PROT_WRITE) != 0) {
      throw std::bad_alloc();
    }
  }
  ~Guarded() { munmap(map_, size_ + 2 * page_); }
#endif
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;

  [[nodiscard]] char* begin() const { return static_cast<char*>(map_) + page_; }

  // An array that touches the guard before it, or the one after it.
  [[nodiscard]] void* place(std::size_t bytes, bool at_end) const {
    return at_end ? begin() + size_ - bytes : begin();
  }

private:
#ifdef _WIN32
  enum : unsigned long {
    no_access = 1,
    read_write = 4,
    commit = 0x1000,
    reserve = 0x2000,
    release = 0x8000
  };
#endif
  std::size_t page_, size_;
  void* map_;
};

} // namespace simdvoigt::test
