// What the nodes that nest share.
#pragma once

#include "common/adapter.h"
#include "layout/nest/one_sheet.h"
#include "layout/sheets/drawing.h"

namespace seamline {

inline constexpr const char* turn_words = "any quarter half none";

inline void declare_turns(Declaration& d) {
  d.choice("turns", turn_words, "any", "How pieces may be turned, unless they are marked as upright.");
}

inline SheetSearch search_of(const Context& context, double effort) {
  return {chosen<Turns>(context, "turns", turn_words), effort, context.seed(), [&context](double share) {
            context.progress(share);
            return !context.out_of_time();
          }};
}

inline std::vector<NestShape> shapes_of(const Surface& in) {
  const auto piece = in.get(arrays::piece);
  const auto upright = in.get(arrays::upright);
  std::vector<NestShape> shapes(1 + *std::max_element(piece.begin(), piece.end()));
  for (Path& path : drawing_of(in).paths) {
    if (is_border(path.role)) shapes[path.piece].loops.push_back(std::move(path.points));
  }
  for (Index p = 0; p < shapes.size(); ++p) {
    if (shapes[p].loops.empty())
      throw Refused(fmt::format("piece {} has no outline: a closed surface needs a seam", piece_name(p)));
    shapes[p].upright = !upright.empty() && upright[p] != 0;
  }
  return shapes;
}

/// Each room starts at `margin` within its sheet's box, and all is then multiplied by `scale`.
inline Surface laid_out(const Surface& in, const Nesting& nesting, std::vector<Vec<4>> boxes,
                        const Vec2& margin = {}, double scale = 1) {
  std::vector<Index> sheet;
  for (const NestPlacement& placement : nesting.placements) sheet.push_back(placement.sheet);
  const auto piece = in.get(arrays::piece);
  const auto old_uv = in.get(arrays::uv);
  std::vector<Vec2> uv(old_uv.size());
  for (std::size_t corner = 0; corner < uv.size(); ++corner) {
    const NestPlacement& placement = nesting.placements[piece[corner / 3]];
    uv[corner] = scale * (placement(old_uv[corner]) + margin + Vec2{boxes[placement.sheet][0], 0});
  }
  return in.with(arrays::uv, std::move(uv))
      .with(arrays::sheet, std::move(sheet))
      .with(arrays::sheet_box, std::move(boxes));
}

}  // namespace seamline
