// The near zone of a cell of Voigt lines, where they are evaluated in clusters or singly.
#include "src/sum/near/voigt_shape.hpp"

namespace simdvoigt {
namespace {

// Some samples of a near zone. Their values are weights if the sum is transposed.
struct NearSamples {
  double origin;
  const double* at;
  std::size_t count;
  double* values;
};

class VoigtCell {
public:
  VoigtCell(Task& task, const Group& group, Multipole* multipole)
      : task_(task), kernels_(task.kernels), batch_(*task.batch), group_(group),
        transposed_(task.problem.is_transposed()), multipole_(multipole) {}

  // The first call also deals with the multipole.
  void add(const NearSamples& samples) {
    std::size_t done = 0;
    std::size_t clusters = 0;
    // The lines between the clusters are gathered on the batch's other side.
    Group singles{group_.begin, 0, 1 - group_.side};
    const auto gather_up_to = [&, from = batch_.lines(group_),
                               to = batch_.scratch(group_)](std::size_t end) {
      for (; done < end; ++done) {
        copy_line(from, done, to, singles.count++);
      }
    };
    const bool is_plain = batch_.term_count == 0 && !group_.has_hidden_tails;
    const auto merge = [&](const Group& run) {
      if (run.count < (is_plain ? costs::fewest_plain_merged : costs::fewest_merged)) {
        return;
      }
      const bool is_kept = clusters < kept_ && starts_[clusters] == run.begin;
      const std::optional<ReferenceLine> reference =
          is_kept ? clusters_[clusters].reference
                  : reference_for(batch_.measure(run), batch_.term_count == Terms::count);
      if (reference) {
        gather_up_to(run.begin - group_.begin);
        done += run.count;
        transposed_ ? weigh_cluster(run, *reference, samples)
                    : add_cluster(run, *reference, clusters++, samples);
        task_.progress.spend(costs::fewest_merged * (samples.count + run.count));
      }
    };
    if (group_.on_lattice) {
      batch_.for_each_run(group_, merge);
    }
    if (done > 0) {
      gather_up_to(group_.count);
    }
    add_singly(done > 0 ? singles : group_, samples);
    multipole_ = nullptr;
  }

  // For a cell that has had no samples.
  void finish() { use_multipole(batch_.lines(group_)); }

private:
  void use_multipole(const LineArrays& lines) {
    if (multipole_ != nullptr && lines.count > 0) {
      transposed_ ? kernels_.read_multipole(lines, *multipole_)
                  : kernels_.add_lines_to_multipole(lines, *multipole_);
    }
  }

  void add_cluster(const Group& run, const ReferenceLine& reference, std::size_t number,
                   const NearSamples& samples) {
    Cluster& cluster = clusters_[std::min(number, most_kept)];
    if (number >= kept_) {
      kernels_.merge_lines(batch_.lines(run), reference, cluster);
      if (number < most_kept) {
        starts_[kept_++] = run.begin;
      }
    }
    kernels_.add_cluster(cluster, samples.origin, backend().precise.faddeeva, samples.at,
                         samples.count, samples.values);
    if (multipole_ != nullptr) {
      kernels_.add_cluster_to_multipole(cluster, *multipole_);
    }
  }

  void weigh_cluster(const Group& run, const ReferenceLine& reference, const NearSamples& samples) {
    Cluster cluster{reference, {}, {}};
    kernels_.weigh_cluster(cluster, samples.origin, backend().precise.faddeeva, samples.at,
                           samples.count, samples.values);
    kernels_.read_cluster(batch_.lines(run), cluster, multipole_);
  }

  void add_singly(const Group& group, const NearSamples& samples) {
    for (std::size_t first = 0; first < group.count; first += most_near_lines) {
      const LineArrays lines =
          batch_.lines(group.part(first, std::min(first + most_near_lines, group.count)));
      LineSet left = ~LineSet{0} >> (most_near_lines - lines.count);
      // One plain line has a faster kernel of its own.
      if (lines.term_count > 0 || lines.count > 1) {
        left &=
            ~kernel_for(lines)(lines, samples.origin, samples.at, samples.count, samples.values);
      }
      for (; left != 0; left &= left - 1) {
        add_line(lines, std::countr_zero(left), samples);
      }
    }
    use_multipole(batch_.lines(group));
    task_.progress.spend(group.count * samples.count);
  }

  [[nodiscard]] NearLinesKernel kernel_for(const LineArrays& lines) const {
    const DerivativeKernels& standard = kernels_.derivatives[0];
    return lines.term_count < Terms::count ? kernels_.add_near_lines[lines.term_count]
           : transposed_                   ? standard.weigh_near
                                           : standard.add_near;
  }

  void add_line(const LineArrays& lines, std::size_t i, const NearSamples& samples) {
    const auto [origin, at, count, values] = samples;
    const Line line = line_in(lines, i, origin);
    if (lines.term_count > 0) {
      use_terms(task_, line, lines.term_count, lines.terms[lines.place[i]], at, count, values);
    } else if (const ScaledLine own = scaled(line);
               std::max(-at[0], at[count - 1]) < largest_near_x * own.unit) {
      kernels_.add_near_line(own, at, count, values);
    } else {
      backend().standard.profile(at, count, own, true, values);
    }
  }

  Task& task_;
  const SumKernels& kernels_;
  Batch& batch_;
  const Group& group_;
  bool transposed_;
  Multipole* multipole_;

  // A long near zone comes in several calls, and the first clusters are merged only once.
  static constexpr std::size_t most_kept = 12;
  std::size_t kept_ = 0;
  std::size_t starts_[most_kept];
  Cluster clusters_[most_kept + 1];
};

} // namespace

void VoigtShape::add_cell(Cell& cell) {
  if (!cell.group.on_lattice && !cell.near.empty()) {
    cell.group = task_.batch->sort_for_merging(cell.group, cell.bounds);
  }
  VoigtCell lines(task_, cell.group, cell.multipole);
  Smoothness smoothness = near_field_smoothness(cell.bounds, task_.margin);
  // A panel would spread the hidden tails farther out than they are known to be hidden.
  smoothness.allows_panels = !cell.group.has_hidden_tails;
  task_.samples.visit(cell.near, smoothness,
                      [&](const double* at, std::size_t count, double* values) {
                        task_.lower(cell.pedestal, at, count, values);
                        lines.add({smoothness.origin, at, count, values});
                      });
  lines.finish();
}

} // namespace simdvoigt
