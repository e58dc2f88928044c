cmake_minimum_required(VERSION 3.22)
project(infimum VERSION 0.1.0 LANGUAGES CXX)

option(INFIMUM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(INFIMUM_MPI "Run under mpirun, if MPI is found" ON)
option(INFIMUM_UNITY "Compile each folder as one unit" ON)
option(INFIMUM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(INFIMUM_FUZZ "Build only the fuzz targets, with clang" OFF)

include(cmake/compiler.cmake)
include(cmake/unity.cmake)
if(INFIMUM_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()
include(cmake/dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     src/base/*.cpp src/linalg/*.cpp src/cluster/*.cpp src/lp/*.cpp src/l1/*.cpp
     src/formats/*.cpp src/report/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/cluster/mpi/")
add_library(infimum ${library_sources})
add_library(infimum::infimum ALIAS infimum)
target_compile_features(infimum PUBLIC cxx_std_20)
target_include_directories(infimum PUBLIC include PRIVATE src)
target_link_libraries(infimum PRIVATE infimum_dependencies)
compile_by_folder(infimum)
include(cmake/mpi.cmake)

add_subdirectory(src/cli)
add_subdirectory(examples)
add_executable(read_bandwidth EXCLUDE_FROM_ALL bench/read_bandwidth.cpp)
target_include_directories(read_bandwidth PRIVATE src)
target_link_libraries(read_bandwidth PRIVATE infimum infimum_dependencies)

if(INFIMUM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
