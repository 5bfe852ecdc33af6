cmake_minimum_required(VERSION 3.25)
project(Project LANGUAGES CXX)

find_package(Seamline REQUIRED)
seamline_add_plugin(project SOURCES project.cpp TYPES flatten.example.project)

seamline_add_plugin(smooth SOURCES smooth.cpp TYPES prepare.example.smooth)
target_link_libraries(smooth PRIVATE Seamline::eigen)
