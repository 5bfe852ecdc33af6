built_in_plugin(prepare-size TYPES prepare.size SOURCES size.cpp LIBRARIES seamline_sheets)
