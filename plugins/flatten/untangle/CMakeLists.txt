built_in_plugin(flatten-untangle TYPES flatten.untangle SOURCES patch.cpp untangle.cpp)
