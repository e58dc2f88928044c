find_package(CLI11 REQUIRED)

# What the command shares with the programs in sdpb/.
set(shared_sources arguments.cpp command_line.cpp console.cpp files.cpp parameter_file.cpp ranks.cpp
    sdp_flags.cpp signals.cpp)
list(TRANSFORM shared_sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
add_library(infimum_console STATIC ${shared_sources})
target_include_directories(infimum_console PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(infimum_console PUBLIC infimum infimum_dependencies PRIVATE CLI11::CLI11)
compile_by_folder(infimum_console)
# The programs only parse and print, so they are compiled for a quick build.
target_compile_options(infimum_console PUBLIC -O1)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB command_sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM command_sources ${shared_sources})
add_executable(infimum_command ${command_sources})
set_target_properties(infimum_command PROPERTIES
    OUTPUT_NAME infimum RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(infimum_command PRIVATE infimum_console)
compile_by_folder(infimum_command)

if(SKBUILD)
  return()
endif()
add_library(infimum_front OBJECT sdpb/front.cpp)
target_link_libraries(infimum_front PUBLIC infimum_console)
add_custom_target(sdpb_programs)
foreach(program sdpb pmp2sdp spectrum approx_objective)
  add_executable(sdpb_${program} sdpb/${program}.cpp)
  set_target_properties(sdpb_${program} PROPERTIES
      OUTPUT_NAME ${program} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/sdpb)
  target_link_libraries(sdpb_${program} PRIVATE infimum_front)
  target_compile_options(sdpb_${program} PRIVATE -O0)
  add_dependencies(sdpb_programs sdpb_${program})
  set_property(GLOBAL APPEND PROPERTY INFIMUM_SDPB_PROGRAMS sdpb_${program})
endforeach()
