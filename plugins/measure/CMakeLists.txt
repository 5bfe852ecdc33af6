built_in_plugin(measure TYPES check.layout check.size check.surface measure.layout measure.mesh
  SOURCES clashes.cpp losses.cpp survey.cpp LIBRARIES seamline_sheets)
target_sources(measure PRIVATE check_surface.cpp inspect.cpp)
