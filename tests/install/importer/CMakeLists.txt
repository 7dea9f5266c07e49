# A program that reaches spherewarp only through the library that ../exporter installs.
cmake_minimum_required(VERSION 3.16)
project(importer Fortran)
find_package(spherewarp REQUIRED)
find_package(turning REQUIRED)

add_executable(importer importer.f90)
target_link_libraries(importer turning)
