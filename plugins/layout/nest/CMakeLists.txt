built_in_plugin(layout-nest TYPES layout.nest SOURCES directions.cpp nest.cpp rows.cpp LIBRARIES seamline_sheets)
