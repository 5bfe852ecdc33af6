add_library(seamline_cut_repair STATIC chains.cpp check.cpp cut.cpp divide.cpp editor.cpp images.cpp level_split.cpp loop.cpp
  piece_graph.cpp pieces.cpp refine.cpp rejoin.cpp relieve.cpp self_overlap.cpp settings.cpp slice.cpp small_pieces.cpp
  straighten.cpp strip.cpp vertices.cpp)
target_link_libraries(seamline_cut_repair PUBLIC seamline_plugin_common)
