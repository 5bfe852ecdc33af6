#include "unfold/surgery/evolve.h"

#include <seamline/geometry/base/parallel.hpp>
#include "unfold/surgery/chromosome.h"
#include "unfold/surgery/fitness.h"

namespace seamline {
namespace {

// From Sec. 7.1.
constexpr std::uint64_t full_population = 64;
constexpr double crossover_chance = 0.9;
constexpr double mutation_chance = 0.1;

/// The first population takes no more than one part in this many of the steps.
constexpr std::uint64_t first_population_part = 8;
/// Copying a quilt and finding its fitness take about as long as this many steps per face.
constexpr std::uint64_t steps_per_face = 10;
/// A smaller difference in fitness is rounding.
constexpr double same_fitness = 1e-12;

struct Member {
  Chromosome chromosome;
  double fitness = infinity;
  std::uint64_t steps = 0;  ///< That finding the fitness took.
};

class Population {
 public:
  /// Starts with one member, which has the edges in the order of their weights.
  Population(const Quilt& first, std::span<const Index> edges) : first_(first), members_(1) {
    for (const Index side : edges) {
      if (!first.is_stitchable(side)) continue;
      members_[0].chromosome.genes.push_back(sides_.size());
      sides_.push_back(side);
    }
    evaluate(members_[0]);
    steps_ = members_[0].steps;
  }

  const Member& best() const { return members_[0]; }
  std::uint64_t steps() const { return steps_; }
  std::span<const Index> sides() const { return sides_; }

  std::vector<Member> shuffled(std::size_t count, Random& random) const {
    std::vector<Member> added(count, {best().chromosome});
    for (Member& member : added) {
      std::vector<Index>& genes = member.chromosome.genes;
      for (std::size_t i = genes.size(); i > 1; --i) std::swap(genes[i - 1], genes[random.below(i)]);
    }
    return added;
  }

  /// Breeds `count` children, and returns those that differ from their parents.
  std::vector<Member> children(std::size_t count, Random& random) const {
    std::vector<Member> added;
    for (std::size_t i = 0; i < count; i += 2) {
      const std::array<const Chromosome*, 2> parents{&tournament(random), &tournament(random)};
      const std::size_t disputed =
          random.share() < crossover_chance ? disputed_places(*parents[0], *parents[1]).size() : 0;
      const auto [begin, end] = std::minmax({random.below(disputed + 1), random.below(disputed + 1)});
      for (const int k : {0, 1}) {
        Chromosome child = crossed(*parents[k], *parents[1 - k], begin, end);
        if (random.share() < mutation_chance) {
          const std::size_t success = random.below(child.successes);
          mutate(child, success, random.below(child.genes.size() - child.successes));
        }
        if (child.genes != parents[k]->genes) added.push_back({std::move(child)});
      }
    }
    return added;
  }

  /// Replaces all but the best `kept`. Of members with the same fitness, only the oldest stays.
  void admit(std::vector<Member> added, std::size_t kept, const std::function<bool()>& time_is_up) {
    parallel_for(added.size(), [&](std::size_t i) {
      if (!time_is_up()) evaluate(added[i]);
    });
    members_.resize(std::min(members_.size(), kept));
    for (Member& member : added) {
      steps_ += member.steps;
      const auto place = std::partition_point(members_.begin(), members_.end(), [&](const Member& other) {
        return other.fitness < member.fitness - same_fitness;
      });
      if (place == members_.end() || place->fitness > member.fitness + same_fitness)
        members_.insert(place, std::move(member));
    }
  }

 private:
  void evaluate(Member& member) const {
    Quilt quilt = first_;
    reorder(member.chromosome, [&](Index gene) { return quilt.stitch(sides_[gene]); });
    member.fitness = fitness_of(quilt).value();
    member.steps = quilt.steps() - first_.steps() + steps_per_face * quilt.hinges().face_count();
  }

  const Chromosome& tournament(Random& random) const {
    return members_[std::min(random.below(members_.size()), random.below(members_.size()))].chromosome;
  }

  const Quilt& first_;
  std::vector<Index> sides_;     ///< Per gene.
  std::vector<Member> members_;  ///< The fittest first.
  std::uint64_t steps_ = 0;
};

}  // namespace

Evolution evolve(Quilt& quilt, std::span<const Index> edges, const EvolveOptions& options, Random& random,
                 const Watch& watch) {
  Population population(quilt, edges);
  Evolution result{population.sides().size()};
  const std::uint64_t affordable = options.steps / first_population_part / population.steps();
  const std::size_t half = std::clamp<std::uint64_t>(affordable, 2, full_population) / 2;
  result.population = 2 * half;
  const auto done = [&] {
    return std::max(1.0 * result.generations / options.generations,
                    static_cast<double>(population.steps()) / static_cast<double>(options.steps));
  };
  const auto time_is_up = [&] { return watch(std::min(done(), 1.0)); };

  population.admit(population.shuffled(2 * half - 1, random), 1, time_is_up);
  for (int idle = 0; idle < options.patience && done() < 1 && !time_is_up(); ++result.generations) {
    const double before = population.best().fitness;
    population.admit(population.children(half, random), half, time_is_up);
    idle = population.best().fitness < before ? 0 : idle + 1;
  }
  for (const Index gene : population.best().chromosome.genes) quilt.stitch(population.sides()[gene]);
  return result;
}

}  // namespace seamline
