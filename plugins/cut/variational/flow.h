// The flow that moves a cut towards less distortion and less length (Fig. 9).
#pragma once

#include <functional>
#include <map>

#include "cut/variational/distortion.h"
#include "cut/variational/symmetric.h"

namespace seamline::variational {

/// Is told the share that is done, and returns true when the work should end.
using Watch = std::function<bool(double)>;

struct FlowOptions {
  Energy energy = Energy::hencky;
  std::vector<double> prices;    ///< Per vertex: what a length of cut counts as there. Empty for 1.
  std::vector<Motion> symmetry;  ///< A group, or empty.
  Index only = none;             ///< The one region whose distortion counts, if not all do.
  double tolerated = infinity;   ///< See Distortion.
};

/// Always holds a cut together with its distortion.
class Flow {
 public:
  Flow(const Domain& domain, Levels start, FlowOptions options);

  const Domain& domain() const { return domain_; }
  const Levels& levels() const { return levels_; }
  const Partition& cut() const { return cut_; }
  const Response& response() const { return response_; }
  double priced_length() const { return cut_.length(domain_, options_.prices); }

  /// One step down the distortion plus `length_weight` times the priced length. `constrain` may change the
  /// new levels before they count; cut() is then still the old one. Returns the time that has passed.
  double step(double length_weight, const std::function<void(Levels&)>& constrain = {});

 private:
  std::vector<double> speeds() const;
  double choose_time(const std::vector<double>& speeds, double length_weight);
  void survey();

  const Domain& domain_;
  FlowOptions options_;
  Levels levels_;
  Partition cut_;
  Distortion distortion_;
  Symmetrizer symmetrizer_;
  std::vector<double> pace_;  ///< Per vertex: how fast time runs there.
  Response response_;
  int halvings_ = 0;  ///< How often the longest time step has been halved.
  std::map<int, Diffusion> diffusions_;
};

struct Descent {
  double length_weight = 0.01;
  std::size_t steps = 0;  ///< At most.
  double tolerance = 0;   ///< It ends once a stretch of steps gains less than this share. 0: never.
  Watch watch = [](double) { return false; };
};

struct Outcome {
  Levels levels;
  double distortion = 0;
  double length = 0;
  double first_distortion = 0;
  double first_length = 0;
  std::size_t steps = 0;
  bool converged = false;
};

/// The best cut on the way: a step that changes the topology can raise the energy.
Outcome descend(Flow& flow, const Descent& descent, const std::function<void(Levels&)>& constrain = {});

}  // namespace seamline::variational
