built_in_plugin(prepare-seams TYPES prepare.seams SOURCES request.cpp seams.cpp)
