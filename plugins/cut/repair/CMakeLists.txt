add_library(seamline_cut_repair STATIC chains.cpp crumbs.cpp images.cpp refine.cpp self_overlap.cpp straighten.cpp
  strip.cpp vertices.cpp)
target_link_libraries(seamline_cut_repair PUBLIC seamline_plugin_common)
