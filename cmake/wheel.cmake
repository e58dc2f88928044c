# The layout of a wheel: the core, the command and the modules lie in the package, and the libraries
# that they need in its lib/.
get_property(modules GLOBAL PROPERTY INFIMUM_MODULES)
set(wheel_targets _core infimum_command ${modules})
install(FILES python/infimum_command.py DESTINATION .)

option(INFIMUM_AUDITWHEEL "Leave the libraries to auditwheel, which finds them by the run path" OFF)
if(INFIMUM_AUDITWHEEL)
  set_target_properties(${wheel_targets} PROPERTIES INSTALL_RPATH "$ORIGIN" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${wheel_targets} DESTINATION infimum)
  return()
endif()

set_target_properties(${wheel_targets} PROPERTIES INSTALL_RPATH "$ORIGIN;$ORIGIN/lib")
foreach(target IN LISTS wheel_targets)
  # The old kind of run path also serves the libraries that our libraries need.
  set_property(TARGET ${target} APPEND PROPERTY LINK_OPTIONS LINKER:--disable-new-dtags)
endforeach()
install(TARGETS ${wheel_targets} RUNTIME_DEPENDENCY_SET needed DESTINATION infimum)

# Python brings these itself, and a copy of ours could displace a newer one. MPI must be the launcher's.
set(system_libraries c m dl rt pthread gcc_s "stdc\\+\\+" z bz2 lzma expat crypto ssl mpi)
list(JOIN system_libraries "|" system_libraries)
install(RUNTIME_DEPENDENCY_SET needed PRE_EXCLUDE_REGEXES "^ld-linux" "^lib(${system_libraries})\\.so"
        DESTINATION infimum/lib)

# A wheel holds no links, so each library takes the name that it is asked for by.
install(CODE [[
  file(GLOB libraries ${CMAKE_INSTALL_PREFIX}/infimum/lib/*)
  foreach(library IN LISTS libraries)
    if(IS_SYMLINK ${library})
      file(REAL_PATH ${library} target)
      file(RENAME ${target} ${library})
    endif()
  endforeach()
]])
