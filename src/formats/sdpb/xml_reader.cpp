#include <expat.h>
#include <fmt/core.h>

#include <charconv>
#include <exception>
#include <utility>

#include "formats/io/input_file.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/text.hpp"
#include "formats/sdpb/pmp_assembler.hpp"

namespace infimum::formats::pmp {
namespace {

enum class Tag {
  document,
  sdp,
  objective,
  matrices,
  matrix,
  elements,
  entry,
  polynomial,
  points,
  scalings,
  basis,
  member,  // Those that follow hold text.
  rows,
  cols,
  coefficient,
  number
};

struct Nesting {
  Tag parent;
  std::string_view name;
  Tag tag;
};

/// Nothing nests deeper than this does.
constexpr Nesting kNestings[] = {{Tag::polynomial, "coeff", Tag::coefficient},
                                 {Tag::entry, "polynomial", Tag::polynomial},
                                 {Tag::document, "sdp", Tag::sdp},
                                 {Tag::sdp, "objective", Tag::objective},
                                 {Tag::sdp, "polynomialVectorMatrices", Tag::matrices},
                                 {Tag::objective, "elt", Tag::number},
                                 {Tag::matrices, "polynomialVectorMatrix", Tag::matrix},
                                 {Tag::matrix, "rows", Tag::rows},
                                 {Tag::matrix, "cols", Tag::cols},
                                 {Tag::matrix, "elements", Tag::elements},
                                 {Tag::matrix, "samplePoints", Tag::points},
                                 {Tag::matrix, "sampleScalings", Tag::scalings},
                                 {Tag::matrix, "bilinearBasis", Tag::basis},
                                 {Tag::elements, "polynomialVector", Tag::entry},
                                 {Tag::points, "elt", Tag::number},
                                 {Tag::scalings, "elt", Tag::number},
                                 {Tag::basis, "polynomial", Tag::member},
                                 {Tag::member, "coeff", Tag::number}};

class XmlReader {
 public:
  XmlReader(InputFile input, PmpAssembler& assembler)
      : input_(std::move(input)), assembler_(assembler) {
    if (!parser_) throw std::bad_alloc();
    XML_Parser parser = parser_.get();
    assembler.begin_file(input_.name(), [this, parser] {
      return skipped_lines_ + static_cast<std::int64_t>(XML_GetCurrentLineNumber(parser));
    });
    XML_SetUserData(parser, this);
    XML_SetElementHandler(
        parser,
        [](void* self, const char* name, const char**) { guard(self, &XmlReader::open, name); },
        [](void* self, const char*) { guard(self, &XmlReader::close); });
    XML_SetCharacterDataHandler(parser, [](void* self, const char* text, int size) {
      guard(self, &XmlReader::add_text, std::string_view(text, size));
    });
    XML_SetStartDoctypeDeclHandler(parser, [](void* self, const char*, const char*, const char*,
                                              int) { guard(self, &XmlReader::refuse_doctype); });
  }

