#include "batch/stitch.hpp"

#include "solve/form/places.hpp"

namespace sg::SG_ISA {
namespace {

template <int N>
void permute_rows(Point* rows, int count, const int* order) {
  int from[N];
  copy(from, order, N);
  for (Point* end = rows + static_cast<std::ptrdiff_t>(count) * N; rows != end; rows += N) {
    Point moved[N];
    for (int i = 0; i < N; ++i) moved[i] = rows[from[i]];
    copy(rows, moved, N);
  }
}

}  // namespace

Stitch::Stitch(const Chunk& chunk, int stretch)
    : chunk_(chunk),
      stretch_(stretch),
      stretch_count_((chunk.count + stretch - 1) / stretch),
      orders_(stretch_count_ * chunk.degree),
      spare_(chunk.degree) {}

bool Stitch::plan(Point* last) {
  if (orders_ == nullptr || spare_ == nullptr) return false;
  const int degree = chunk_.degree;
  const auto is_bad = [&](int row) { return is_nan(*roots_of(chunk_, row)); };
  int* order = orders_;
  for (int begin = 0; begin < chunk_.count; begin += stretch_, order += degree) {
    int head = begin, tail = lesser(begin + stretch_, chunk_.count) - 1;
    while (head < tail && is_bad(head)) ++head;
    while (head < tail && is_bad(tail)) --tail;
    if (!find_places(order, last, roots_of(chunk_, head), degree)) return false;
    if (is_bad(tail)) continue;
    for (int i = 0; i < degree; ++i) last[i] = roots_of(chunk_, tail)[order[i]];
  }
  return true;
}

void Stitch::apply() {
  const int degree = chunk_.degree;
  const int* order = orders_;
  for (int begin = 0; begin < chunk_.count; begin += stretch_, order += degree) {
    if (is_identity(order, degree)) continue;
    const int count = lesser(stretch_, chunk_.count - begin);
    if (is_tuned(degree))
      with_degree(degree,
                  [&](auto n) { permute_rows<n.value>(roots_of(chunk_, begin), count, order); });
    else
      for (int i = 0; i < count; ++i)
        permute<Point>(roots_of(chunk_, begin + i), order, degree, spare_);
  }
}

}  // namespace sg::SG_ISA
