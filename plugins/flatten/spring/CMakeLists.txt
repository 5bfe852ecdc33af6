built_in_plugin(flatten-spring TYPES flatten.spring
  SOURCES flatten.cpp relax.cpp springs.cpp
  LIBRARIES seamline_flatten_tools)
