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
if(NOT chip_folder)
  return()
endif()

# Packages come first.
file(GLOB_RECURSE rtl_modules CONFIGURE_DEPENDS rtl/*.sv)
list(FILTER rtl_modules EXCLUDE REGEX "_pkg\\.sv$|/synth/")
set(rtl_sources ${PROJECT_SOURCE_DIR}/rtl/infimum_pkg.sv ${PROJECT_SOURCE_DIR}/rtl/admm/admm_pkg.sv
    ${rtl_modules})

function(add_chip name)
  set(target infimum_chip_${name})
  add_library(${target} MODULE EXCLUDE_FROM_ALL src/device/fpga/verilated/module.cpp)
  target_include_directories(${target} PRIVATE src)
  # The chips' classes share their names, so each module keeps its own to itself.
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden DEFINE_SYMBOL "")
  target_compile_options(${target} PRIVATE -w -fno-sanitize=all -O2)
  list(TRANSFORM ARGN PREPEND -G OUTPUT_VARIABLE parameters)
  verilate(${target} PREFIX Vchip TOP_MODULE infimum_chip SOURCES ${rtl_sources} OPT_SLOW -O0
           VERILATOR_ARGS -O3 --x-assign fast --unroll-count 256 ${parameters})
endfunction()

add_chip(float IsFloat=1 RowsPerActor=33 ChipColumns=256 MostRows=4096 MostColumns=4096)
# The defaults, which `make synth` routes.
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
