built_in_plugin(measure TYPES check.layout check.size check.surface measure.layout measure.mesh
  SOURCES bores.cpp clashes.cpp losses.cpp part_list.cpp survey.cpp LIBRARIES nlohmann_json::nlohmann_json seamline_sheets)
target_sources(measure PRIVATE check_surface.cpp inspect.cpp)
