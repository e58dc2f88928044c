# The simulated chips: one module for each set of parameters of rtl/infimum_chip.sv.
set(chip_folder "")
if(INFIMUM_VERILATOR)
  find_package(verilator QUIET)
  if(verilator_FOUND)
    set(chip_folder ${built_modules})
  else()
    message(NOTICE "Verilator was not found, so this build has no simulated chip.")
  endif()
endif()
target_compile_definitions(infimum PRIVATE INFIMUM_CHIP_FOLDER="${chip_folder}")
# A simulated board is built on first use, from the sources.
set_source_files_properties(src/device/board/board_simulator.cpp PROPERTIES COMPILE_DEFINITIONS
    INFIMUM_SOURCE_FOLDER="$<$<BOOL:${chip_folder}>:${PROJECT_SOURCE_DIR}>")
if(NOT chip_folder)
  return()
endif()

# Packages come first.
file(GLOB_RECURSE rtl_modules CONFIGURE_DEPENDS rtl/*.sv)
list(FILTER rtl_modules EXCLUDE REGEX "_pkg\\.sv$|/rtl/board/")
set(rtl_sources ${PROJECT_SOURCE_DIR}/rtl/infimum_pkg.sv ${PROJECT_SOURCE_DIR}/rtl/admm/admm_pkg.sv
    ${rtl_modules})

function(add_verilated_module target source)
  add_library(${target} MODULE EXCLUDE_FROM_ALL ${source})
  target_include_directories(${target} PRIVATE src)
  # The chips' classes share their names, so each module keeps its own to itself.
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden DEFINE_SYMBOL "")
  target_compile_options(${target} PRIVATE -w -fno-sanitize=all -O2)
endfunction()

function(add_chip name)
  set(target infimum_chip_${name})
  add_verilated_module(${target} src/device/fpga/verilated/module.cpp)
  list(TRANSFORM ARGN PREPEND -G OUTPUT_VARIABLE parameters)
  verilate(${target} PREFIX Vchip TOP_MODULE infimum_chip SOURCES ${rtl_sources} OPT_SLOW -O0
           VERILATOR_ARGS -O3 --x-assign fast --unroll-count 256 ${parameters})
endfunction()

add_chip(float IsFloat=1 RowsPerActor=33 ChipColumns=256 MostRows=4096 MostColumns=4096)
add_chip(fixed)
add_dependencies(infimum infimum_chip_float infimum_chip_fixed)
set_property(GLOBAL APPEND PROPERTY INFIMUM_MODULES infimum_chip_float infimum_chip_fixed)

if(INFIMUM_BUILD_TESTS)
  add_chip(narrow IsDeep=0 Width=24 Fraction=14 Lanes=2 Actors=8 Banks=2 RowsPerActor=2 ChipColumns=16
           MostRows=256 MostColumns=256)
endif()
if(INFIMUM_WIDE_CHIP)
  add_chip(wide IsDeep=0 Lanes=32 Actors=32 Banks=1 RowsPerActor=1 ChipColumns=32 BankWords=1024
           MostRows=32 MostColumns=64)
endif()

# One module for each board whose sources `make board` has generated. Once there, it is kept fresh.
file(GLOB board_modules CONFIGURE_DEPENDS rtl/board/*.sv)
list(FILTER board_modules EXCLUDE REGEX "_pkg\\.sv$")
file(GLOB board_systems CONFIGURE_DEPENDS ${PROJECT_BINARY_DIR}/boards/*/board_system.v)
foreach(system IN LISTS board_systems)
  cmake_path(GET system PARENT_PATH folder)
  cmake_path(GET folder FILENAME name)
  set(target infimum_board_${name})
  add_verilated_module(${target} src/device/board/verilated/module.cpp)
  target_include_directories(${target} PRIVATE include ${folder})
  verilate(${target} PREFIX Vboard TOP_MODULE board_system OPT_SLOW -O0
           SOURCES ${rtl_sources} ${PROJECT_SOURCE_DIR}/rtl/board/datagram_pkg.sv ${board_modules} ${system}
           VERILATOR_ARGS -O3 --x-assign fast --unroll-count 256 --timescale 1ns/1ps -Wno-lint
                          -Wno-COMBDLY -Wno-INITIALDLY -Wno-UNOPTFLAT)
  add_dependencies(infimum ${target})
endforeach()
