// Plain annealing of depth labels on a complete graph, on one thread. It gives a tree's weight, and no bound.
// Usage: anneal MATRIX depth|diameter BOUND ROOT MOVES. The file has n, then the n × n weights.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>
using namespace std;

const int NEIGHBOURS = 8;
int n;
vector<vector<float>> weight;
vector<vector<int>> byDistance;
vector<int> label, parent;
vector<float> cost;
struct Undo { int vertex, parent; float cost; };
vector<Undo> journal;
double rise;

uint64_t state = 1;
uint32_t below(uint32_t count) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (state >> 32) * count >> 32;
}

void attach(int v, int to, float price) {
  journal.push_back({v, parent[v], cost[v]});
  rise += price - cost[v];
  parent[v] = to;
  cost[v] = price;
}

// The two ends of a centre edge pay half of it each.
void chooseParent(int v) {
  for (int u : byDistance[v]) {
    if (label[u] < label[v]) return attach(v, u, weight[v][u]);
    if (label[v] == 0 && label[u] == 0) return attach(v, u, weight[v][u] / 2);
  }
  attach(v, -1, 0);
}

// After v's label has changed from `before`, only those between the two labels can change parents.
void mend(int v, int before) {
  const int now = label[v];
  const float* row = weight[v].data();
  chooseParent(v);
  if (now < before) {
    for (int u = 0; u < n; u++)
      if (row[u] < cost[u] && label[u] > now) attach(u, v, row[u]);
  } else {
    for (int u = 0; u < n; u++)
      if (parent[u] == v && label[u] <= now) chooseParent(u);
  }
}

int main(int, char** argv) {
  ifstream file(argv[1]);
  file >> n;
  weight.assign(n, vector<float>(n));
  for (auto& row : weight) for (float& each : row) file >> each;
  const bool rooted = string(argv[2]) == "depth";
  const int bound = stoi(argv[3]), root = stoi(argv[4]), depth = rooted ? bound : bound / 2;
  const long moves = stol(argv[5]);

  const auto startedAt = chrono::steady_clock::now();
  double nearest = 0;
  byDistance.resize(n);
  for (int v = 0; v < n; v++) {
    for (int u = 0; u < n; u++) if (u != v) byDistance[v].push_back(u);
    sort(byDistance[v].begin(), byDistance[v].end(), [&](int a, int b) { return weight[v][a] < weight[v][b]; });
    nearest += weight[v][byDistance[v][0]] / n;
    label.push_back(1 + below(depth));
  }
  label[root] = 0;
  if (!rooted && bound % 2) label[byDistance[root][0]] = 0;
  parent.assign(n, -1);
  cost.assign(n, 0);
  for (int v = 0; v < n; v++) chooseParent(v);

  double total = rise, least = total, temperature = nearest / 2;
  const double cooling = pow(2.0 / 100, 1.0 / moves);
  vector<int> best = label;
  for (long move = 0; move < moves; move++, temperature *= cooling) {
    const int v = below(n), u = below(2) ? byDistance[v][below(min(NEIGHBOURS, n - 1))] : v;
    const int oldV = label[v], oldU = label[u], wanted = u == v ? 1 + below(depth) : oldU;
    if (wanted == oldV || ((rooted || u == v) && min(oldV, oldU) == 0)) continue;
    journal.clear();
    rise = 0;
    label[u] = oldV;
    label[v] = wanted;
    mend(v, oldV);
    if (u != v) mend(u, oldU);
    if (rise <= 0 || rise < -temperature * log((below(1 << 24) + 0.5) / (1 << 24))) {
      if ((total += rise) < least - 1e-9) least = total, best = label;
      continue;
    }
    label[u] = oldU;
    label[v] = oldV;
    for (auto undo = journal.rbegin(); undo != journal.rend(); ++undo)
      parent[undo->vertex] = undo->parent, cost[undo->vertex] = undo->cost;
  }
  label = best;
  for (int v = 0; v < n; v++) chooseParent(v);
  printf("{\"weight\": %.6f, \"seconds\": %.3f}\n", accumulate(cost.begin(), cost.end(), 0.0),
         chrono::duration<double>(chrono::steady_clock::now() - startedAt).count());
}
