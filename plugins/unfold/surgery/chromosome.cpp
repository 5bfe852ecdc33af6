#include "unfold/surgery/chromosome.h"

#include <algorithm>

namespace seamline {
namespace {

std::vector<std::size_t> places_of_genes(const Chromosome& chromosome) {
  std::vector<std::size_t> place(chromosome.genes.size());
  for (std::size_t i = 0; i < place.size(); ++i) place[chromosome.genes[i]] = i;
  return place;
}

}  // namespace

void reorder(Chromosome& chromosome, const std::function<bool(Index)>& stitch) {
  std::vector<Index> failed;
  chromosome.successes = 0;
  for (const Index gene : chromosome.genes) {
    if (stitch(gene)) {
      chromosome.genes[chromosome.successes++] = gene;
    } else {
      failed.push_back(gene);
    }
  }
  std::copy(failed.rbegin(), failed.rend(), chromosome.genes.rbegin());
}

std::vector<std::size_t> disputed_places(const Chromosome& own, const Chromosome& other) {
  const std::vector<std::size_t> in_other = places_of_genes(other);
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < own.genes.size(); ++i) {
    if ((i < own.successes) != (in_other[own.genes[i]] < other.successes)) places.push_back(i);
  }
  return places;
}

// The paper gathers the disputed genes in the middle, crosses them, and undoes the gathering. Crossing them
// where they are gives the same child.
Chromosome crossed(const Chromosome& own, const Chromosome& other, std::size_t begin, std::size_t end) {
  const std::vector<std::size_t> to = disputed_places(own, other);
  const std::vector<std::size_t> from = disputed_places(other, own);
  std::vector<std::size_t> place = places_of_genes(own);
  Chromosome child = own;
  for (std::size_t i = begin; i < end; ++i) {
    const Index leaving = child.genes[to[i]];
    const Index coming = other.genes[from[i]];
    std::swap(child.genes[place[leaving]], child.genes[place[coming]]);
    std::swap(place[leaving], place[coming]);
  }
  return child;
}

void mutate(Chromosome& chromosome, std::size_t success, std::size_t failure) {
  if (success < chromosome.successes && chromosome.successes + failure < chromosome.genes.size())
    std::swap(chromosome.genes[success], chromosome.genes[chromosome.successes + failure]);
}

}  // namespace seamline
