// Memory between two pages that fault when they are touched.
#pragma once

#include <cstddef>
#include <new>

#include <sys/mman.h>
#include <unistd.h>

namespace simdvoigt::test {

class Guarded {
public:
  explicit Guarded(std::size_t bytes = 1 << 16)
      : page_(sysconf(_SC_PAGESIZE)), size_((bytes + page_ - 1) / page_ * page_),
        map_(mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    if (map_ == MAP_FAILED || mprotect(begin(), size_, PROT_READ | PROT_WRITE) != 0) {
      throw std::bad_alloc();
    }
  }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() { munmap(map_, size_ + 2 * page_); }

  [[nodiscard]] char* begin() const { return static_cast<char*>(map_) + page_; }

  // An array that touches the guard before it, or the one after it.
  [[nodiscard]] void* place(std::size_t bytes, bool at_end) const {
    return at_end ? begin() + size_ - bytes : begin();
  }

private:
  std::size_t page_, size_;
  void* map_;
};

} // namespace simdvoigt::test
