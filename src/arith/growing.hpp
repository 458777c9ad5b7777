// A list on the heap, for working data whose length has no useful bound.
#pragma once
#include "arith/arrays.hpp"

namespace sg::SG_ISA {

// For plain data of any alignment. If memory runs out, it drops what it cannot hold, and says so
// from then on.
template <class T>
class Growing {
 public:
  Growing() = default;
  Growing(const Growing&) = delete;
  Growing& operator=(const Growing&) = delete;
  SG_INLINE ~Growing() { std::free(block_); }

  SG_INLINE void clear() { size_ = 0; }
  // Returns the first of `count` new last entries, or null.
  SG_INLINE T* extend(int count = 1) {
    if (size_ + count > capacity_ &&
        !reserve(greater(2 * size_, sizeof(T) < 1500 ? 15 : 0) + count))
      return nullptr;
    size_ += count;
    return data_ + size_ - count;
  }
  SG_INLINE void push(const T& value) {
    if (T* last = extend()) *last = value;
  }
  SG_INLINE void insert_at(int place, const T& value) {
    push(value);
    if (!has_memory_) return;
    for (int i = size_ - 1; i > place; --i) data_[i] = data_[i - 1];
    data_[place] = value;
  }
  // Keeps the list in ascending order of key(value).
  template <class Key>
  SG_INLINE void insert(const T& value, Key key) {
    int place = size_;
    while (place > 0 && key(value) < key(data_[place - 1])) --place;
    insert_at(place, value);
  }

  SG_OUTLINE bool reserve(int capacity) {
    void* block = std::malloc(sizeof(T) * static_cast<std::size_t>(capacity) + alignof(T));
    if (block == nullptr) return has_memory_ = false;
    const std::size_t padding = alignof(T) - reinterpret_cast<std::uintptr_t>(block) % alignof(T);
    void* start = static_cast<char*>(block) + padding;
    if (size_ > 0) __builtin_memcpy(start, data_, sizeof(T) * static_cast<std::size_t>(size_));
    std::free(block_);
    block_ = block;
    data_ = static_cast<T*>(start);
    capacity_ = capacity;
    return true;
  }

  SG_INLINE bool has_memory() const { return has_memory_; }
  SG_INLINE int size() const { return size_; }
  SG_INLINE T& operator[](int i) const { return data_[i]; }
  SG_INLINE T* begin() const { return data_; }
  SG_INLINE T* end() const { return data_ + size_; }

 private:
  void* block_ = nullptr;
  T* data_ = nullptr;
  int size_ = 0, capacity_ = 0;
  bool has_memory_ = true;
};

}  // namespace sg::SG_ISA
