built_in_plugin(layout-tabs TYPES layout.tabs)
target_link_libraries(layout-tabs PRIVATE seamline_finish)
