find_path(CLIPPER_INCLUDE_DIR polyclipping/clipper.hpp REQUIRED)
find_library(CLIPPER_LIBRARY polyclipping REQUIRED)

built_in_plugin(layout-allowance TYPES layout.allowance
  SOURCES bends.cpp bent_piece.cpp facets.cpp fold_row.cpp grain.cpp labels.cpp marks.cpp offset.cpp pattern.cpp
    ruling_fit.cpp rulings.cpp seams.cpp stretches.cpp teeth.cpp walls.cpp
  LIBRARIES seamline_sheets ${CLIPPER_LIBRARY})
target_include_directories(layout-allowance_core SYSTEM PRIVATE ${CLIPPER_INCLUDE_DIR})
# Compiled apart, these files spend most of their time on the same headers.
set_target_properties(layout-allowance_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
  UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
