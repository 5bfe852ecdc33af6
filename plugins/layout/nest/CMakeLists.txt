built_in_plugin(layout-nest TYPES layout.atlas layout.nest
  SOURCES boxes.cpp directions.cpp nest.cpp one_sheet.cpp outline.cpp rows.cpp squeeze.cpp strip.cpp texels.cpp
  LIBRARIES seamline_sheets)
target_sources(layout-nest PRIVATE atlas_node.cpp)
