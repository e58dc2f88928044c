# The fuzz targets, with only the sources that they need. Needs clang; see ./run.
set(fuzz_flags -fsanitize=address,undefined -fno-sanitize-recover=all)
add_compile_options(${fuzz_flags} -fsanitize=fuzzer-no-link -O1 -gline-tables-only -UNDEBUG
                    -D_GLIBCXX_ASSERTIONS)
add_link_options(${fuzz_flags} -fsanitize=fuzzer)

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(OpenMP REQUIRED)

set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB format_sources CONFIGURE_DEPENDS ${src}/formats/io/*.cpp ${src}/formats/lp/*.cpp
     ${src}/formats/ampl/*.cpp     ${src}/formats/array/*.cpp ${src}/formats/big_matrix/*.cpp)
add_library(fuzzed STATIC ${format_sources} ${src}/base/error.cpp ${src}/base/status.cpp ${src}/base/rational.cpp
            ${src}/base/scratch_file.cpp ${src}/linalg/matrix.cpp ${src}/linalg/sparse/sparse_matrix.cpp
            ${src}/lp/model/linear_program.cpp ${src}/lp/model/conditions.cpp ${src}/lp/model/lp_builder.cpp
            ${src}/lp/model/lp_builder_entries.cpp ${src}/lp/model/renumbering.cpp
            ${src}/parallel/task_pool.cpp ${src}/base/monitor.cpp ${src}/parallel/race.cpp
            ${src}/parallel/thread_budget.cpp ${src}/base/fork.cpp ${src}/base/loaded_object.cpp ${src}/base/workarounds.cpp
            ${src}/base/memory.cpp ${src}/base/control_group.cpp
            ${src}/bigfloat/number/big_matrix.cpp ${src}/bigfloat/number/decimal.cpp
            ${src}/sim/implicit_model.cpp ${src}/base/module.cpp)
# In an object of its own, it gives way to the targets that link a module in.
set_source_files_properties(${src}/base/module.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(fuzzed PUBLIC ${PROJECT_SOURCE_DIR}/include ${src})
target_link_libraries(fuzzed PUBLIC fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB mpfr gmp zip
                      bz2 lzma zstd OpenMP::OpenMP_CXX)
target_compile_definitions(fuzzed PRIVATE INFIMUM_MATIO_MODULE="linked")
compile_by_folder(fuzzed)
add_executable(fuzz_datagram datagram_fuzzer.cpp ${src}/device/fpga/datagram.cpp ${src}/device/fpga/protocol.cpp)
target_include_directories(fuzz_datagram PRIVATE ${src})
target_link_libraries(fuzz_datagram PRIVATE ZLIB::ZLIB)
link_libraries(fuzzed)

add_executable(fuzz_mps model_fuzzer.cpp)
add_executable(fuzz_lp model_fuzzer.cpp)
target_compile_definitions(fuzz_lp PRIVATE FUZZED_FORMAT=cplex_lp)
add_executable(fuzz_nl nl_fuzzer.cpp)
add_executable(fuzz_answers answers_fuzzer.cpp)
add_executable(fuzz_big big_matrix_fuzzer.cpp)
# One reader tells these formats apart by content; only their seeds differ.
foreach(format npy npz mat market libsvm table)
  add_executable(fuzz_${format} matrix_fuzzer.cpp ${src}/formats/array/matio/module.cpp)
  target_link_libraries(fuzz_${format} PRIVATE matio)
endforeach()

file(GLOB sdp_sources CONFIGURE_DEPENDS ${src}/formats/sdpb/*.cpp ${src}/formats/sampled/*.cpp)
add_library(fuzzed_sdp STATIC ${sdp_sources} ${src}/sdp/magnitudes.cpp ${src}/sdp/numbers.cpp
            ${src}/sdp/solver/starting_point.cpp ${src}/sdp/solver/termination.cpp
            ${src}/bigfloat/dense/entrywise.cpp ${src}/bigfloat/dense/real.cpp
            ${src}/bigfloat/number/entry_product.cpp
            ${src}/parallel/mpi/messages.cpp ${src}/parallel/mpi/single_process.cpp)
target_link_libraries(fuzzed_sdp PUBLIC expat)
foreach(format pmp sampled checkpoint parameters)
  add_executable(fuzz_${format} ${format}_fuzzer.cpp)
  target_link_libraries(fuzz_${format} PRIVATE fuzzed_sdp)
endforeach()
target_sources(fuzz_parameters PRIVATE ${src}/cli/parameter_file.cpp ${src}/cli/arguments.cpp ${src}/base/size_text.cpp)

file(GLOB onnx_sources CONFIGURE_DEPENDS ${src}/formats/onnx/*.cpp)
add_executable(fuzz_sim ${CMAKE_CURRENT_SOURCE_DIR}/sim_fuzzer.cpp ${onnx_sources} ${src}/linalg/sparse/sparse_rows.cpp)
compile_by_folder(fuzz_sim)
target_sources(fuzz_sim PRIVATE ${src}/formats/onnx/protobuf/module.cpp)
target_compile_definitions(fuzz_sim PRIVATE INFIMUM_ONNX_MODULE="linked" ONNX_ML=1 ONNX_NAMESPACE=onnx)
# Protobuf's inline code must match its library, which has no sanitizer and no assertions.
set_source_files_properties(${src}/formats/onnx/protobuf/module.cpp PROPERTIES
    COMPILE_OPTIONS "-DNDEBUG;-fno-sanitize=address")
target_link_libraries(fuzz_sim PRIVATE onnx_proto protobuf)
target_link_options(fuzz_sim PRIVATE -Wl,--allow-multiple-definition)  # Its own available_memory.