  void read() {
    for (bool has_begun = false, is_last = false; !is_last;) {
      std::string_view piece = input_.read();
      is_last = piece.empty();
      // XML allows no blank lines above its declaration, but people leave them.
      for (; !has_begun && !piece.empty() && is_blank(piece.front()); piece.remove_prefix(1))
        skipped_lines_ += piece.front() == '\n' ? 1 : 0;
      has_begun = has_begun || !piece.empty();
      const auto status =
          XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), is_last ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status == XML_STATUS_OK) continue;
      if (is_last) assembler_.fail("the XML ends early; the file may be truncated");
      assembler_.fail(
          fmt::format("invalid XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }
  }

 private:
  struct Element {
    Tag tag;
    std::string_view name;
    unsigned children = 0;  ///< A bit for each tag.
  };

  static constexpr unsigned bit(Tag tag) { return 1U << static_cast<unsigned>(tag); }

  /// No exception may pass through the parser, which is C.
  template <class Handler, class... Arguments>
  static void guard(void* pointer, Handler handler, Arguments... arguments) {
    auto& self = *static_cast<XmlReader*>(pointer);
    try {
      if (!self.failure_) (self.*handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  void refuse_doctype() { assembler_.fail("a DOCTYPE is not supported"); }

  void open(std::string_view name) {
    Element& parent = open_.back();
    const Nesting* nesting = std::ranges::find_if(kNestings, [&](const Nesting& known) {
      return known.parent == parent.tag && known.name == name;
    });
    if (nesting == std::end(kNestings))
      assembler_.fail(
          fmt::format("the element {} does not belong in {}", quote(name), quote(parent.name)));
    const Tag tag = nesting->tag;
    if ((parent.tag == Tag::sdp || parent.tag == Tag::matrix) && (parent.children & bit(tag)) != 0)
      assembler_.fail(quote(name) + " is given twice");
    parent.children |= bit(tag);
    if (tag == Tag::matrix) matrix_ = &assembler_.begin_matrix();
    if (tag == Tag::entry) assembler_.begin_entry();
    if (tag == Tag::polynomial) assembler_.begin_polynomial();
    open_.push_back({tag, nesting->name});
    text_.clear();
  }

  void add_text(std::string_view text) {
    if (open_.back().tag >= Tag::rows) {
      text_ += text;
      if (text_.size() > 2 * kMaxDigits) assembler_.fail("a number is too long");
    } else if (!trim(text).empty()) {
      assembler_.fail(fmt::format("the text {} does not belong in {}", quote(trim(text)),
                                  quote(open_.back().name)));
    }
  }

  void close() {
    const Element element = open_.back();
    open_.pop_back();
    switch (element.tag) {
      case Tag::coefficient:
        return assembler_.add_coefficient(text_);
      case Tag::number:
        return numbers_.push_back(assembler_.decimal(text_));
      case Tag::objective:
        return assembler_.set_objective(std::exchange(numbers_, {}));
      case Tag::member:
        return members_.push_back(std::exchange(numbers_, {}));
      case Tag::basis:
        return matrix_->bases.fill(std::exchange(members_, {}));
      case Tag::matrix:
        return end_matrix(element);
      case Tag::points:
      case Tag::scalings:
        (element.tag == Tag::points ? matrix_->points : matrix_->scalings) =
            std::exchange(numbers_, {});
        return;
      case Tag::rows:
      case Tag::cols:
        (element.tag == Tag::rows ? rows_ : cols_) = count();
        return;
      default:
        return;
    }
  }

  [[nodiscard]] std::uint32_t count() const {
    const std::string_view text = trim(text_);
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size())
      assembler_.fail(quote(text) + " is not a count");
    return value;
  }

  void end_matrix(const Element& matrix) {
    for (const Nesting& part : kNestings) {
      if (part.parent == Tag::matrix && (matrix.children & bit(part.tag)) == 0)
        assembler_.fail(fmt::format("it has no '{}'", part.name));
    }
    if (rows_ != cols_) assembler_.fail(fmt::format("it is not square: {} by {}", rows_, cols_));
    assembler_.end_matrix(rows_);
  }

  InputFile input_;
  PmpAssembler& assembler_;
  // All that matters is ASCII, and in Latin-1 any bytes in a comment are valid.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("ISO-8859-1"),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;
  std::int64_t skipped_lines_ = 0;
  std::vector<Element> open_{{Tag::document, "the document"}};
  std::string text_;
  PolynomialMatrix* matrix_ = nullptr;
  std::uint32_t rows_ = 0;
  std::uint32_t cols_ = 0;
  Decimals numbers_;
  std::vector<Decimals> members_;
};

}  // namespace

void read_xml(InputFile input, PmpAssembler& assembler) {
  XmlReader(std::move(input), assembler).read();
}

}  // namespace infimum::formats::pmp
