built_in_plugin(prepare-generate
  TYPES generate.box generate.cap generate.cone generate.cylinder generate.sphere generate.torus SOURCES solids.cpp)
