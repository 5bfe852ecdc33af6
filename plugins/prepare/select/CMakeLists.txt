built_in_plugin(prepare-select TYPES prepare.fill prepare.select prepare.trim
  SOURCES caps.cpp conditions.cpp fill.cpp names.cpp trim.cpp)
target_sources(prepare-select PRIVATE fill_node.cpp trim_node.cpp)
