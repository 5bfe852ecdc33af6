built_in_plugin(prepare-paper TYPES prepare.paper SOURCES size.cpp LIBRARIES seamline_sheets)
