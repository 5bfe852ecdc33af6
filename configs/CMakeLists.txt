set(data ${PROJECT_BINARY_DIR}/${SEAMLINE_DATA_DIR})
file(GLOB_RECURSE graphs RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.xml)
foreach(graph IN LISTS graphs)
  configure_file(${graph} ${data}/graphs/${graph} COPYONLY)
endforeach()

add_executable(make-bear models/bear.cpp)
target_link_libraries(make-bear PRIVATE write-obj_core)
add_executable(make-examples models/examples.cpp)
target_link_libraries(make-examples PRIVATE seamline_geometry)
set(examples ${data}/models/volleyball.obj ${data}/models/hood.obj)
add_custom_command(OUTPUT ${data}/models/bear.obj ${examples}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${data}/models
  COMMAND make-bear ${data}/models/bear.obj
  COMMAND make-examples ${examples}
  DEPENDS make-bear make-examples)
add_custom_target(models ALL DEPENDS ${data}/models/bear.obj)

install(DIRECTORY ${data}/ DESTINATION ${SEAMLINE_DATA_DIR})
