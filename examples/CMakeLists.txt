add_executable(example_dispatch dispatch.cpp)
target_link_libraries(example_dispatch PRIVATE infimum::infimum)
