#include "support/big.hpp"

#include <cstring>

namespace support {

Big::Big(double x, int exponent) : is_negative_(x < 0) {
  const auto bits = static_cast<std::uint64_t>(std::ldexp(std::frexp(std::abs(x), &exponent_), 64));
  exponent_ += exponent;
  limbs_[length - 1] = static_cast<std::uint32_t>(bits >> 32U);
  limbs_[length - 2] = static_cast<std::uint32_t>(bits);
}

// Every system that the tests run on is little-endian.
Big Big::from_binary128(const void* number) {
  Big x;
  std::memcpy(&x.limbs_[length - 4], number, 16);
  std::uint32_t& top = x.limbs_.back();
  const auto biased = static_cast<int>(top >> 16U & 0x7FFFU);
  x.is_negative_ = top >> 31U != 0;
  top = (top & 0xFFFFU) | (biased != 0 ? 0x10000U : 0);
  x.exponent_ = std::max(biased, 1) - 16383 + 16;
  x.normalise();
  return x;
}

Big Big::operator-() const {
  Big x = *this;
  x.is_negative_ = !is_negative_;
  return x;
}

Big::Limbs Big::shifted_down(int bits) const {
  Limbs moved{};
  const auto whole = static_cast<size_t>(bits / 32);
  for (size_t i = whole; i < length; ++i) {
    const std::uint64_t pair =
        limbs_[i] | (i + 1 < length ? std::uint64_t{limbs_[i + 1]} << 32U : 0);
    moved[i - whole] = static_cast<std::uint32_t>(pair >> (bits % 32));
  }
  return moved;
}

void Big::normalise() {
  for (size_t moves = 0; moves < length && is_zero(); ++moves, exponent_ -= 32)
    std::rotate(limbs_.begin(), limbs_.end() - 1, limbs_.end());
  if (is_zero()) return;
  const int bits = __builtin_clz(limbs_.back());
  for (size_t i = length; i-- > 0;) {
    const std::uint64_t pair = std::uint64_t{limbs_[i]} << 32U | (i > 0 ? limbs_[i - 1] : 0);
    limbs_[i] = static_cast<std::uint32_t>(pair >> (32 - bits));
  }
  exponent_ -= bits;
}

Big operator+(const Big& a, const Big& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  const bool is_swapped = a.exponent_ != b.exponent_
                              ? a.exponent_ < b.exponent_
                              : std::lexicographical_compare(a.limbs_.rbegin(), a.limbs_.rend(),
                                                             b.limbs_.rbegin(), b.limbs_.rend());
  const Big &large = is_swapped ? b : a, &small = is_swapped ? a : b;
  // One bit is kept free for the carry.
  Big sum = large;
  sum.limbs_ = large.shifted_down(1);
  ++sum.exponent_;
  const Big::Limbs other = small.shifted_down(sum.exponent_ - small.exponent_);
  std::int64_t carry = 0;
  for (size_t i = 0; i < Big::length; ++i) {
    carry += std::int64_t{sum.limbs_[i]} +
             (a.is_negative_ == b.is_negative_ ? 1 : -1) * std::int64_t{other[i]};
    sum.limbs_[i] = static_cast<std::uint32_t>(carry);
    carry >>= 32;
  }
  sum.normalise();
  return sum;
}

Big operator*(const Big& a, const Big& b) {
  std::array<std::uint32_t, 2 * Big::length> whole{};
  for (size_t i = 0; i < Big::length; ++i) {
    std::uint64_t carry = 0;
    for (size_t j = 0; j < Big::length && b.limbs_[i] != 0; ++j) {
      carry += std::uint64_t{b.limbs_[i]} * a.limbs_[j] + whole[i + j];
      whole[i + j] = static_cast<std::uint32_t>(carry);
      carry >>= 32U;
    }
    whole[i + Big::length] = static_cast<std::uint32_t>(carry);
  }
  Big product;
  std::copy(whole.begin() + Big::length, whole.end(), product.limbs_.begin());
  product.exponent_ = a.exponent_ + b.exponent_;
  product.is_negative_ = a.is_negative_ != b.is_negative_;
  product.normalise();
  return product;
}

double Big::log2() const {
  return is_zero() ? -infinity
                   : exponent_ - 32 + std::log2(limbs_.back() + 0x1p-32 * limbs_[length - 2]);
}

double log2_sum(double a, double b) {
  return std::min(a, b) == -infinity ? std::max(a, b)
                                     : std::max(a, b) + std::log2(1 + std::exp2(-std::abs(a - b)));
}

double log2_size(const BigComplex& z) { return log2_sum(2 * z.re.log2(), 2 * z.im.log2()) / 2; }

}  // namespace support
