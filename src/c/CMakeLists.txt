# libinfimum.so, which exports the functions of infimum.h and nothing else.
file(GLOB c_sources CONFIGURE_DEPENDS *.cpp)
add_library(infimum_c SHARED ${c_sources})
add_library(infimum::c ALIAS infimum_c)
set_target_properties(infimum_c PROPERTIES
    OUTPUT_NAME infimum EXPORT_NAME c VERSION 1.0.0 SOVERSION 1
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(infimum_c PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(infimum_c PRIVATE infimum $<BUILD_INTERFACE:infimum_dependencies>)
target_link_options(infimum_c PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_options(infimum_c PRIVATE -O1)
compile_by_folder(infimum_c)
