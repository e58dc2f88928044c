#include "formats/io/codec.hpp"

#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "formats/io/limits.hpp"

namespace infimum::formats {
namespace {

[[noreturn]] void refuse_corrupt_data(const char* detail = nullptr) {
  throw CodecError(detail == nullptr ? "is corrupt" : fmt::format("is corrupt ({})", detail));
}

[[noreturn]] void refuse_large_window() {
  throw CodecError(
      fmt::format("needs a window of over {} MiB; unpack it first", 1 << (kMaxWindowBits - 20)));
}

/// zlib, libbz2 and liblzma name the cursors of their streams alike. Returns what `code` does.
template <class Stream, class Code>
auto code_through(Stream& stream, std::string_view& in, std::span<char>& out, Code code) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<unsigned>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto result = code(in.empty());
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.last(stream.avail_out);
  return result;
}

class GzipCodec final : public Codec {
 public:
  explicit GzipCodec(bool packs) : packs_(packs) {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    constexpr int kDefaultMemoryLevel = 8;
    const int result = packs ? deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                            kGzipWindow, kDefaultMemoryLevel, Z_DEFAULT_STRATEGY)
                             : inflateInit2(&stream_, kGzipWindow);
    if (result != Z_OK) throw std::bad_alloc();
  }
  ~GzipCodec() override { (packs_ ? deflateEnd : inflateEnd)(&stream_); }

  bool step(std::string_view& in, std::span<char>& out) override {
    const int result = code_through(stream_, in, out, [this](bool ends) {
      return packs_ ? deflate(&stream_, ends ? Z_FINISH : Z_NO_FLUSH)
                    : inflate(&stream_, Z_NO_FLUSH);
    });
    if (result == Z_MEM_ERROR) throw std::bad_alloc();
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR) {
      refuse_corrupt_data(stream_.msg);
    }
    return result == Z_STREAM_END;
  }

 private:
  bool packs_;
  z_stream stream_{};
};

class Bzip2Codec final : public Codec {
 public:
  explicit Bzip2Codec(bool packs) : packs_(packs) {
    constexpr int kDefaultLevel = 9;
    const int result = packs ? BZ2_bzCompressInit(&stream_, kDefaultLevel, 0, 0)
                             : BZ2_bzDecompressInit(&stream_, 0, 0);
    if (result != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Codec() override { (packs_ ? BZ2_bzCompressEnd : BZ2_bzDecompressEnd)(&stream_); }

  bool step(std::string_view& in, std::span<char>& out) override {
    const int result = code_through(stream_, in, out, [this](bool ends) {
      return packs_ ? BZ2_bzCompress(&stream_, ends ? BZ_FINISH : BZ_RUN)
                    : BZ2_bzDecompress(&stream_);
    });
    if (result == BZ_MEM_ERROR) throw std::bad_alloc();
    if (result < 0) refuse_corrupt_data();
    return result == BZ_STREAM_END;
  }

 private:
  bool packs_;
  bz_stream stream_{};
};

class XzCodec final : public Codec {
 public:
  explicit XzCodec(bool packs) : packs_(packs) {
    constexpr std::uint64_t kWindowAndTables = (1U << kMaxWindowBits) + (1U << 20U);
    const lzma_ret result = packs
                                ? lzma_easy_encoder(&stream_, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64)
                                : lzma_stream_decoder(&stream_, kWindowAndTables, 0);
    if (result != LZMA_OK) throw std::bad_alloc();
  }
  ~XzCodec() override { lzma_end(&stream_); }

  bool step(std::string_view& in, std::span<char>& out) override {
    const lzma_ret result = code_through(stream_, in, out, [this](bool ends) {
      return lzma_code(&stream_, packs_ && ends ? LZMA_FINISH : LZMA_RUN);
    });
    if (result == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (result == LZMA_MEMLIMIT_ERROR) refuse_large_window();
    if (result != LZMA_OK && result != LZMA_STREAM_END && result != LZMA_BUF_ERROR) {
      refuse_corrupt_data();
    }
    return result == LZMA_STREAM_END;
  }

 private:
  bool packs_;
  lzma_stream stream_{};
};

class ZstdCodec final : public Codec {
 public:
  explicit ZstdCodec(bool packs)
      : packer_(packs ? ZSTD_createCCtx() : nullptr),
        unpacker_(packs ? nullptr : ZSTD_createDCtx()) {
    if (packer_ != nullptr) {
      ZSTD_CCtx_setParameter(packer_, ZSTD_c_checksumFlag, 1);
    } else if (unpacker_ != nullptr) {
      ZSTD_DCtx_setParameter(unpacker_, ZSTD_d_windowLogMax, kMaxWindowBits);
    } else {
      throw std::bad_alloc();
    }
  }
  ~ZstdCodec() override {
    ZSTD_freeCCtx(packer_);
    ZSTD_freeDCtx(unpacker_);
  }

  bool step(std::string_view& in, std::span<char>& out) override {
    const bool ends = in.empty();
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t left =
        packer_ != nullptr
            ? ZSTD_compressStream2(packer_, &to, &from, ends ? ZSTD_e_end : ZSTD_e_continue)
            : ZSTD_decompressStream(unpacker_, &to, &from);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(left);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error == ZSTD_error_frameParameter_windowTooLarge) refuse_large_window();
    if (error != ZSTD_error_no_error) refuse_corrupt_data(ZSTD_getErrorString(error));
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    return left == 0 && (ends || unpacker_ != nullptr);
  }

 private:
  ZSTD_CCtx* packer_;
  ZSTD_DCtx* unpacker_;
};

}  // namespace

std::unique_ptr<Codec> Codec::make(Compression compression, Direction direction) {
  const bool packs = direction == Direction::pack;
  if (compression == Compression::gzip) return std::make_unique<GzipCodec>(packs);
  if (compression == Compression::bzip2) return std::make_unique<Bzip2Codec>(packs);
  if (compression == Compression::xz) return std::make_unique<XzCodec>(packs);
  if (compression == Compression::zstd) return std::make_unique<ZstdCodec>(packs);
  throw std::logic_error("this compression has no codec");
}

}  // namespace infimum::formats
