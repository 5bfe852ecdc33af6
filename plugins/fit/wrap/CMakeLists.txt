find_package(Boost REQUIRED CONFIG)
built_in_plugin(fit-wrap TYPES fit.wrap
  SOURCES wrap.cpp
    exact/as_given.cpp exact/faithful.cpp exact/holes.cpp exact/mitres.cpp
    nets/cover.cpp nets/geodesic.cpp nets/labelling.cpp nets/net.cpp nets/net_fit.cpp nets/project.cpp nets/ruled.cpp
    refine/candidate.cpp refine/level.cpp refine/proposals.cpp refine/search.cpp refine/settle.cpp
    shell/caps.cpp shell/crossings.cpp shell/curvature.cpp shell/defect.cpp shell/edits.cpp shell/fairing.cpp
    shell/features.cpp shell/moves.cpp shell/polish.cpp shell/remesh.cpp shell/rows.cpp shell/shell.cpp
    shell/target.cpp shell/unroll.cpp shell/waists.cpp
  LIBRARIES seamline_cut_repair seamline_edit Boost::headers)
target_sources(fit-wrap PRIVATE exact/facets.cpp findings.cpp fitting.cpp parts.cpp)
target_link_libraries(fit-wrap PRIVATE write-obj_core)
