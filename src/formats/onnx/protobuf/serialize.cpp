// Plain structs to protobuf.
#include <google/protobuf/stubs/logging.h>
#include <onnx/onnx_pb.h>

#include "formats/onnx/graph.hpp"

namespace {

namespace ours = infimum::formats::onnx;

/// The version of the file format that came with operator set 13.
constexpr std::int64_t kIrVersion = 7;

void put_graph(const ours::Graph& graph, const std::string& name, onnx::GraphProto& proto);

void put_tensor(const ours::StoredTensor& tensor, onnx::TensorProto& proto) {
  proto.set_name(tensor.name);
  proto.set_data_type(static_cast<int>(tensor.type));
  for (const std::int64_t extent : tensor.shape) proto.add_dims(extent);
  proto.set_raw_data(tensor.bytes);
}

void put_port(const ours::Port& port, onnx::ValueInfoProto& proto) {
  proto.set_name(port.name);
  auto& type = *proto.mutable_type()->mutable_tensor_type();
  type.set_elem_type(static_cast<int>(port.type));
  auto& shape = *type.mutable_shape();
  for (const std::int64_t extent : port.shape) {
    extent > 0 ? shape.add_dim()->set_dim_value(extent) : shape.add_dim()->set_dim_param("batch");
  }
}

void put_attribute(const ours::Attribute& attribute, onnx::AttributeProto& proto) {
  if (attribute.graph) {
    proto.set_type(onnx::AttributeProto::GRAPH);
    put_graph(*attribute.graph, proto.name(), *proto.mutable_g());
  } else if (attribute.is_list) {
    proto.set_type(onnx::AttributeProto::INTS);
    for (const std::int64_t integer : attribute.integers) proto.add_ints(integer);
  } else if (!attribute.integers.empty()) {
    proto.set_type(onnx::AttributeProto::INT);
    proto.set_i(attribute.integers[0]);
  } else {
    proto.set_type(onnx::AttributeProto::FLOAT);
    proto.set_f(static_cast<float>(attribute.numbers.at(0)));
  }
}

void put_graph(const ours::Graph& graph, const std::string& name, onnx::GraphProto& proto) {
  proto.set_name(name);
  for (const ours::Port& port : graph.inputs) put_port(port, *proto.add_input());
  for (const ours::Port& port : graph.outputs) put_port(port, *proto.add_output());
  for (const ours::StoredTensor& tensor : graph.initializers)
    put_tensor(tensor, *proto.add_initializer());
  for (const ours::SparseTensor& tensor : graph.sparse_initializers) {
    onnx::SparseTensorProto& sparse = *proto.add_sparse_initializer();
    for (const std::int64_t extent : tensor.shape) sparse.add_dims(extent);
    put_tensor(tensor.values, *sparse.mutable_values());
    put_tensor(tensor.places, *sparse.mutable_indices());
  }
  for (const ours::Node& node : graph.nodes) {
    onnx::NodeProto& written = *proto.add_node();
    written.set_op_type(node.type);
    for (const std::string& input : node.inputs) written.add_input(input);
    for (const std::string& output : node.outputs) written.add_output(output);
    for (const auto& [key, attribute] : node.attributes) {
      onnx::AttributeProto& entry = *written.add_attribute();
      entry.set_name(key);
      put_attribute(attribute, entry);
    }
  }
}

}  // namespace

bool infimum_serialize_onnx(const ours::Graph& graph, std::string& bytes) {
  const google::protobuf::LogSilencer silence;
  onnx::ModelProto model;
  model.set_ir_version(kIrVersion);
  model.set_producer_name("infimum");
  model.add_opset_import()->set_version(graph.opset);
  put_graph(graph, "implicit_model", *model.mutable_graph());
  return model.SerializeToString(&bytes);
}
