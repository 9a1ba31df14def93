// `lemon_loop FILE OBJECTIVE REPEATS` solves one graph again and again, with nothing in between.
// It prints an answer as an external program does, with the median time.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include "../matchbench/solvers/outside/drivers/driver.h"

using Graph = lemon::SmartGraph;
using Gains = Graph::EdgeMap<Weight>;

template <typename Algorithm>
Answer loop(const Graph& graph, const Gains& gains, int repeats) {
  std::vector<std::chrono::duration<double>> times;
  std::vector<int> mate(graph.nodeNum());
  while (repeats--) {
    const auto start = Clock::now();
    Algorithm algorithm(graph, gains);
    algorithm.run();
    for (int u = 0; u < graph.nodeNum(); ++u)
      mate[u] = Graph::id(algorithm.mate(Graph::nodeFromId(u)));
    times.push_back(Clock::now() - start);
  }
  std::sort(times.begin(), times.end());
  return {mate, times[times.size() / 2]};
}

int main(int, char** arguments) {
  const Task task = read_task(arguments[2], arguments[1]);
  const int repeats = std::atoi(arguments[3]);
  Graph graph;
  Gains gains(graph);
  for (int u = 0; u < task.n; ++u) graph.addNode();
  for (const Edge& edge : task.edges)
    gains.set(graph.addEdge(Graph::nodeFromId(edge.u), Graph::nodeFromId(edge.v)), edge.gain);
  if (task.perfect)
    print(task, loop<lemon::MaxWeightedPerfectMatching<Graph, Gains>>(graph, gains, repeats));
  else
    print(task, loop<lemon::MaxWeightedMatching<Graph, Gains>>(graph, gains, repeats));
}
