foreach(example dispatch recover)
  add_executable(example_${example} ${example}.cpp)
  target_link_libraries(example_${example} PRIVATE infimum::infimum)
endforeach()
