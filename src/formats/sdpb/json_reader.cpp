#include <fmt/core.h>

#include <istream>
#include <nlohmann/json.hpp>
#include <set>

#include "formats/io/text_stream.hpp"
#include "formats/sdpb/pmp_assembler.hpp"

namespace infimum::formats::pmp {
namespace {

/// What a value of the file stands for. Nothing nests deeper than these do.
enum class Node {
  program,
  block,
  prefactor,  // Objects end here.
  blocks,
  rows,
  row,
  entry,
  polynomial,
  basis,
  reals,  // Arrays end here.
  coefficient,
  real,
  integer
};

struct Member {
  Node parent;
  std::string_view key;
  Node node;
};

constexpr Member kMembers[] = {{Node::program, "objective", Node::reals},
                               {Node::program, "normalization", Node::reals},
                               {Node::program, "PositiveMatrixWithPrefactorArray", Node::blocks},
                               {Node::block, "polynomials", Node::rows},
                               {Node::block, "prefactor", Node::prefactor},
                               {Node::block, "reducedPrefactor", Node::prefactor},
                               {Node::block, "maxNumPoles", Node::integer},
                               {Node::block, "samplePoints", Node::reals},
                               {Node::block, "sampleScalings", Node::reals},
                               {Node::block, "reducedSampleScalings", Node::reals},
                               {Node::block, "bilinearBasis", Node::basis},
                               {Node::block, "bilinearBasis_0", Node::basis},
                               {Node::block, "bilinearBasis_1", Node::basis},
                               {Node::prefactor, "constant", Node::real},
                               {Node::prefactor, "base", Node::real},
                               {Node::prefactor, "poles", Node::reals}};

Node element_of(Node array) {
  switch (array) {
    case Node::blocks:
      return Node::block;
    case Node::rows:
      return Node::row;
    case Node::row:
      return Node::entry;
    case Node::entry:
      return Node::polynomial;
    case Node::polynomial:
      return Node::coefficient;
    case Node::basis:
      return Node::reals;
    default:
      return Node::real;
  }
}

bool is_object(Node node) {
  return node <= Node::prefactor;
}

bool is_array(Node node) {
  return !is_object(node) && node <= Node::reals;
}

class JsonReader : public nlohmann::json::json_sax_t {
 public:
  JsonReader(InputFile input, PmpAssembler& assembler)
      : text_(std::move(input)), assembler_(assembler) {
    assembler.begin_file(text_.name(), [this] { return text_.line(); });
  }

  void read() {
    std::istream stream(&text_);
    nlohmann::json::sax_parse(stream, static_cast<json_sax*>(this));
  }

  bool null() override { unexpected("null"); }
  bool boolean(bool value) override { unexpected(value ? "true" : "false"); }
  bool binary(binary_t& /*value*/) override { unexpected("binary data"); }
  bool number_float(number_float_t /*value*/, const std::string& text) override {
    unexpected(quote(text) + " without quotes");
  }
  bool number_unsigned(number_unsigned_t value) override {
    return number_integer(
        static_cast<number_integer_t>(std::min<number_unsigned_t>(value, INT64_MAX)));
  }
  bool number_integer(number_integer_t value) override {
    if (next_ != Node::integer) unexpected(fmt::format("{} without quotes", value));
    matrix_->max_poles = value;
    return true;
  }

  bool string(std::string& text) override {
    if (next_ == Node::coefficient) {
      assembler_.add_coefficient(text);
    } else if (next_ != Node::real) {
      unexpected("the string " + quote(text));
    } else if (const Frame& parent = frames_.back(); parent.node == Node::prefactor) {
      (parent.key == "base" ? prefactor_->base : prefactor_->constant) = assembler_.decimal(text);
    } else {
      reals_.push_back(assembler_.decimal(text));
    }
    return true;
  }

