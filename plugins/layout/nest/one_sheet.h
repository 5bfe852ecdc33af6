// Nests shapes by their true outlines on one sheet that is as small as can be found: a roll, or a square.
#pragma once

#include "layout/nest/nest.h"

namespace seamline {

struct SheetSearch {
  Turns turns = Turns::any;
  double effort = 1;  ///< 1 is about 50 ms of one core. Thousands of shapes take longer.
  std::uint64_t seed = 0;
  std::function<bool(double)> proceed = [](double) { return true; };  ///< As in NestOptions.
};

/// One room that is `width` along x, or as much as the widest shape needs, and short along y.
Nesting nest_on_roll(std::span<const NestShape> shapes, double width, double gap, const SheetSearch& search);

/// The largest padding that leaves so many shapes any room, as a share of the square's side.
double most_padding(std::size_t shapes);

/// One square room. Shapes stay `padding` times its side apart, and half as far from its border. `padding` is
/// at most most_padding().
Nesting nest_in_square(std::span<const NestShape> shapes, double padding, const SheetSearch& search);

}  // namespace seamline
