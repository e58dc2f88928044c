# The parts that src/base/module.cpp loads on demand. Each is left out if its libraries are missing.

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
    set(path ${PROJECT_BINARY_DIR}/libinfimum_${name}.so)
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
    SOURCES src/cluster/mpi/module.cpp src/cluster/mpi/mpi_node.cpp LIBRARIES MPI::MPI_CXX)

find_library(OPENCL_LIBRARY OpenCL)
find_library(CLBLAST_LIBRARY clblast)
find_path(CLBLAST_INCLUDE_DIR clblast_c.h)
set(has_opencl OFF)
if(OPENCL_LIBRARY AND CLBLAST_LIBRARY AND CLBLAST_INCLUDE_DIR)
  set(has_opencl ON)
endif()
add_module(opencl ${has_opencl} SOURCES src/device/opencl/module.cpp
    LIBRARIES ${CLBLAST_LIBRARY} ${OPENCL_LIBRARY} INCLUDES ${CLBLAST_INCLUDE_DIR})

find_library(ONNX_PROTO_LIBRARY onnx_proto)
find_library(PROTOBUF_LIBRARY protobuf)
find_path(ONNX_INCLUDE_DIR onnx/onnx_pb.h)
set(has_onnx OFF)
if(ONNX_PROTO_LIBRARY AND PROTOBUF_LIBRARY AND ONNX_INCLUDE_DIR)
  set(has_onnx ON)
endif()
add_module(onnx ${has_onnx} SOURCES src/formats/onnx/protobuf/module.cpp
    LIBRARIES ${ONNX_PROTO_LIBRARY} ${PROTOBUF_LIBRARY} INCLUDES ${ONNX_INCLUDE_DIR}
    DEFINITIONS ONNX_ML=1 ONNX_NAMESPACE=onnx)
