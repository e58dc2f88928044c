#include "formats/io/json_reader.hpp"
#include "formats/sampled/block_data.hpp"
#include "formats/sdpb/program_decimal.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

class JsonBlockReader final : public JsonReader {
 public:
  JsonBlockReader(InputFile input, const BlockRequest& request)
      : JsonReader(std::move(input)),
        stop_(request.stop),
        converter_(request.precision),
        block_(request.make_block()),
        parts_{{{"c", block_.c, request.shape.rows(), {0, request.shape.rows()}, 2},
                {"B", block_.b, request.shape.rows(), request.kept_rows},
                basis_part("bilinear_bases_even", block_.bases[0]),
                basis_part("bilinear_bases_odd", block_.bases[1])}} {}

  SampledBlock take() {
    read();
    for (const Part& part : parts_) {
      if (!part.is_found) fail(quote(part.key) + " is missing");
    }
    return std::move(block_);
  }

 private:
  struct Part {
    std::string_view key;
    BigMatrix& matrix;
    Index rows;
    Range kept;
    int depth = 3;  ///< Of its numbers, which is 2 for a plain list.
    bool is_found = false;
  };

  static Part basis_part(std::string_view key, BigMatrix& basis) {
    return {key, basis, basis.rows(), {0, basis.rows()}};
  }

  void on_key(std::string_view key) override {
    part_ = std::ranges::find(parts_, key, &Part::key);
    if (part_ == parts_.end()) fail("unknown key " + quote(key));
    if (std::exchange(part_->is_found, true)) fail(quote(key) + " is given twice");
    row_ = col_ = 0;
  }

  void on_value(JsonKind kind, std::string_view text) override {
    const JsonKind wanted = depth_ == 0             ? JsonKind::object
                            : depth_ < part_->depth ? JsonKind::list
                                                    : JsonKind::string;
    if (kind != wanted)
      fail(describe_json_mismatch(wanted, depth_ > 0 ? part_->key : "", kind, text));
    if (depth_ == 2 && row_ == part_->rows) fail_rows("more");
    if (kind != JsonKind::string) {
      ++depth_;
      return;
    }
    if (col_ == part_->matrix.cols()) fail_cols("more");
    const bigfloat::Decimal number = program_decimal(text, *this);
    if (part_->kept.contains(row_))
      converter_.convert(number, part_->matrix.words(row_ - part_->kept.first, col_));
    ++(depth_ == 2 ? row_ : col_);
  }

  void on_end() override {
    if (stop_ != nullptr && stop_->stop_requested()) throw Interrupted();
    if (depth_ == 3) {
      if (col_ < part_->matrix.cols()) fail_cols(std::to_string(col_));
      col_ = 0;
      ++row_;
    }
    if (depth_ == 2 && row_ < part_->rows) fail_rows(std::to_string(row_));
    --depth_;
  }

  [[noreturn]] void fail_rows(std::string_view found) const {
    fail(fmt::format("the block's info calls for {} rows of {}, but there are {}", part_->rows,
                     quote(part_->key), found));
  }
  [[noreturn]] void fail_cols(std::string_view found) const {
    fail(fmt::format("row {} of {} must have {} entries, but has {}", row_, quote(part_->key),
                     part_->matrix.cols(), found));
  }

  const StopToken* stop_;
  bigfloat::DecimalConverter converter_;
  SampledBlock block_;
  std::array<Part, 4> parts_;
  Part* part_ = nullptr;
  int depth_ = 0;
  Index row_ = 0;
  Index col_ = 0;
};

}  // namespace

SampledBlock read_json_block(InputFile input, const BlockRequest& request) {
  return JsonBlockReader(std::move(input), request).take();
}

}  // namespace infimum::formats
