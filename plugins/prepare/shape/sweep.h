#pragma once

#include "prepare/shape/cells.h"

namespace seamline::shape {

/// Rough regions of a shell that a short and cheap border cuts off. They are level sets of fields that change
/// fastest across valleys, as in Au, Zheng, Chen, Xu and Tai, "Mesh Segmentation with Concavity-Aware
/// Fields", 2012. Here each field has a single source, and drains over the whole shell.
class Sweeps {
 public:
  Sweeps(const Relief& relief, Index shell, double least_area);

  std::size_t size() const { return ends_.size(); }
  Region region(std::size_t i) const;

 private:
  const Relief& relief_;
  Cells cells_;
  std::vector<std::vector<Index>> orders_;           ///< Per sweep: the cells.
  std::vector<std::pair<std::size_t, Index>> ends_;  ///< Per region: its sweep, and its last place in that.
};

}  // namespace seamline::shape
