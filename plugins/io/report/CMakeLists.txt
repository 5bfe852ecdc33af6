find_file(THREE_SCRIPT three.min.js PATH_SUFFIXES share/javascript/three PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)

# Each after those that it imports.
set(scripts text.js columns.js shape.js paint.js shaders.js camera.js controls.js geometry.js renderer.js
            overlay.js view.js readout.js viewer.js verdict.js lists.js layers.js graph.js main.js)
list(TRANSFORM scripts PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/page/)
add_custom_command(OUTPUT page.inc
  COMMAND ${CMAKE_COMMAND} "-DSCRIPTS=${scripts}" -DTHREE_SCRIPT=${THREE_SCRIPT}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake page/page.html page/page.css ${scripts} ${THREE_SCRIPT} three-licence.txt
  VERBATIM)

built_in_plugin(write-report TYPES write.report
  SOURCES columns.cpp page.cpp page.inc placement.cpp shape.cpp
  LIBRARIES seamline_sheets nlohmann_json::nlohmann_json)
target_include_directories(write-report_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
