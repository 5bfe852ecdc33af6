built_in_plugin(flatten-isometric TYPES flatten.isometric
  SOURCES conformal.cpp contacts.cpp descent.cpp energy.cpp flatten.cpp membrane.cpp piece.cpp relax.cpp ties.cpp
  LIBRARIES seamline_flatten_tools)
