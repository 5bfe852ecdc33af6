find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
add_compile_options(-O1)
set(test_seconds 300)
if(SEAMLINE_SANITIZE)
  set(test_seconds 3000)
endif()
add_subdirectory(bench)
add_subdirectory(fuzz)
add_subdirectory(plugins)
add_subdirectory(platform)
seamline_add_plugin(example SOURCES ${PROJECT_SOURCE_DIR}/docs/examples/plugin/project.cpp)  # For the linters.

add_executable(unit_tests
  unit/bff_test.cpp unit/bff_shapes_test.cpp unit/cones_test.cpp unit/cut_test.cpp unit/geometry_test.cpp
  unit/measures_test.cpp unit/obj_test.cpp unit/properties_test.cpp unit/surface_test.cpp unit/untangle_test.cpp
  unit/formats_test.cpp unit/generate_test.cpp unit/mend_test.cpp unit/resample_test.cpp unit/seams_test.cpp
  unit/embed_test.cpp unit/subdivide_test.cpp unit/symmetry_test.cpp unit/value_test.cpp)
target_link_libraries(unit_tests PRIVATE
  cut-topology_core flatten-bff_core seamline_flatten_tools layout-pack_core read-mesh_core seamline_runtime
  fit-embed_core prepare-generate_core prepare-mend_core prepare-resample_core prepare-seams_core
  seamline_shapes rapidcheck TBB::tbb GTest::gmock_main)

add_executable(paper_tests
  unit/cutter_test.cpp unit/nest_test.cpp unit/print_test.cpp unit/search_test.cpp unit/surgery_test.cpp
  unit/tabs_test.cpp)
target_link_libraries(paper_tests PRIVATE
  layout-nest_core layout-tabs_core prepare-paper_core unfold-search_core unfold-surgery_core write-cutter_core
  write-sheets_core seamline_runtime seamline_shapes rapidcheck TBB::tbb GTest::gmock_main)

add_executable(darts_tests unit/darts_test.cpp unit/spring_test.cpp)
target_link_libraries(darts_tests PRIVATE
  cut-darts_core cut-topology_core flatten-bff_core flatten-spring_core seamline_runtime seamline_shapes rapidcheck
  TBB::tbb GTest::gmock_main)

add_executable(variational_tests unit/distortion_test.cpp unit/flow_test.cpp unit/splitting_test.cpp)
target_link_libraries(variational_tests PRIVATE
  cut-topology_core cut-variational_core seamline_shapes rapidcheck GTest::gmock_main)

add_executable(host_tests
  host/commands_test.cpp host/flatten_test.cpp host/graph_test.cpp host/loader_test.cpp host/runtime_test.cpp
  host/meshes_test.cpp host/paper_test.cpp host/prepare_test.cpp host/sdk_test.cpp host/sheets_test.cpp
  host/darts_test.cpp host/embed_test.cpp host/variational_test.cpp support/sandbox.cpp)
target_compile_options(host_tests PRIVATE -O0)
target_compile_definitions(host_tests PRIVATE
  SEAMLINE_BUILD="${PROJECT_BINARY_DIR}" SEAMLINE_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(host_tests PRIVATE seamline_shapes nlohmann_json::nlohmann_json PNG::PNG GTest::gmock_main)

# Apart, so that the other tests do not load Assimp.
add_executable(scene_tests host/scene_files.cpp host/scene_formats_test.cpp host/scene_test.cpp support/sandbox.cpp)
target_include_directories(scene_tests PRIVATE .)
target_compile_options(scene_tests PRIVATE -O0)
target_compile_definitions(scene_tests PRIVATE
  SEAMLINE_BUILD="${PROJECT_BINARY_DIR}" SEAMLINE_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(scene_tests PRIVATE
  read-scene_core seamline_scene_formats nlohmann_json::nlohmann_json GTest::gmock_main)

foreach(tests IN ITEMS unit_tests paper_tests darts_tests variational_tests host_tests scene_tests)
  gtest_discover_tests(${tests} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${test_seconds})
endforeach()

# Tests of one subject: its functions, and its nodes as a user runs them.
function(subject_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES} support/sandbox.cpp)
  target_compile_definitions(${name} PRIVATE
    SEAMLINE_BUILD="${PROJECT_BINARY_DIR}" SEAMLINE_SOURCE="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE
    ${arg_LIBRARIES} seamline_shapes nlohmann_json::nlohmann_json rapidcheck GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${test_seconds})
endfunction()

subject_tests(atlas_tests
  SOURCES host/atlas_files_test.cpp host/scene_files.cpp host/one_sheet_test.cpp unit/connect_test.cpp
    unit/one_sheet_test.cpp
  LIBRARIES layout-nest_core prepare-mend_core read-scene_core seamline_scene_formats TBB::tbb)
target_include_directories(atlas_tests PRIVATE .)
subject_tests(isometric_tests
  SOURCES unit/isometric_energy_test.cpp unit/isometric_test.cpp host/isometric_test.cpp
  LIBRARIES flatten-isometric_core)
subject_tests(limit_tests SOURCES host/limit_test.cpp unit/limit_test.cpp LIBRARIES cut-limit_core)
subject_tests(pattern_tests
  SOURCES host/choose_test.cpp host/joints_test.cpp host/sewing_test.cpp unit/allowance_test.cpp
    unit/rulings_test.cpp unit/teeth_test.cpp unit/tiles_test.cpp
  LIBRARIES choose_core layout-allowance_core write-sheets_core)
set_source_files_properties(host/choose_test.cpp host/joints_test.cpp host/sewing_test.cpp
  PROPERTIES COMPILE_OPTIONS -O0)
subject_tests(developable_tests
  SOURCES host/developable_test.cpp unit/net_test.cpp unit/shell_test.cpp
  LIBRARIES fit-wrap_core)
set_source_files_properties(host/developable_test.cpp PROPERTIES COMPILE_OPTIONS -O0)
add_subdirectory(page)
add_subdirectory(docs)
