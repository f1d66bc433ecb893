// A sum in any number of layers, and the memory that it keeps for the next.
#pragma once

#include "src/sum/summation.hpp"

namespace simdvoigt {

class LayeredSum {
public:
  // There is at least one line, one layer and one point. The spectra or the weights, and the
  // gradients, lie in `order`. It runs out of memory only before it writes.
  void run(const Problem& problem, std::size_t layers, LayerOrder order, Progress progress);

private:
  // One thread's memory for summing whole layers.
  struct Worker {
    explicit Worker(std::size_t points) : spectrum(new double[points]) {}

    Summation summation;
    std::unique_ptr<double[]> spectrum; // or the weights, of one layer
  };
  class Layers;

  Summation single_;
  std::vector<std::unique_ptr<Worker>> workers_;
  std::vector<std::uint8_t> remains_; // for each line in some blocks of layers
};

} // namespace simdvoigt
