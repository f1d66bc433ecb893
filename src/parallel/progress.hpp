// Lets a host watch a long sum, and stop it.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <thread>

namespace simdvoigt {

// It is given the fraction done, from 0 to 1, on the calling thread alone, every 20 ms or so; a
// shorter sum may never call it. If it returns false the sum soon stops, and returns false, with
// the spectrum partly written. It must not throw, and may be empty.
using Monitor = std::function<bool(double fraction_done)>;

// The state of one call, which its threads share.
class SharedProgress {
public:
  static constexpr std::chrono::milliseconds interval{20};

  explicit SharedProgress(const Monitor& monitor) : monitor_(monitor) {
    if (monitor_) {
      caller_ = std::this_thread::get_id();
      last_report_ = std::chrono::steady_clock::now();
    }
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

  // Counts a further fraction as done, and calls the monitor if that is due. False means stop.
  bool advance(double fraction) {
    if (!monitor_) {
      return true;
    }
    const std::uint64_t done = done_ += static_cast<std::uint64_t>(fraction * whole);
    if (!stopped_ && std::this_thread::get_id() == caller_ &&
        std::chrono::steady_clock::now() - last_report_ >= interval) {
      stopped_ = !monitor_(std::min(static_cast<double>(done) / whole, 1.0));
      last_report_ = std::chrono::steady_clock::now();
    }
    return !stopped_;
  }

private:
  static constexpr double whole = 0x1p60;

  const Monitor& monitor_;
  std::thread::id caller_;
  std::chrono::steady_clock::time_point last_report_;
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<bool> stopped_ = false;
};

// One thread's handle on a share of a call's work. Each function returns false once it must stop.
class Progress {
public:
  explicit Progress(SharedProgress& shared, double share = 1) : shared_(&shared), share_(share) {}

  [[nodiscard]] Progress part(double fraction) const {
    return Progress(*shared_, share_ * fraction);
  }
  [[nodiscard]] Progress one_of(std::size_t parts) const {
    return part(1 / static_cast<double>(parts));
  }

  [[nodiscard]] bool running() const { return !shared_->stopped(); }

  // A further fraction of this share is done.
  bool advance(double fraction) const { return shared_->advance(share_ * fraction); }

  // For inner loops: it looks at the clock only once in many evaluations of a profile.
  bool spend(std::size_t evaluations) {
    spent_ += evaluations;
    if (spent_ < evaluations_per_look) {
      return true;
    }
    spent_ = advance(0) ? 0 : evaluations_per_look;
    return spent_ == 0;
  }

  static constexpr std::size_t evaluations_per_look = 1 << 15;

private:
  SharedProgress* shared_;
  double share_;
  std::size_t spent_ = 0;
};

} // namespace simdvoigt
