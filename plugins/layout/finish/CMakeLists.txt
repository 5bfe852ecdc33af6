find_path(CLIPPER_INCLUDE_DIR polyclipping/clipper.hpp REQUIRED)
find_library(CLIPPER_LIBRARY polyclipping REQUIRED)

add_library(seamline_finish STATIC
  bends.cpp bent_piece.cpp facets.cpp finish.cpp fold_row.cpp glue.cpp gluing_order.cpp grain.cpp labels.cpp
  lost_holes.cpp marks.cpp material_folds.cpp node.cpp offset.cpp ruling_fit.cpp rulings.cpp seams.cpp segments.cpp
  stretches.cpp tabs.cpp teeth.cpp)
target_link_libraries(seamline_finish PUBLIC seamline_sheets PRIVATE ${CLIPPER_LIBRARY})
target_include_directories(seamline_finish SYSTEM PRIVATE ${CLIPPER_INCLUDE_DIR})