  bool key(std::string& key) override {
    Frame& frame = frames_.back();
    const std::string_view name = key == "DampedRational" ? "prefactor" : std::string_view(key);
    const Member* member = std::ranges::find_if(kMembers, [&](const Member& known) {
      return known.parent == frame.node && known.key == name;
    });
    if (member == std::end(kMembers)) assembler_.fail("unknown key " + quote(key));
    if (!frame.keys.insert(member->key).second) assembler_.fail(quote(name) + " is given twice");
    frame.key = member->key;
    next_ = member->node;
    return true;
  }

  bool start_object(std::size_t /*size*/) override {
    if (!is_object(next_)) unexpected("an object");
    if (next_ == Node::block) matrix_ = &assembler_.begin_matrix();
    if (next_ == Node::prefactor) {
      const bool is_reduced = frames_.back().key == "reducedPrefactor";
      prefactor_ = &(is_reduced ? matrix_->reduced_prefactor : matrix_->prefactor).emplace();
    }
    frames_.push_back({next_});
    return true;
  }

  bool end_object() override {
    const Frame frame = leave();
    if (frame.node == Node::block) assembler_.end_matrix();
    for (const char* key : {"constant", "base"}) {
      if (frame.node == Node::prefactor && !frame.keys.contains(key))
        assembler_.fail(fmt::format("a prefactor has no '{}'", key));
    }
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    if (!is_array(next_)) unexpected("a list");
    if (next_ == Node::entry) assembler_.begin_entry();
    if (next_ == Node::polynomial) assembler_.begin_polynomial();
    frames_.push_back({next_, frames_.back().key});
    next_ = element_of(next_);
    return true;
  }

  bool end_array() override {
    const Frame frame = leave();
    if (frame.node == Node::row) assembler_.end_row();
    if (frame.node == Node::reals) keep_reals(frame.key, std::exchange(reals_, {}));
    if (frame.node == Node::basis) keep_basis(frame.key, std::exchange(basis_, {}));
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) override {
    assembler_.fail(describe_json_error(token, error.what()));
  }

 private:
  struct Frame {
    Node node;
    std::string_view key = {};  ///< Of an object's present member, or that an array lies under.
    std::set<std::string_view> keys = {};
  };

  [[noreturn]] void unexpected(const std::string& found) const {
    const char* wanted = is_object(next_)         ? "an object"
                         : is_array(next_)        ? "a list"
                         : next_ == Node::integer ? "a whole number without quotes"
                                                  : "a number in quotes";
    assembler_.fail(fmt::format("expected {}{}, but found {}", wanted,
                                frames_.empty() ? "" : " in " + quote(frames_.back().key), found));
  }

  Frame leave() {
    Frame frame = std::move(frames_.back());
    frames_.pop_back();
    next_ = frame.node;
    return frame;
  }

  void keep_reals(std::string_view key, Decimals reals) {
    if (key == "objective") return assembler_.set_objective(std::move(reals));
    if (key == "normalization") return assembler_.set_normalization(std::move(reals));
    if (key.starts_with("bilinearBasis")) return basis_.push_back(std::move(reals));
    if (key == "poles") {
      prefactor_->poles = std::move(reals);
      return;
    }
    (key == "samplePoints"     ? matrix_->points
     : key == "sampleScalings" ? matrix_->scalings
                               : matrix_->reduced_scalings) = std::move(reals);
  }

  void keep_basis(std::string_view key, const std::vector<Decimals>& basis) {
    for (const int parity : {0, 1}) {
      auto& kept = matrix_->bases.at(parity);
      if (key == "bilinearBasis" ? !kept : key.back() == '0' + parity) kept = basis;
    }
  }

  TextStream text_;
  PmpAssembler& assembler_;
  Node next_ = Node::program;
  std::vector<Frame> frames_;
  PolynomialMatrix* matrix_ = nullptr;
  Prefactor* prefactor_ = nullptr;
  Decimals reals_;
  std::vector<Decimals> basis_;
};

}  // namespace

void read_json(InputFile input, PmpAssembler& assembler) {
  JsonReader(std::move(input), assembler).read();
}

}  // namespace infimum::formats::pmp
