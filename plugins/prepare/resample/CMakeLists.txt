built_in_plugin(prepare-resample TYPES prepare.remesh prepare.simplify prepare.subdivide
  SOURCES anchored_mesh.cpp bands.cpp carry.cpp clearance.cpp collapser.cpp editor.cpp errors.cpp fit.cpp halves.cpp
    isotropic.cpp leash.cpp likeness.cpp lines.cpp matching.cpp original.cpp pairing.cpp simplify.cpp sizing.cpp subdivide.cpp
    texture.cpp walls.cpp
  LIBRARIES seamline_edit seamline_paint)
