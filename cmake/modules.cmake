# The parts that src/base/module.cpp loads on demand. Each is left out if its libraries are missing.

# A wheel's build folder is temporary, so nothing may be loaded from there.
set(built_modules ${PROJECT_BINARY_DIR})
if(SKBUILD)
  set(built_modules /nonexistent)
endif()

# Builds libinfimum_NAME.so if `found`, and tells the library its path in INFIMUM_NAME_MODULE.
function(add_module name found)
  cmake_parse_arguments(PARSE_ARGV 2 module "" "" "SOURCES;LIBRARIES;INCLUDES;DEFINITIONS")
  string(TOUPPER ${name} option)
  set(path "")
  if(INFIMUM_${option} AND found)
    add_library(infimum_${name} MODULE ${module_SOURCES})
    target_include_directories(infimum_${name} PRIVATE include src)
    target_include_directories(infimum_${name} SYSTEM PRIVATE ${module_INCLUDES})
    target_compile_definitions(infimum_${name} PRIVATE ${module_DEFINITIONS})
    target_compile_options(infimum_${name} PRIVATE -O1)
    target_link_libraries(infimum_${name} PRIVATE ${module_LIBRARIES})
    add_dependencies(infimum infimum_${name})
    set_property(GLOBAL APPEND PROPERTY INFIMUM_MODULES infimum_${name})
    set(path ${built_modules}/libinfimum_${name}.so)
  elseif(INFIMUM_${option})
    message(NOTICE "The libraries for INFIMUM_${option} were not found, so this build goes without it.")
  endif()
  target_compile_definitions(infimum PRIVATE INFIMUM_${option}_MODULE="${path}")
endfunction()

target_link_libraries(infimum PRIVATE ${CMAKE_DL_LIBS})

if(INFIMUM_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX QUIET)
endif()
add_module(mpi "${MPI_CXX_FOUND}"
    SOURCES src/parallel/mpi/module/module.cpp src/parallel/mpi/module/mpi_group.cpp LIBRARIES MPI::MPI_CXX)

find_library(OPENCL_LIBRARY OpenCL)
find_library(CLBLAST_LIBRARY clblast)
find_path(CLBLAST_INCLUDE_DIR clblast_c.h)
set(has_opencl OFF)
if(OPENCL_LIBRARY AND CLBLAST_LIBRARY AND CLBLAST_INCLUDE_DIR)
  set(has_opencl ON)
endif()
add_module(opencl ${has_opencl} SOURCES src/device/opencl/module/module.cpp
    LIBRARIES ${CLBLAST_LIBRARY} ${OPENCL_LIBRARY} INCLUDES ${CLBLAST_INCLUDE_DIR})

find_library(ONNX_PROTO_LIBRARY onnx_proto)
find_library(PROTOBUF_LIBRARY protobuf)
find_path(ONNX_INCLUDE_DIR onnx/onnx_pb.h)
set(has_onnx OFF)
if(ONNX_PROTO_LIBRARY AND PROTOBUF_LIBRARY AND ONNX_INCLUDE_DIR)
  set(has_onnx ON)
endif()
add_module(onnx ${has_onnx}
    SOURCES src/formats/onnx/protobuf/module.cpp src/formats/onnx/protobuf/serialize.cpp
    LIBRARIES ${ONNX_PROTO_LIBRARY} ${PROTOBUF_LIBRARY} INCLUDES ${ONNX_INCLUDE_DIR}
    DEFINITIONS ONNX_ML=1 ONNX_NAMESPACE=onnx)

find_library(MATIO_LIBRARY matio)
find_path(MATIO_INCLUDE_DIR matio.h)
set(has_matio OFF)
if(MATIO_LIBRARY AND MATIO_INCLUDE_DIR)
  set(has_matio ON)
endif()
add_module(matio ${has_matio} SOURCES src/formats/array/matio/module.cpp
    LIBRARIES ${MATIO_LIBRARY} INCLUDES ${MATIO_INCLUDE_DIR})

# Its header must be read with the definitions that the library was built with.
find_library(HTTPLIB_LIBRARY cpp-httplib)
find_path(HTTPLIB_INCLUDE_DIR httplib.h)
cmake_path(REPLACE_FILENAME HTTPLIB_LIBRARY pkgconfig/cpp-httplib.pc OUTPUT_VARIABLE httplib_notes)
set(has_http OFF)
if(HTTPLIB_LIBRARY AND HTTPLIB_INCLUDE_DIR AND EXISTS ${httplib_notes})
  set(has_http ON)
  file(READ ${httplib_notes} httplib_flags)
  string(REGEX MATCHALL "CPPHTTPLIB_[A-Z_]+" httplib_definitions "${httplib_flags}")
endif()
add_module(http ${has_http} SOURCES src/report/page/http/module.cpp
    LIBRARIES ${HTTPLIB_LIBRARY} INCLUDES ${HTTPLIB_INCLUDE_DIR} DEFINITIONS ${httplib_definitions})
