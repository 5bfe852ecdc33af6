// The flattener by which a cutter judges its cuts.
#pragma once

#include "common/adapter.h"

namespace seamline {

/// Calls the node that the parameter `flattener` names, and then the `mender`, unless that is blank. The
/// result has the faces of `seamed`.
inline CallResult guiding_layout(const Surface& seamed, const Context& context,
                                 const std::string& mender = "") {
  CallResult flat = context.call(context.text("flattener"), {{"in", seamed}});
  if (!mender.empty()) flat.surface = context.call(mender, {{"in", flat.surface}}).surface;
  if (!std::ranges::equal(flat.surface.triangles(), seamed.triangles()))
    throw std::runtime_error(context.text("flattener") +
                             " returns other faces than it gets, so it cannot guide the cuts");
  return flat;
}

}  // namespace seamline
