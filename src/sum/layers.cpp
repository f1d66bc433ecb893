// Short windows are added first, a block of layers at a time, with a layer in each lane. The lines
// that remain are then summed layer by layer. Threads take whole blocks and whole layers, and the
// order of the arrays only moves the results, so neither shows in the bits.
#include "src/sum/layers.hpp"

#include "src/sum/short_windows.hpp"

namespace simdvoigt {

// Where each layer's arrays lie.
class LayeredSum::Layers {
public:
  Layers(const Problem& problem, std::size_t count, LayerOrder order)
      : problem_(problem), count_(count), outermost_(order == LayerOrder::outermost),
        point_stride_(outermost_ ? 1 : count),
        layer_stride_(outermost_ ? problem.grid().size() : 1) {}

  [[nodiscard]] LayerOutput block_from(std::size_t first) const {
    return {problem_.spectrum + first * layer_stride_, point_stride_, layer_stride_,
            std::min(block_layers, count_ - first),
            problem_.windows->options().accuracy == Accuracy::precise};
  }

  // Sums one layer in the worker's own array.
  void run(std::size_t layer, Worker& worker, int most_threads, const std::uint8_t* chosen,
           Progress progress) const {
    const Range reached = problem_.windows->reached();
    const auto at = [&](std::size_t point) {
      return layer * layer_stride_ + point * point_stride_;
    };
    double* const own = worker.spectrum.get();
    const bool transposed = problem_.is_transposed();
    for (std::size_t i = reached.begin; i < reached.end; ++i) {
      own[i] = transposed ? problem_.weights[at(i)] : 0;
    }
    worker.summation.run(problem_of(layer, own), most_threads, chosen, progress);
    for (std::size_t i = reached.begin; !transposed && i < reached.end; ++i) {
      problem_.spectrum[at(i)] += own[i];
    }
  }

private:
  [[nodiscard]] Problem problem_of(std::size_t layer, double* spectrum) const {
    Problem own = problem_;
    own.lines = own.lines.layer(layer);
    own.spectrum = own.is_transposed() ? nullptr : spectrum;
    own.weights = own.is_transposed() ? spectrum : nullptr;
    for (int k = 0; k < VoigtFields::count; ++k) {
      own.steps[k] = own.steps[k].layer(layer);
      if (own.gradients[k] != nullptr) {
        own.gradients[k] += outermost_ ? layer * own.lines.count : layer;
      }
    }
    own.gradient_stride = outermost_ ? 1 : count_;
    return own;
  }

  const Problem& problem_;
  std::size_t count_;
  bool outermost_;
  std::size_t point_stride_, layer_stride_;
};

void LayeredSum::run(const Problem& problem, std::size_t layers, LayerOrder order,
                     Progress progress) {
  const int most_threads = problem.windows->options().threads;
  if (layers == 1) {
    single_.run(problem, most_threads, nullptr, progress);
    return;
  }
  const std::size_t count = problem.lines.count;
  const std::size_t threads =
      thread_count(most_threads, static_cast<double>(layers) *
                                     (costs::short_window * static_cast<double>(count) +
                                      static_cast<double>(problem.windows->reached().size())));
  // With few layers for each thread, the threads share each layer instead.
  const std::size_t worker_count = layers >= 2 * threads ? threads : 1;
  const int threads_each = worker_count > 1 ? 1 : most_threads;
  // The blocks come in rounds, so that what remains of them takes a few bytes a line.
  const bool in_lanes = lanes_pay(problem, layers);
  const std::size_t round = in_lanes ? std::min(2 * threads * block_layers, layers) : layers;

  // Whatever can run out of memory comes before the first write.
  remains_.resize(in_lanes ? (round + block_layers - 1) / block_layers * count : 0);
  for (std::size_t i = 0; i < worker_count; ++i) {
    if (i == workers_.size()) {
      workers_.push_back(std::make_unique<Worker>(problem.grid().size()));
    }
    workers_[i]->summation.reserve(problem, threads_each, in_lanes);
  }

  const Layers all(problem, layers, order);
  const double share_of_lanes = in_lanes ? 0.5 : 0;
  const Progress of_layer = progress.one_of(layers);
  for (std::size_t first = 0; first < layers && progress.running(); first += round) {
    const std::size_t size = std::min(round, layers - first);
    const std::size_t blocks = in_lanes ? (size + block_layers - 1) / block_layers : 0;
    run_tasks(blocks, threads, progress, [&](std::size_t block, std::size_t) {
      const LayerOutput out = all.block_from(first + block * block_layers);
      add_short_windows(problem, first + block * block_layers, out, &remains_[block * count],
                        of_layer.part(share_of_lanes * static_cast<double>(out.layers)));
    });
    run_tasks(size, worker_count, progress, [&](std::size_t layer, std::size_t worker) {
      const std::uint8_t* const chosen =
          in_lanes ? &remains_[layer / block_layers * count] : nullptr;
      const Progress own = of_layer.part(1 - share_of_lanes);
      if (chosen != nullptr && std::memchr(chosen, 1, count) == nullptr) {
        own.advance(1);
      } else {
        all.run(first + layer, *workers_[worker], threads_each, chosen, own);
      }
    });
  }
}

} // namespace simdvoigt
