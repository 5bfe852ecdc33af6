// Orders of stitchable edges, and the operations on them in Fig. 8 of the paper that surgery.h cites.
#pragma once

#include <array>
#include <functional>
#include <seamline/types.hpp>
#include <vector>

namespace seamline {

struct Chromosome {
  std::vector<Index> genes;   ///< The numbers from 0, each once.
  std::size_t successes = 0;  ///< After reorder(), this many at the head were stitched.
};

/// Fig. 8a: tries each gene in turn, and moves those that succeed to the head. Both groups keep their order.
void reorder(Chromosome& chromosome, const std::function<bool(Index)>& stitch);

/// The places in `own` of the genes that succeed in just one of the two.
std::vector<std::size_t> disputed_places(const Chromosome& own, const Chromosome& other);

/// Fig. 8b: `own`, with its disputed genes from `begin` to before `end` replaced by those of `other`. A gene
/// that is pushed out goes where its replacement was.
Chromosome crossed(const Chromosome& own, const Chromosome& other, std::size_t begin, std::size_t end);

/// Fig. 8c: swaps a gene that succeeded with one that failed, each counted within its group. Does nothing if
/// there is no such gene.
void mutate(Chromosome& chromosome, std::size_t success, std::size_t failure);

}  // namespace seamline
