built_in_plugin(unfold-surgery TYPES unfold.surgery unfold.mst
  SOURCES chromosome.cpp evolve.cpp fitness.cpp quilt.cpp rearrange.cpp subtrees.cpp surgery.cpp
  LIBRARIES seamline_nets seamline_sheets)
