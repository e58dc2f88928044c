find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED)
find_package(ZLIB REQUIRED)

# OpenBLAS built on OpenMP shares our thread pool, so the two never oversubscribe the cores.
find_library(OPENBLAS_LIBRARY openblas PATH_SUFFIXES openblas-openmp REQUIRED)
find_path(OPENBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas-openmp openblas REQUIRED)

# Highway serves as headers alone, for the targets that src/linalg/simd.hpp chooses among.
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(highway_targets "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)" HWY_DISABLE_PCLMUL_AES)
else()
  set(highway_targets HWY_COMPILE_ONLY_STATIC)
endif()

find_path(KISSFFT_INCLUDE_DIR kissfft/kissfft.hh REQUIRED)

find_library(GMP_LIBRARY gmp REQUIRED)
find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_path(MPFR_INCLUDE_DIR mpfr.h REQUIRED)
find_library(BZ2_LIBRARY bz2 REQUIRED)
find_path(BZ2_INCLUDE_DIR bzlib.h REQUIRED)
find_library(LZMA_LIBRARY lzma REQUIRED)
find_path(LZMA_INCLUDE_DIR lzma.h REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)

find_library(AMD_LIBRARY amd REQUIRED)
find_library(CAMD_LIBRARY camd REQUIRED)
find_path(AMD_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)

add_library(infimum_dependencies INTERFACE)
target_include_directories(infimum_dependencies SYSTEM INTERFACE
    ${OPENBLAS_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR} ${KISSFFT_INCLUDE_DIR}
    ${GMP_INCLUDE_DIR} ${MPFR_INCLUDE_DIR} ${ZIP_INCLUDE_DIR} ${AMD_INCLUDE_DIR} ${METIS_INCLUDE_DIR}
    ${BZ2_INCLUDE_DIR} ${LZMA_INCLUDE_DIR} ${ZSTD_INCLUDE_DIR})
target_compile_definitions(infimum_dependencies INTERFACE ${highway_targets}
    # Its assertions would need its library.
    $<$<NOT:$<CONFIG:Release>>:HWY_IS_DEBUG_BUILD=0>)
set(linked_libraries EXPAT::EXPAT fmt::fmt OpenMP::OpenMP_CXX ZLIB::ZLIB
    ${OPENBLAS_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY} ${ZIP_LIBRARY}
    ${AMD_LIBRARY} ${CAMD_LIBRARY} ${METIS_LIBRARY} ${BZ2_LIBRARY} ${LZMA_LIBRARY} ${ZSTD_LIBRARY})
target_link_libraries(infimum_dependencies INTERFACE nlohmann_json::nlohmann_json ${linked_libraries})
