built_in_plugin(prepare-mend TYPES prepare.mend
  SOURCES connect.cpp doubles.cpp joints.cpp mend.cpp orient.cpp slivers.cpp soup.cpp stitch.cpp weld.cpp)
