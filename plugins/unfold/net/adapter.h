// What the unfolders' adapters share.
#pragma once

#include "common/adapter.h"
#include "unfold/net/hinges.h"

namespace seamline {

inline constexpr const char* efforts = "low normal high";

/// Valid while `surface` lives.
inline Hinges hinges_of(const Surface& surface) {
  return Hinges(mesh_of(surface), surface.get(arrays::seam), surface.get(arrays::source_face));
}

inline Watch watch_of(const Context& context) {
  return [&context](double share) {
    if (share >= 0) context.progress(share);
    return context.out_of_time();
  };
}

/// The host finds the cuts within a piece, and takes a slit without width for none.
inline Surface with_net(const Surface& surface, Unfolding net) {
  const auto twin = surface.get(arrays::twin);
  std::vector<std::uint8_t> seam = surface.seams();
  for (Index side = 0; side < seam.size(); ++side) {
    if (twin[side] != none && net.piece[side / 3] != net.piece[twin[side] / 3]) seam[side] = 1;
  }
  return surface.with(arrays::seam, std::move(seam)).with(arrays::uv, std::move(net.uv));
}

}  // namespace seamline
