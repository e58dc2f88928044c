# `cmake --install`, the package that find_package(infimum) finds, and CPack's .deb.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_property(modules GLOBAL PROPERTY INFIMUM_MODULES)
get_property(sdpb_programs GLOBAL PROPERTY INFIMUM_SDPB_PROGRAMS)
set(module_folder ${CMAKE_INSTALL_LIBDIR}/infimum)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/infimum)

# Programs find the modules, and the OpenMP build of OpenBLAS, through their run path.
file(RELATIVE_PATH to_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/infimum)
set_target_properties(infimum_command PROPERTIES INSTALL_RPATH "$ORIGIN/${to_modules}")
set_target_properties(infimum_c PROPERTIES INSTALL_RPATH "$ORIGIN/infimum")
set_target_properties(${sdpb_programs} PROPERTIES INSTALL_RPATH "$ORIGIN/..")
set_target_properties(infimum_command infimum_c ${sdpb_programs} ${modules} PROPERTIES
    INSTALL_RPATH_USE_LINK_PATH ON)
target_link_options(infimum INTERFACE "$<INSTALL_INTERFACE:-Wl,-rpath,$<INSTALL_PREFIX>/${module_folder}>")

install(TARGETS infimum infimum_c EXPORT infimum INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS infimum_command)
# Off the PATH, so that they shadow no SDPB by accident.
install(TARGETS ${sdpb_programs} DESTINATION ${module_folder}/sdpb)
if(modules)
  install(TARGETS ${modules} DESTINATION ${module_folder})
endif()
install(DIRECTORY include/infimum TYPE INCLUDE)
install(FILES include/infimum.h TYPE INCLUDE)
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/infimum.pc.in infimum.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/infimum.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

install(EXPORT infimum NAMESPACE infimum:: FILE infimum-targets.cmake DESTINATION ${config_folder})
write_basic_package_version_file(infimum-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/infimum-config.cmake ${PROJECT_BINARY_DIR}/infimum-config-version.cmake
        DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The infimum developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
  # To link with the library.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libbz2-dev, libexpat1-dev, libfmt-dev, libgmp-dev, liblzma-dev, \
libmetis-dev, libmpfr-dev, libopenblas-openmp-dev, libsuitesparse-dev, libzip-dev, libzstd-dev, zlib1g-dev")
  include(CPack)
endif()
