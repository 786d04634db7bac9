// Max-sum for the bounded-depth spanning tree, in floats on one thread, with no lower bound.
// Usage: max-sum EDGES N DEPTH SWEEPS, where EDGES has "u v weight" lines and all edges of vertex 0.
// Reading the graph is not timed.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <tuple>
#include <vector>

constexpr int MOST_DEPTH = 32;
constexpr float IMPOSSIBLE = 1e5;

int main(int, char** argv) {
  const int n = std::atoi(argv[2]), depth = std::atoi(argv[3]), sweeps = std::atoi(argv[4]);
  std::vector<std::tuple<float, int, int>> edges;
  std::vector<float> rootWeight(n);
  std::ifstream file(argv[1]);
  int u, v;
  for (double w; file >> u >> v >> w;) {
    if (u == 0) rootWeight[v] = w * n;
    else edges.emplace_back(w * n, u, v);
  }

  const auto started = std::chrono::steady_clock::now();
  std::sort(edges.begin(), edges.end());
  std::vector<int> start(n + 1);
  for (auto [w, a, b] : edges) start[a + 1]++, start[b + 1]++;
  for (int i = 0; i < n; i++) start[i + 1] += start[i];
  std::vector<int> next = start, head(start[n]), reverse(start[n]), label(n);
  std::vector<float> weight(start[n]), price(start[n] * depth), gain(start[n] * depth), bias(n * depth);
  for (auto [w, a, b] : edges) {
    const int up = next[a]++, down = next[b]++;
    head[up] = b, head[down] = a, reverse[up] = down, reverse[down] = up, weight[up] = weight[down] = w;
  }
  for (size_t i = 0; i < price.size(); i++) price[i] = i % depth == 0 ? IMPOSSIBLE : weight[i / depth];

  double best = 1e30;
  for (int sweep = 1; sweep <= sweeps; sweep++) {
    const float reinforcement = 3.0f * sweep * sweep / sweeps / sweeps / sweeps;
    for (v = 1; v < n; v++) {
      float base[MOST_DEPTH], first[MOST_DEPTH], second[MOST_DEPTH], orphaned[MOST_DEPTH], attached[MOST_DEPTH];
      for (int d = 0; d < depth; d++) base[d] = bias[v * depth + d], first[d] = second[d] = IMPOSSIBLE;
      first[0] = rootWeight[v];
      for (int arc = start[v]; arc < start[v + 1]; arc++) {
        for (int d = 0; d < depth; d++) {
          const float cost = price[arc * depth + d] + gain[arc * depth + d];
          base[d] -= gain[arc * depth + d];
          second[d] = std::min(second[d], std::max(first[d], cost));
          first[d] = std::min(first[d], cost);
        }
      }
      float least = 1e30;
      for (int d = 0; d < depth; d++) {
        if (base[d] + first[d] < least) least = base[d] + first[d], label[v] = d;
      }
      for (int d = 0; d < depth; d++)
        bias[v * depth + d] += reinforcement * std::min(300.0f, base[d] + first[d] - least);
      for (int arc = start[v]; arc < start[v + 1]; arc++) {
        float unlinked = 1e30;
        for (int d = 0; d < depth; d++) {
          const float own = gain[arc * depth + d];
          orphaned[d] = base[d] + own;
          attached[d] = orphaned[d] + (price[arc * depth + d] + own == first[d] ? second[d] : first[d]);
          unlinked = std::min(unlinked, attached[d]);
        }
        for (int d = 1, at = reverse[arc] * depth; d < depth; d++) {
          price[at + d] = (price[at + d] + std::min(IMPOSSIBLE, weight[arc] + attached[d - 1] - unlinked)) / 2;
          gain[at + d - 1] = (gain[at + d - 1] + std::max(0.0f, unlinked - orphaned[d] - weight[arc])) / 2;
        }
      }
    }
    double total = 0;
    for (v = 1; v < n; v++) {
      int arc = start[v];
      while (arc < start[v + 1] && label[head[arc]] >= label[v]) arc++;
      total += arc < start[v + 1] ? std::min(weight[arc], rootWeight[v]) : rootWeight[v];
    }
    best = std::min(best, total / n);
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
  std::printf("{\"weight\": %.9f, \"seconds\": %.6f}\n", best, seconds.count());
}
