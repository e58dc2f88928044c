#pragma once

#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// Items 0 to size - 1, filed by a count from 0 to size, in circular doubly linked lists.
class CountBuckets {
 public:
  void reset(Index size) {
    size_ = size;
    links_.resize(2 * static_cast<std::size_t>(size) + 1);
    for (Index node = 0; node <= 2 * size; ++node) links_[node] = {node, node};
  }
  void insert(Index item, Index count) {
    const Index head = size_ + count;
    const Index next = links_[head].next;
    links_[item] = {head, next};
    links_[next].previous = item;
    links_[head].next = item;
  }
  void remove(Index item) {
    const Link link = links_[item];
    links_[link.previous].next = link.next;
    links_[link.next].previous = link.previous;
  }
  void move(Index item, Index count) {
    remove(item);
    insert(item, count);
  }

  /// Walk a bucket with: for (i = first(count); is_item(i); i = next(i)).
  [[nodiscard]] Index first(Index count) const { return links_[size_ + count].next; }
  [[nodiscard]] Index next(Index item) const { return links_[item].next; }
  [[nodiscard]] bool is_item(Index node) const { return node < size_; }

 private:
  struct Link {
    Index previous;
    Index next;
  };
  std::vector<Link> links_;
  Index size_ = 0;
};

}  // namespace infimum::linalg
