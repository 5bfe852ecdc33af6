built_in_plugin(cut-topology TYPES cut.cones cut.topology
  SOURCES cone_angles.cpp cone_placement.cpp cut_graph.cpp cutter.cpp open_holes.cpp
  LIBRARIES seamline_cut_repair)
