find_package(CLI11 REQUIRED)

file(GLOB command_sources CONFIGURE_DEPENDS *.cpp)
add_executable(infimum_command ${command_sources})
set_target_properties(infimum_command PROPERTIES
    OUTPUT_NAME infimum RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(infimum_command PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(infimum_command PRIVATE infimum infimum_dependencies CLI11::CLI11)
compile_by_folder(infimum_command)

# The command only parses and prints, so it is compiled for a quick build.
target_compile_options(infimum_command PRIVATE -O1)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
