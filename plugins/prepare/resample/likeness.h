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
  /// The mean of `point` and of what wish(a, b) gives for the mirror image of the two vertices, mirrored
  /// back. Halves that only nearly match meet there. It is `point` itself for those that came as images.
  template <class Wish>
  Vec3 compromise(Index from, Index to, const Vec3& point, const Wish& wish) const {
    if (empty() || !(adopted_[from] || adopted_[to])) return point;
    const Index a = image(from, 0);
    const Index b = image(to, 0);
    const std::optional<Vec3> other = a != none && b != none ? wish(a, b) : std::nullopt;
    return other ? 0.5 * (point + motions_[0](*other)) : point;
  }
  /// A half of the edge and of each of its images, this one first.
  std::vector<Index> twins(Index h) const;
  /// Whether the edge should take the other diagonal, since an image of its two faces has that.
  bool is_out_of_step(Index h) const;
  /// Whether its two faces have images of all their vertices, but the edge has none and may part.
  bool is_astray(Index h) const;

  bool has_image(Index v) const;
  /// Whether it has no image, although half of its neighbours have, some of them by adopt().
  bool is_stray(Index v) const;
  /// Whether the edge has no image, and an end that got its own by adopt().
  bool may_part(Index h) const;
  /// Two vertices that were moved onto each other's mirror images are such from now on.
  void adopt(Index a, Index b);
  /// To be told of each collapse that is kept.
  void merge(Index gone, Index stays);

 private:
  struct Link {
    Index motion;
    Index vertex;

    bool operator==(const Link&) const = default;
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
  std::vector<bool> adopted_;
  mutable std::vector<Index> heirs_;  ///< Per vertex: itself, or one that it was merged into.
};

}  // namespace seamline
