// A shared library, loaded at run time so that two builds of ours can run in one process.
#pragma once

#include <simdvoigt/simdvoigt.h>

#include <dlfcn.h>

#include <filesystem>
#include <stdexcept>

namespace bench {

class Library {
public:
  explicit Library(const std::filesystem::path& file)
      : handle_(dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) {
      throw std::runtime_error(dlerror());
    }
  }

  // Null if the library lacks the function, as an earlier release may.
  template <class Function> Function* find(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(handle_, name));
  }

private:
  void* handle_;
};

// The working tree's build.
inline const Library& own_library() {
  static const Library library(BENCH_OWN_LIBRARY);
  return library;
}

} // namespace bench

// A function of simdvoigt.h in a library.
#define BENCH_FIND(library, name) (library).find<decltype(name)>(#name)
