#include <fmt/core.h>

#include <set>

#include "formats/io/json_reader.hpp"
#include "formats/io/text.hpp"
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

JsonKind kind_of(Node node) {
  if (node <= Node::prefactor) return JsonKind::object;
  if (node <= Node::reals) return JsonKind::list;
  return node == Node::integer ? JsonKind::integer : JsonKind::string;
}

class ProgramJsonReader final : public JsonReader {
 public:
  ProgramJsonReader(InputFile input, PmpAssembler& assembler)
      : JsonReader(std::move(input)), assembler_(assembler) {
    assembler.begin_file(name(), [this] { return line(); });
  }

 private:
  struct Frame {
    Node node;
    std::string_view key = {};  ///< Of an object's present member, or that an array lies under.
    std::set<std::string_view> keys = {};
  };

  [[noreturn]] void fail(const std::string& cause) const override { assembler_.fail(cause); }

  void on_value(JsonKind kind, std::string_view text) override {
    if (kind != kind_of(next_)) {
      fail(describe_json_mismatch(kind_of(next_), frames_.empty() ? "" : frames_.back().key, kind,
                                  text));
    }
    if (kind == JsonKind::object) return enter_object();
    if (kind == JsonKind::list) return enter_list();
    if (next_ == Node::coefficient) {
      assembler_.add_coefficient(text);
    } else if (next_ == Node::integer) {
      matrix_->max_poles = std::stoll(std::string(text));
    } else if (const Frame& parent = frames_.back(); parent.node == Node::prefactor) {
      (parent.key == "base" ? prefactor_->base : prefactor_->constant) = assembler_.decimal(text);
    } else {
      reals_.push_back(assembler_.decimal(text));
    }
  }

  void on_key(std::string_view key) override {
    Frame& frame = frames_.back();
    const std::string_view meant = key == "DampedRational" ? "prefactor" : key;
    const Member* member = std::ranges::find_if(kMembers, [&](const Member& known) {
      return known.parent == frame.node && known.key == meant;
    });
    if (member == std::end(kMembers)) fail("unknown key " + quote(key));
    if (!frame.keys.insert(member->key).second) fail(quote(meant) + " is given twice");
    frame.key = member->key;
    next_ = member->node;
  }

  void on_end() override {
    const Frame frame = leave();
    if (frame.node == Node::block) assembler_.end_matrix();
    if (frame.node == Node::row) assembler_.end_row();
    if (frame.node == Node::reals) keep_reals(frame.key, std::exchange(reals_, {}));
    if (frame.node == Node::basis) keep_basis(frame.key, std::exchange(basis_, {}));
    for (const char* key : {"constant", "base"}) {
      if (frame.node == Node::prefactor && !frame.keys.contains(key))
        fail(fmt::format("a prefactor has no '{}'", key));
    }
  }

  void enter_object() {
    if (next_ == Node::block) matrix_ = &assembler_.begin_matrix();
    if (next_ == Node::prefactor) {
      const bool is_reduced = frames_.back().key == "reducedPrefactor";
      prefactor_ = &(is_reduced ? matrix_->reduced_prefactor : matrix_->prefactor).emplace();
    }
    frames_.push_back({next_});
  }

  void enter_list() {
    if (next_ == Node::entry) assembler_.begin_entry();
    if (next_ == Node::polynomial) assembler_.begin_polynomial();
    frames_.push_back({next_, frames_.back().key});
    next_ = element_of(next_);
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
  ProgramJsonReader(std::move(input), assembler).read();
}

}  // namespace infimum::formats::pmp
