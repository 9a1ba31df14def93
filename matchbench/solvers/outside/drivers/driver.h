// What the C++ drivers share: the resident protocol of docs/adding-a-solver.md.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

using Weight = long long;
using Clock = std::chrono::steady_clock;

struct Edge {
  int u, v;  // from 0
  Weight weight, gain;  // the gain is maximised
};

struct Task {
  int n = 0;
  std::vector<Edge> edges;
  bool perfect, size_first;
  bool unweighted;  // any matching with the most edges is optimal
};

struct Answer {
  std::vector<int> mate;  // -1 where a vertex has none
  std::chrono::duration<double> time;
};

inline Task read_task(const std::string& objective, const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot open " + path);
  Task task;
  const Weight sign = objective.find("min") == std::string::npos ? 1 : -1;
  for (std::string line; std::getline(file, line);) {
    if (line[0] == 'p') std::sscanf(line.c_str(), "p edge %d", &task.n);
    if (line[0] != 'e') continue;
    char* cursor = &line[1];
    const auto next = [&] { return std::strtoll(cursor, &cursor, 10); };
    const int u = next() - 1, v = next() - 1;
    const Weight weight = next();
    task.edges.push_back({u, v, weight, sign * weight});
  }
  task.perfect = objective.find("perfect") != std::string::npos;
  task.size_first = objective.find("cardinality") != std::string::npos;
  task.unweighted = std::all_of(task.edges.begin(), task.edges.end(), [&](const Edge& edge) {
    return edge.gain == task.edges[0].gain && (edge.gain > 0 || task.perfect || task.size_first);
  });
  return task;
}

// Adds a bonus to every gain, so that any larger matching beats any smaller one.
inline void favour_size(Task& task) {
  Weight largest = 0;
  for (const Edge& edge : task.edges) largest = std::max(largest, std::llabs(edge.gain));
  for (Edge& edge : task.edges) edge.gain += largest * task.n + 1;
}

inline void print(const Task& task, const Answer& answer) {
  std::printf("c seconds %.9f\n", answer.time.count());
  if (task.perfect && std::count(answer.mate.begin(), answer.mate.end(), -1)) {
    std::puts("s infeasible");
    return;
  }
  Weight total = 0;
  for (const Edge& edge : task.edges) total += answer.mate[edge.u] == edge.v ? edge.weight : 0;
  std::printf("s %lld\n", total);
  for (int u = 0; u < task.n; ++u)
    if (u < answer.mate[u]) std::printf("m %d %d\n", u + 1, answer.mate[u] + 1);
}

inline void serve(Answer (*solve)(Task&)) {
  for (std::string objective, path;
       std::cin >> objective && std::cin.ignore() && std::getline(std::cin, path);) {
    Task task = read_task(objective, path);
    print(task, solve(task));
    std::puts("end");
    std::fflush(stdout);
  }
}
