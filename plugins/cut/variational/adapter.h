// What the nodes of this plugin share.
#pragma once

#include "cut/repair/chains.h"
#include "cut/repair/vertices.h"
#include "cut/variational/flow.h"

namespace seamline::variational {

inline constexpr const char* energies = "hencky dirichlet rescaled";
/// A size that is off by more than this share is not what was asked for.
inline constexpr double size_limit = 0.05;

/// A parameter of three numbers. Throws if it has another count, or if it is a `direction` without length.
Vec3 vector_of(const Context& context, const char* name, bool direction = false);

/// Per vertex: how dark its colour is, from 0 to 1. Refuses a mesh without colours, naming the parameter.
std::vector<double> darkness_of(const Surface& surface, const char* parameter);

/// With its faces split along the cut, and the cut among its seams.
Surface with_cut(const Surface& surface, const Domain& domain, const Levels& levels);

Watch watch_of(const Context& context, double from = 0, double to = 1);

void declare_descent(Declaration& d);
/// Without its length weight.
Descent descent_of(const Context& context);
void report_outcome(const Context& context, const Outcome& outcome, double unit);

}  // namespace seamline::variational
