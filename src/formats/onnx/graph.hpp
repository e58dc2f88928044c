// An ONNX file as plain structs, so that only the protobuf module knows protobuf.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace infimum::formats::onnx {

using Shape = std::vector<std::int64_t>;

/// The numbers of TensorProto.DataType that we read.
enum class DataType {
  float32 = 1,
  uint8 = 2,
  int8 = 3,
  uint16 = 4,
  int16 = 5,
  int32 = 6,
  int64 = 7,
  boolean = 9,
  float16 = 10,
  float64 = 11,
  bfloat16 = 16
};

/// A tensor as the file has it: bytes, a list, or the keys that name an external file.
struct StoredTensor {
  std::string name;
  DataType type{};
  Shape shape;
  std::string bytes;
  std::vector<double> listed_reals;
  std::vector<std::int64_t> listed_integers;  ///< Also the bits of 16-bit floats.
  std::optional<std::map<std::string, std::string>> external;
};

/// The nonzeros of a tensor, which has the name of `values`, and their places in row-major order.
struct SparseTensor {
  Shape shape;
  StoredTensor values;
  StoredTensor places;
};

struct Graph;

struct Attribute {
  std::vector<double> numbers;
  std::vector<std::int64_t> integers;  ///< The same numbers exactly, if they are of that kind.
  bool is_list = false;
  std::string text;
  std::optional<StoredTensor> tensor;
  std::shared_ptr<const Graph> graph;  ///< The body of a loop, which is only ever written.
};

struct Node {
  std::string type;  ///< With its domain, unless that is the standard one.
  std::string name;
  std::vector<std::string> inputs;  ///< An optional one that is left out has no name.
  std::vector<std::string> outputs;
  std::map<std::string, Attribute, std::less<>> attributes;
};

/// An input or an output.
struct Port {
  std::string name;
  Shape shape;  ///< 0 or less for an extent that is not fixed.
  DataType type{};
};

struct Graph {
  std::int64_t opset = 0;
  std::vector<Port> inputs;
  std::vector<Port> outputs;
  std::vector<StoredTensor> initializers;
  std::vector<Node> nodes;
  std::vector<SparseTensor> sparse_initializers;  ///< Only ever written.
};

}  // namespace infimum::formats::onnx

// The entries of the protobuf module.

/// False unless `bytes` hold a model.
extern "C" bool infimum_parse_onnx(std::string_view bytes, infimum::formats::onnx::Graph& graph);
/// The tensors of `graph` must hold bytes. False if the model is too large for protobuf.
extern "C" bool infimum_serialize_onnx(const infimum::formats::onnx::Graph& graph,
                                       std::string& bytes);
