foreach(example dispatch recover)
  add_executable(example_${example} ${example}.cpp)
  target_link_libraries(example_${example} PRIVATE infimum::infimum)
endforeach()

enable_language(C)
add_executable(example_dispatch_c dispatch.c)
target_link_libraries(example_dispatch_c PRIVATE infimum::c)
