cmake_minimum_required(VERSION 3.22)
project(infimum VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A solver for linear programs, sparse recovery and semidefinite programs")

option(INFIMUM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(INFIMUM_MPI "Run under mpirun, if MPI is found" ON)
option(INFIMUM_OPENCL "Run on OpenCL devices, if OpenCL and CLBlast are found" ON)
option(INFIMUM_ONNX "Read and write networks, if ONNX and protobuf are found" ON)
option(INFIMUM_MATIO "Read MATLAB files, if matio is found" ON)
option(INFIMUM_HTTP "Serve the live page, if cpp-httplib is found" ON)
option(INFIMUM_PYTHON "Build the Python package, which needs nanobind" OFF)
option(INFIMUM_VERILATOR "Simulate the accelerator, if Verilator is found" ON)
option(INFIMUM_WIDE_CHIP "Also offer the chip with 32 x 32 lanes, which a benchmark uses" OFF)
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
     src/base/*.cpp src/parallel/*.cpp src/linalg/*.cpp src/bigfloat/*.cpp src/device/*.cpp
     src/lp/*.cpp src/mip/*.cpp src/diagnosis/*.cpp src/l1/*.cpp src/sim/*.cpp src/sdp/*.cpp src/formats/*.cpp src/run/*.cpp
     src/report/*.cpp)
# These folders become the modules that are loaded on demand.
list(FILTER library_sources EXCLUDE REGEX "/(module|verilated|protobuf|matio|http)/[^/]*$")
add_library(infimum ${library_sources})
add_library(infimum::infimum ALIAS infimum)
target_compile_features(infimum PUBLIC cxx_std_20)
target_include_directories(infimum PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(infimum PRIVATE $<BUILD_INTERFACE:infimum_dependencies> ${linked_libraries})
# The Python module holds the library too.
set_target_properties(infimum PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(infimum PRIVATE -fno-semantic-interposition)
compile_by_folder(infimum)
set_source_files_properties(src/base/version.cpp PROPERTIES
    COMPILE_DEFINITIONS INFIMUM_VERSION="${PROJECT_VERSION}")
include(cmake/modules.cmake)
include(cmake/chips.cmake)

add_subdirectory(src/cli)
if(INFIMUM_PYTHON)
  include(cmake/python.cmake)
endif()
if(SKBUILD)
  include(cmake/wheel.cmake)
  return()
endif()
add_subdirectory(src/c)
include(cmake/install.cmake)

add_subdirectory(examples)
foreach(source peers/read_bandwidth peers/gram_peers peers/blas_rate suites/reoptimize)
  cmake_path(GET source FILENAME tool)
  add_executable(${tool} EXCLUDE_FROM_ALL bench/${source}.cpp)
  target_include_directories(${tool} PRIVATE src)
  target_link_libraries(${tool} PRIVATE infimum infimum_dependencies)
endforeach()

if(INFIMUM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
