built_in_plugin(unfold-search TYPES unfold.search unfold.method
  SOURCES cuts.cpp first_tree.cpp forest.cpp improve.cpp oversize.cpp prices.cpp search.cpp uncut.cpp untangle.cpp
  LIBRARIES seamline_nets seamline_sheets)
