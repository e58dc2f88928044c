// Protobuf to plain structs. Only this folder includes ONNX's protobuf classes.
#include <google/protobuf/stubs/logging.h>
#include <onnx/onnx_pb.h>

#include <algorithm>

#include "formats/onnx/graph.hpp"

namespace {

namespace ours = infimum::formats::onnx;

bool is_standard(const std::string& domain) {
  return domain.empty() || domain == "ai.onnx";
}

template <class Number, class... Lists>
std::vector<Number> joined(const Lists&... lists) {
  std::vector<Number> numbers;
  (numbers.insert(numbers.end(), lists.begin(), lists.end()), ...);
  return numbers;
}

ours::StoredTensor take_tensor(onnx::TensorProto& proto) {
  ours::StoredTensor tensor{proto.name(),
                            static_cast<ours::DataType>(proto.data_type()),
                            {proto.dims().begin(), proto.dims().end()},
                            std::move(*proto.mutable_raw_data()),
                            joined<double>(proto.float_data(), proto.double_data()),
                            joined<std::int64_t>(proto.int32_data(), proto.int64_data())};
  if (proto.data_location() == onnx::TensorProto::EXTERNAL) {
    tensor.external.emplace();
    for (const auto& entry : proto.external_data()) (*tensor.external)[entry.key()] = entry.value();
  }
  return tensor;
}

ours::Node take_node(onnx::NodeProto& proto) {
  ours::Node node{(is_standard(proto.domain()) ? "" : proto.domain() + ".") + proto.op_type(),
                  proto.name(),
                  {proto.input().begin(), proto.input().end()},
                  {proto.output().begin(), proto.output().end()}};
  for (onnx::AttributeProto& given : *proto.mutable_attribute()) {
    ours::Attribute& attribute = node.attributes[given.name()];
    attribute = {joined<double>(given.floats(), given.ints()), joined<std::int64_t>(given.ints()),
                 true, given.s()};
    // A writer may leave out a value of 0.
    if (given.has_f() || given.type() == onnx::AttributeProto::FLOAT) attribute = {{given.f()}};
    if (given.has_i() || given.type() == onnx::AttributeProto::INT) {
      attribute = {{static_cast<double>(given.i())}, {given.i()}};
    }
    if (given.has_t()) attribute.tensor = take_tensor(*given.mutable_t());
  }
  return node;
}

}  // namespace

bool infimum_parse_onnx(std::string_view bytes, ours::Graph& graph) {
  const google::protobuf::LogSilencer silence;
  onnx::ModelProto model;
  if (!model.ParseFromArray(bytes.data(), static_cast<int>(bytes.size())) || !model.has_graph()) {
    return false;
  }
  for (const auto& opset : model.opset_import()) {
    if (is_standard(opset.domain())) graph.opset = std::max(graph.opset, opset.version());
  }
  onnx::GraphProto& proto = *model.mutable_graph();
  for (const auto& input : proto.input()) {
    ours::Shape shape;
    for (const auto& extent : input.type().tensor_type().shape().dim()) {
      shape.push_back(extent.dim_value());
    }
    graph.inputs.push_back({input.name(), std::move(shape),
                            static_cast<ours::DataType>(input.type().tensor_type().elem_type())});
  }
  for (const auto& output : proto.output()) graph.outputs.push_back({output.name()});
  for (auto& tensor : *proto.mutable_initializer())
    graph.initializers.push_back(take_tensor(tensor));
  for (auto& node : *proto.mutable_node()) graph.nodes.push_back(take_node(node));
  return true;
}
