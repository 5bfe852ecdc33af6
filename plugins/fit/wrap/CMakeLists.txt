find_package(Boost REQUIRED)
built_in_plugin(fit-wrap TYPES fit.wrap
  SOURCES as_given.cpp caps.cpp cover.cpp crossings.cpp curvature.cpp defect.cpp edits.cpp fairing.cpp features.cpp
    geodesic.cpp labelling.cpp level.cpp min_cut.cpp mitres.cpp moves.cpp net.cpp net_fit.cpp polish.cpp project.cpp
    proposals.cpp rows.cpp ruled.cpp search.cpp settle.cpp shell.cpp target.cpp trial.cpp unroll.cpp
    upkeep.cpp waists.cpp wrap.cpp
  LIBRARIES seamline_cut_repair Boost::headers)
target_sources(fit-wrap PRIVATE findings.cpp fitting.cpp parts.cpp)
target_link_libraries(fit-wrap PRIVATE write-obj_core)
