built_in_plugin(prepare-resample TYPES prepare.remesh prepare.simplify prepare.subdivide
  SOURCES anchored_mesh.cpp carry.cpp clearance.cpp fit.cpp isotropic.cpp lines.cpp original.cpp planes.cpp simplify.cpp sizing.cpp
    subdivide.cpp texture.cpp
  LIBRARIES seamline_edit)
