built_in_plugin(layout-allowance TYPES layout.allowance)
target_link_libraries(layout-allowance PRIVATE seamline_finish)
