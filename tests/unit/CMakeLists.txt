# A program for each folder of the source.
link_libraries(seamline_runtime TBB::tbb)
test_program(cut_tests cut
  cut-darts_core cut-limit_core cut-topology_core cut-variational_core flatten-bff_core flatten-spring_core)
test_program(fit_tests fit fit-embed_core fit-wrap_core flatten-bff_core cut-topology_core)
test_program(flatten_tests flatten cut-topology_core flatten-bff_core flatten-isometric_core flatten-spring_core)
test_program(geometry_tests geometry
  cut-topology_core flatten-bff_core layout-pack_core read-mesh_core seamline_flatten_tools Seamline::eigen
  Seamline::openmesh)
test_program(io_tests io read-mesh_core seamline_finish write-cutter_core write-sheets_core)
test_program(layout_tests layout layout-nest_core prepare-paper_core seamline_finish unfold-search_core)
test_program(measure_tests measure measure_core)
test_program(prepare_tests prepare prepare-generate_core prepare-mend_core prepare-resample_core prepare-seams_core
  prepare-select_core prepare-union_core
  prepare-shape_core)
test_program(runtime_tests runtime seamline_sheets)
test_program(unfold_tests unfold unfold-search_core unfold-surgery_core)
