# A library that is built on the Fortran module, and installs a package and a bundle of its own.
cmake_minimum_required(VERSION 3.21)
project(exporter Fortran)
find_package(spherewarp REQUIRED COMPONENTS Fortran)

add_library(turning STATIC turning.f90)
target_link_libraries(turning PUBLIC spherewarp::fortran)
target_include_directories(turning INTERFACE $<INSTALL_INTERFACE:include>)

install(TARGETS turning EXPORT turning)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/turning.mod" TYPE INCLUDE)
install(EXPORT turning DESTINATION lib/cmake/turning FILE turning-config.cmake)
install(IMPORTED_RUNTIME_ARTIFACTS spherewarp::spherewarp DESTINATION bundle)
