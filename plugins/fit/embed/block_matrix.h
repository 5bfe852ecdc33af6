// A sparse symmetric matrix with three unknowns to a vertex.
#pragma once

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/solve/sparse.hpp>

namespace seamline {

/// All zeros, with a 3 by 3 block for each vertex and for each of `pairs`, which may repeat.
SymmetricMatrix block_pattern(std::size_t vertex_count, std::vector<std::array<Index, 2>> pairs);

/// Adds `block` in the rows of vertex i and the columns of vertex j, and so its transpose opposite.
void add_block(SymmetricMatrix& matrix, Index i, Index j, const Matrix3& block);

}  // namespace seamline
