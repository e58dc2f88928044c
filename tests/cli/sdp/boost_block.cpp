// Writes a binary block with Boost.Serialization and GMP themselves, in the order of SDPB's fields:
// boost_block BITS OUTPUT. Standard input has B, c and the two bases, each as its counts of rows
// and columns and then its decimals, row by row.
#include <gmpxx.h>

#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/vector.hpp>
#include <boost/serialization/version.hpp>
#include <fstream>
#include <iostream>

namespace {

struct GmpNumber {
  mpf_class value;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    const mpf_ptr raw = value.get_mpf_t();
    const bool is_zero = raw->_mp_size == 0;
    archive << is_zero;
    if (is_zero) return;
    std::vector<mp_limb_t> limbs(raw->_mp_d, raw->_mp_d + std::abs(raw->_mp_size));
    limbs.resize(raw->_mp_prec + 1, ~mp_limb_t{0});  // The unused ones may hold anything.
    archive << raw->_mp_size << raw->_mp_exp;
    archive << boost::serialization::make_array(limbs.data(), limbs.size());
  }
};

struct GmpMatrix {
  int height = 0;
  int width = 0;
  int stride = 0;
  std::vector<GmpNumber> entries;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive << height << width << stride;
    archive << boost::serialization::make_array(entries.data(), entries.size());
  }
};

GmpMatrix read_gmp_matrix() {
  GmpMatrix matrix;
  std::cin >> matrix.height >> matrix.width;
  matrix.stride = std::max(matrix.height, 1);  // As in Elemental.
  matrix.entries.resize(static_cast<std::size_t>(matrix.stride) * matrix.width);
  for (int i = 0; i < matrix.height; ++i) {
    for (int j = 0; j < matrix.width; ++j) std::cin >> matrix.entries[i + j * matrix.stride].value;
  }
  return matrix;
}

}  // namespace

BOOST_CLASS_VERSION(GmpNumber, 1)

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const mp_bitcnt_t precision = std::stoul(argv[1]);
  mpf_set_default_prec(precision);
  const GmpMatrix b = read_gmp_matrix();
  const std::vector<GmpNumber> c = read_gmp_matrix().entries;
  const GmpMatrix even = read_gmp_matrix();
  const GmpMatrix odd = read_gmp_matrix();
  std::ofstream file(argv[2], std::ios::binary);
  boost::archive::binary_oarchive(file) << precision << b << c << even << odd;
  return std::cin && file ? 0 : 1;
}
