// Kruskal over Poisson arrivals in time order, on one thread. Usage: kruskal N
// It gives the weight alone: no tree, depth or diameter, and no random access to the graph.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

static void printTrial(uint64_t n, uint64_t seed) {
  const auto started = std::chrono::steady_clock::now();
  std::mt19937_64 random(seed);
  std::vector<int32_t> link(n, -1);  // a root holds minus its component's size
  const auto root = [&](int32_t v) {
    while (link[v] >= 0) {
      if (link[link[v]] >= 0) link[v] = link[link[v]];
      v = link[v];
    }
    return v;
  };
  const auto vertex = [&] { return int32_t((__uint128_t(random()) * n) >> 64); };

  double weight = 0;
  uint64_t skipped = 0;
  double time = 0;
  for (uint64_t components = n; components > 1;) {
    int32_t a = root(vertex()), b = root(vertex());
    skipped++;
    if (a == b) continue;
    // The time of `skipped` arrivals is one gamma variate.
    time += std::gamma_distribution<double>(double(skipped), 2.0 / n / n)(random);
    skipped = 0;
    if (link[a] > link[b]) std::swap(a, b);
    link[a] += link[b];
    link[b] = a;
    weight += time;
    components--;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
  std::printf("{\"weight\": %.9f, \"seconds\": %.6f}", weight, seconds.count());
}

int main(int, char** argv) {
  for (uint64_t seed = 1; seed <= 3; seed++) {
    std::printf(seed == 1 ? "{\"trials\": [" : ", ");
    printTrial(std::strtoull(argv[1], nullptr, 10), seed);
  }
  std::printf("]}\n");
}
