built_in_plugin(measure TYPES check.layout measure.layout measure.mesh SOURCES survey.cpp LIBRARIES seamline_sheets)
