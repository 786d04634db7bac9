// The cavity method for a window, in floats on one thread, with one kind of member and one cutoff.
// Usage: cavity DEPTH ROOT_SHARE TERMINAL_SHARE CUTOFF POPULATIONS MEMBERS SETTLING SWEEPS. Depths go up to 8.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

constexpr int LANES = 8;
constexpr float NEVER = 1e6;

// Lane h − 1 has B(h − 1) and A(h + 1), which a neighbour at level h needs.
struct Member {
  float asParent[LANES], asChild[LANES];
};

uint64_t state = 1;

uint64_t splitMix() {
  uint64_t z = state += 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

float uniform(uint64_t bits) { return ((bits >> 40) + 0.5f) / (1 << 24); }

int main(int, char** argv) {
  const int depth = std::atoi(argv[1]), populations = std::atoi(argv[5]), size = std::atoi(argv[6]);
  const int settling = std::atoi(argv[7]), sweeps = std::atoi(argv[8]);
  const float rootShare = std::atof(argv[2]), share = std::atof(argv[3]), cutoff = std::atof(argv[4]);
  double sum = 0, squares = 0;
  for (int population = 0; population < populations; population++) {
    std::vector<Member> members(size, Member{});
    auto pick = [&](uint32_t bits) -> Member& { return members[uint64_t(bits) * size >> 32]; };
    double total = 0;
    for (int sweep = 0; sweep < settling + sweeps; sweep++) {
      for (int i = 0; i < size; i++) {
        float price[LANES], children[LANES + 1] = {};
        std::fill_n(price, LANES, NEVER);
        price[depth - 1] = 1.25f * cutoff;
        for (float weight = 0;;) {
          const uint64_t bits = splitMix();
          if ((weight -= std::log(uniform(bits))) > cutoff) break;
          const Member& other = pick(bits);
          for (int h = 0; h < LANES; h++) {
            const float saving = std::min(0.f, other.asChild[h] + weight);
            children[h] += saving;
            price[h] = std::min(price[h], other.asParent[h] + weight - saving);
          }
        }
        price[0] = std::min(NEVER, -std::log1p(-(i + 0.999f * uniform(splitMix())) / size) / rootShare);
        float cost = uniform(splitMix()) < share ? NEVER : 0;
        for (int h = 0; h < depth; h++) cost = std::min(cost, price[h] + children[h]);
        for (int h = 0; h < LANES; h++) {
          members[i].asParent[h] = h > 0 && h < depth ? price[h - 1] + children[h - 1] - cost : NEVER;
          members[i].asChild[h] = h + 1 < depth ? children[h + 1] - cost : NEVER;
        }
        if (sweep < settling) continue;
        const uint64_t bits = splitMix();
        const Member &one = pick(bits), &two = pick(bits >> 32);
        float heaviest = 0;
        for (int h = 0; h + 1 < depth; h++)
          heaviest = std::max({heaviest, -one.asParent[h + 1] - two.asChild[h], -two.asParent[h + 1] - one.asChild[h]});
        const float past = std::max(0.f, heaviest - cutoff);
        total += cost + (heaviest * heaviest - past * past) / 4;
      }
    }
    const double weight = total / size / sweeps;
    sum += weight;
    squares += weight * weight;
  }
  const double mean = sum / populations, variance = (squares - sum * mean) / (populations - 1);
  std::printf("{\"weight\":%.7f,\"stderr\":%.7f,\"seconds\":%.3f}\n", mean, std::sqrt(variance / populations),
              double(std::clock()) / CLOCKS_PER_SEC);
}
