subject_tests(atlas_tests
  SOURCES host/atlas_files_test.cpp host/scene_files.cpp host/one_sheet_test.cpp unit/connect_test.cpp
    unit/one_sheet_test.cpp
  LIBRARIES layout-nest_core prepare-mend_core read-scene_core seamline_scene_formats TBB::tbb)
target_include_directories(atlas_tests PRIVATE .)
