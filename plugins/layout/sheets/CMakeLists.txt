add_library(seamline_sheets STATIC drawing.cpp lines.cpp meetings.cpp page.cpp room.cpp)
target_link_libraries(seamline_sheets PUBLIC seamline_plugin_common)
