// Vertices that are images of each other, in the model's mirror or on equal parts. What is done to one is
// done to all.
#pragma once

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/shape/symmetry.hpp>
#include "prepare/resample/editor.h"

namespace seamline {

/// An orthogonal map that takes one point to another.
struct Isometry {
  Matrix3 rows{};
  Vec3 from{};
  Vec3 to{};

  Vec3 operator()(const Vec3& point) const { return to + times(rows, point - from); }
};

/// A motion, and the vertices that it takes onto each other.
struct Match {
  Isometry motion;
  std::vector<std::array<Index, 2>> pairs;  ///< Ascending.
};

/// Vertices that are nearer than this share of the diagonal are in the same place.
inline constexpr double match_share = 2e-4;

/// Each vertex with the one at its image, where there is one.
Match match_mirror(const Mesh& mesh, const Motion& mirror);
/// A match from the first of each kind of part to each of the others that `mirrored` does not reach. Parts
/// end at hollow creases and where `group`, which may be empty, changes.
std::vector<Match> match_parts(const Mesh& mesh, std::span<const Index> group, const Match& mirrored);

/// Two vertices become one at `point`, or one moves there if they are the same.
struct Step {
  Index from = none;
  Index to = none;
  Vec3 point{};
  double share = 0;  ///< Of the way from the first to the second, where they are on a curve.
};

class Likenesses {
 public:
  Likenesses(const WorkMesh& work, const Mesh& mesh, const std::optional<Motion>& mirror,
             std::span<const Index> group);

  bool empty() const { return links_.empty(); }
  double tolerance() const { return tolerance_; }

  /// The step's point, but on the mirror if one of its vertices is, or they are each other's images.
  Vec3 centred(const Step& step) const;
  /// Adds the images of the steps. False if they would leave a vertex without an image that it has.
  bool complete(std::vector<Step>& steps) const;
  /// A half of the edge and of each of its images, this one first.
  std::vector<Index> twins(Index h) const;
  /// Whether the edge should take the other diagonal, since an image of its two faces has that.
  bool is_out_of_step(Index h) const;

  /// To be told of each collapse that is kept.
  void merge(Index gone, Index stays);

 private:
  struct Link {
    Index motion;
    Index vertex;

    auto operator<=>(const Link&) const = default;
  };

  void add(const Match& match, bool with_inverse);
  /// `none` if it has none, or one of the two has moved away.
  Index image(Index v, Index motion) const;
  bool is_near(const Vec3& a, const Vec3& b) const { return norm(a - b) <= tolerance_; }

  const WorkMesh& work_;
  double tolerance_;
  bool has_mirror_;  ///< Then it is the first motion.
  std::vector<Isometry> motions_;
  std::vector<std::vector<Link>> links_;  ///< Per vertex, sorted.
  mutable std::vector<Index> heirs_;      ///< Per vertex: itself, or one that it was merged into.
};

}  // namespace seamline
