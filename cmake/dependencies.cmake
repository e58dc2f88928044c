find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED)
find_package(ZLIB REQUIRED)

# OpenBLAS built on OpenMP shares our thread pool, so the two never oversubscribe the cores.
find_library(OPENBLAS_LIBRARY openblas PATH_SUFFIXES openblas-openmp REQUIRED)
find_path(OPENBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas-openmp openblas REQUIRED)

add_library(infimum_dependencies INTERFACE)
target_include_directories(infimum_dependencies SYSTEM INTERFACE ${OPENBLAS_INCLUDE_DIR})
target_link_libraries(infimum_dependencies INTERFACE
    fmt::fmt hwy::hwy nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX ZLIB::ZLIB
    ${OPENBLAS_LIBRARY})
