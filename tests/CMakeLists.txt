find_package(GTest REQUIRED)

# Tests spend their time in the library, so they are compiled for a quick build.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_support PUBLIC infimum infimum_dependencies GTest::gtest_main)
target_compile_definitions(test_support PUBLIC INFIMUM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
compile_by_folder(test_support)

# One program for each folder: lp/presolve/*_test.cpp becomes test_lp_presolve.
foreach(folder base parallel linalg bigfloat lp lp/barrier lp/pdhg lp/persistent lp/presolve lp/simplex lp/tableau mip diagnosis c l1 sim sdp formats report)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    string(REPLACE "/" "_" name test_${folder})
    add_executable(${name} ${sources})
    target_link_libraries(${name} PRIVATE test_support)
    compile_by_folder(${name})
    add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  endif()
endforeach()

target_sources(test_diagnosis PRIVATE mip/small_models.cpp)
target_link_libraries(test_c PRIVATE infimum::c)
target_compile_definitions(test_formats PRIVATE INFIMUM_HAS_MATIO=$<TARGET_EXISTS:infimum_matio>)
target_compile_definitions(test_sim PRIVATE INFIMUM_HAS_OPENCL=$<TARGET_EXISTS:infimum_opencl>)
# PoCL keeps memory until the process ends.
set_tests_properties(test_sim test_lp_pdhg PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)

if(TARGET infimum_mpi)
  add_executable(mpi_host parallel/mpi/mpi_host.cpp)
  target_include_directories(mpi_host PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(mpi_host PRIVATE infimum MPI::MPI_CXX)
endif()

find_library(BOOST_SERIALIZATION boost_serialization)
if(BOOST_SERIALIZATION)
  add_executable(boost_block cli/sdp/boost_block.cpp)
  target_link_libraries(boost_block PRIVATE ${BOOST_SERIALIZATION} gmpxx gmp)
endif()

if(TARGET infimum_chip_narrow)
  add_executable(test_device device/arithmetic_test.cpp device/cores_test.cpp device/protocol_test.cpp)
  if(TARGET infimum_board_ecpix5)
    target_sources(test_device PRIVATE device/board_test.cpp)
  endif()
  add_library(arithmetic_bench STATIC)
  target_compile_options(arithmetic_bench PRIVATE -w -fno-sanitize=all)
  set_target_properties(arithmetic_bench PROPERTIES SYSTEM ON)
  verilate(arithmetic_bench PREFIX Varithmetic_bench TOP_MODULE arithmetic_bench
           SOURCES ${rtl_sources} device/arithmetic_bench.sv)
  target_link_libraries(test_device PRIVATE test_support arithmetic_bench)
  add_dependencies(test_device infimum_chip_narrow)
  add_test(NAME test_device COMMAND test_device --gtest_brief=1)
endif()

# Written against the last release; tests/released runs it.
add_executable(released_program released/program.cpp)
target_link_libraries(released_program PRIVATE infimum)

# The manual's C++ blocks, those of each page as one function. tests/docs runs them.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
add_custom_command(OUTPUT manual_examples.cpp DEPENDS docs/join_examples.awk ${pages}
    COMMAND awk -f ${CMAKE_CURRENT_SOURCE_DIR}/docs/join_examples.awk ${pages} > manual_examples.cpp)
add_executable(manual_examples ${CMAKE_CURRENT_BINARY_DIR}/manual_examples.cpp)
target_compile_options(manual_examples PRIVATE -Wno-unused-variable -UNDEBUG)
target_link_libraries(manual_examples PRIVATE infimum)
