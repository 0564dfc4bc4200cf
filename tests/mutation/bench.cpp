// Usage: bench TRIANGLES QUADS MUTANT...
//
// Runs each mutant up to its first difference from the expected quads, and prints a line for it:
// the mutant, the verdict, and how many triangles it took. The core itself must pass first.
#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include "Vbench.h"

using Triangle = std::array<uint32_t, 22>;
using Quad = std::array<uint32_t, 12>;

// A mutant hangs if a triangle takes it this many times the core's cycles. A core that rejected
// no tile would be slower by a factor of 81 at most.
constexpr long PATIENCE = 128;
constexpr long CORE_PATIENCE = 1 << 26;

struct Verdict {
  const char* name;
  size_t taken;
  std::vector<long> cycles;  // from the start, and then from each triangle being taken, to the next
};

template <class Row>
std::vector<Row> read_rows(const char* path) {
  std::vector<Row> rows;
  std::ifstream file(path);
  for (int64_t value; file >> std::ws && !file.eof();) {
    for (uint32_t& field : rows.emplace_back()) {
      file >> value;
      field = static_cast<uint32_t>(value);
    }
  }
  if (file.fail() || rows.empty()) {
    std::cerr << path << ": expected rows of " << Row().size() << " integers\n";
    std::exit(2);
  }
  return rows;
}

// The number that a triangle carries through the core. Even a short run sets each of its bits.
uint32_t tag(size_t triangle) { return triangle * 40503 & 0xffff; }

// The quads still due from the triangles taken so far, in any order within each.
class Scoreboard {
 public:
  explicit Scoreboard(const std::vector<Quad>& expected) : next(expected.begin()), end(expected.end()) {}

  bool settled() const { return due.empty() && (next == end || (*next)[0] >= taken); }
  void take() { taken++; }

  bool accept(const Quad& quad) {
    if (settled()) return false;
    if (due.empty()) {
      for (const uint32_t number = (*next)[0]; next != end && (*next)[0] == number; ++next) {
        due.emplace_back(*next)[0] = tag(number);
      }
      std::reverse(due.begin(), due.end());  // the likeliest quad is then the cheapest to remove
    }
    const auto found = std::find(due.rbegin(), due.rend(), quad);
    if (found == due.rend()) return false;
    due.erase(std::next(found).base());
    return true;
  }

  size_t taken = 0;

 private:
  std::vector<Quad>::const_iterator next, end;
  std::vector<Quad> due;
};

void tick(Vbench& bench) {
  bench.clk = 0;
  bench.eval();
  bench.clk = 1;
  bench.eval();
}

Verdict run(int mutant, const std::vector<Triangle>& triangles, const std::vector<Quad>& expected,
            const Verdict* core) {
  VerilatedContext context;
  context.randReset(2);  // registers start at random
  context.randSeed(1);
  Vbench bench(&context);
  std::mt19937 dice(1);
  Scoreboard board(expected);

  bench.next_mutant = mutant;
  bench.next_rst = 1;
  bench.next_valid = bench.next_ready = 0;
  for (int cycle = 0; cycle < 3; cycle++) tick(bench);
  bench.next_rst = 0;

  bool changed = true;
  std::vector<long> cycles(triangles.size() + 1);
  const auto limit = [&] { return core ? PATIENCE * (core->cycles[board.taken] + 64) : CORE_PATIENCE; };
  while (cycles[board.taken]++ < limit()) {
    // A triangle on offer stays until it is taken. Between offers the ports hold noise.
    if (!bench.next_valid && board.taken < triangles.size() && dice() % 32 == 0) {
      bench.next_valid = 1;
      std::copy_n(triangles[board.taken].begin(), Triangle().size(), bench.next_triangle);
      bench.next_triangle[0] = tag(board.taken);
    } else if (changed) {
      std::generate_n(bench.next_triangle, Triangle().size(), std::ref(dice));
    }
    changed = false;
    // Stalls come in bursts.
    if (dice() % (bench.next_ready ? 16 : 4) == 0) bench.next_ready = !bench.next_ready;
    tick(bench);

    if (bench.idle && !board.settled()) return {"missing", board.taken};
    if (bench.idle && board.taken == triangles.size()) return {"same", board.taken, cycles};
    if (bench.out_valid && bench.next_ready) {
      Quad quad;
      std::copy_n(bench.quad, quad.size(), quad.begin());
      if (!board.accept(quad)) return {"wrong", board.taken};
    }
    if (bench.in_ready && bench.next_valid) {
      board.take();
      bench.next_valid = 0;
      changed = true;
    }
  }
  return {"hang", board.taken};
}

int main(int argc, char** argv) {
  if (argc < 3) {
    std::cerr << "usage: bench TRIANGLES QUADS MUTANT...\n";
    return 2;
  }
  const auto triangles = read_rows<Triangle>(argv[1]);
  const auto expected = read_rows<Quad>(argv[2]);
  const Verdict core = run(0, triangles, expected, nullptr);
  if (core.cycles.empty()) {
    std::cerr << "the study is void: the core itself fails: " << core.name << " at " << core.taken << '\n';
    return 1;
  }
  for (int k = 3; k < argc; k++) {
    const Verdict verdict = run(std::stoi(argv[k]), triangles, expected, &core);
    std::cout << argv[k] << ' ' << verdict.name << ' ' << verdict.taken << std::endl;
  }
}
