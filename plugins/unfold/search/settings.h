// All that steers the search for a net. Costs are in tabs that lack room, and work is that of Forest::work(),
// of which a core does 50 to 100 million a second.
#pragma once

#include <array>
#include <cstdint>

namespace seamline {

/// The prices and the cooling that differ between a bare net and one on paper.
struct Annealing {
  double first_temperature;
  double last_temperature;
  double piece;
  /// Times the number of flat regions and the root of a piece's share of the area: large pieces drain small
  /// ones.
  double gathering;
  double squeeze;  ///< For each face and each mean edge by which it sticks out of its piece's box.
};

/// Work per chain.
struct EffortBudget {
  double untangling;  ///< At most.
  double patience;    ///< Per face: untangling gives up after this much without gain.
  double pressing;    ///< Per face, for up to `usual_faces`. Beyond that it grows with their root.
  double paging;      ///< Likewise, on paper.
};

struct NetSearchSettings {
  struct {
    double clearance = 0.05;  ///< A face within this many millimetres of a cut would be cut along with it.
    double flat_vertex =
        1e-4;  ///< Angle defect, in radians, up to which further edges may close with a hinge.
  } tolerance;

  struct {
    Annealing paper{0.5, 0.06, 3, 0.3, 0};
    /// A piece less outweighs any cuts through flat regions, and such a cut all the rest.
    Annealing bare{0.8, 0.08, 1e8, 1, 0.25};
    double bare_flat_cut = 1e5;
    /// A preference, and no limit: pieces below both these shares, of the model and of a page, cost more.
    double preferred_share = 0.03;
    double preferred_page_share = 0.08;
    /// Each round presses a piece into this share of its box's sides, or further if it covers too little of
    /// it.
    double shrinking = 0.93;
    double wanted_coverage = 0.5;
  } price;

  /// Moves that remove overlaps.
  struct {
    double temperature = 0.7;  ///< Counted in overlaps between faces of weight 1.
    double weight_step = 1.5;  ///< What a face's weight gains each time that it is found overlapping.
    /// Some moves start up to four faces from an overlap, since its neighbours may have to make way first.
    /// Only meshes of over 30,000 faces gain by it.
    double aside_share = 0.15;
    double usual_branch = 25;  ///< A branch of n faces is tried with the chance of this over n.
    /// A branch that overlaps nothing is moved only if it is this small, and another the less often the less
    /// it overlaps per face.
    std::size_t idle_branch = 10;
    double usual_tangle = 0.1;
    double longest_climb = 2;  ///< Times the root of the number of faces.
    std::size_t most_tries = 16;
    std::size_t largest_split =
        500;  ///< Splitting looks for a better cut only among branches up to this size.
  } untangling;

  /// Moves between nets without overlaps.
  struct {
    double usual_branch = 10;
    double longest_climb = 40;
    std::size_t most_tries = 12;
    double hope_elsewhere = 1;  ///< What a move may gain by making room for the tabs of other edges.
    /// Shares of the steps: those that start within a stroll of trouble, and those that try a new piece.
    double focus_share = 0.5;
    double detach_share = 0.01;
    unsigned longest_stroll = 5;
    /// Per face of the branch. Looking for another place of the page costs as much as the whole piece.
    double refit_share = 0.005;
    /// Small pieces are left to vanish for this share of the work. After it they are made to grow.
    double vanishing_share = 0.7;
  } improving;

  struct {
    std::array<EffortBudget, 3> by_effort{
        {{2.8e9, 3e4, 2e4, 4e4}, {2.8e9, 6e4, 1.5e5, 2.2e5}, {3e10, 3e5, 2e6, 3e6}}};
    double usual_faces = 1000;
    /// A few faces get the time of this many, and very many that of no more.
    double fewest_faces = 25;
    double most_faces = 20000;
    std::uint64_t round = 300;  ///< Work per face between two changes of temperature.
    /// How well a net can be pressed depends on its trunk, which pressing hardly changes. So several are
    /// tried, each for this share of the work.
    std::size_t trunks = 6;
    double trial_share = 0.125;
  } budget;
};

inline constexpr NetSearchSettings net_search;

}  // namespace seamline
