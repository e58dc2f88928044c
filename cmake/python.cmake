# The compiled core of the Python package. Outside a wheel, the package is put together in python/
# of the build folder, where the tests import it.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB core_sources CONFIGURE_DEPENDS python/core/*.cpp)
nanobind_add_module(_core NOMINSIZE STABLE_ABI NB_STATIC NB_SUPPRESS_WARNINGS ${core_sources})
target_include_directories(_core PRIVATE src)
target_link_libraries(_core PRIVATE infimum infimum_dependencies)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
compile_by_folder(_core)
foreach(runtime nanobind-static nanobind-static-abi3)
  if(TARGET ${runtime})
    target_compile_options(${runtime} PRIVATE -w)
  endif()
endforeach()

set(package_folder ${PROJECT_BINARY_DIR}/python/infimum)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package_folder})
file(MAKE_DIRECTORY ${package_folder})
file(GLOB package_files CONFIGURE_DEPENDS python/infimum/*.py*)
foreach(file IN LISTS package_files)
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package_folder}/${name} SYMBOLIC)
endforeach()
