add_library(seamline_cut_repair STATIC chains.cpp check.cpp closings.cpp cut.cpp divide.cpp images.cpp piece_graph.cpp
  refine.cpp relieve.cpp self_overlap.cpp settings.cpp small_pieces.cpp straighten.cpp strip.cpp vertices.cpp)
target_link_libraries(seamline_cut_repair PUBLIC seamline_plugin_common)
