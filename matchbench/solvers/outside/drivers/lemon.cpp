// LEMON's three matching codes as a resident program.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <type_traits>

#include "driver.h"

using Graph = lemon::SmartGraph;  // the leanest of its graphs that can hold any set of edges
using Gains = Graph::EdgeMap<Weight>;
using Perfect = lemon::MaxWeightedPerfectMatching<Graph, Gains>;

template <typename Algorithm, typename... Maps>
Answer timed(const Graph& graph, const Maps&... maps) {
  std::vector<int> mate(graph.nodeNum(), -1);
  const auto start = Clock::now();
  Algorithm algorithm(graph, maps...);
  bool found = true;
  if constexpr (std::is_same_v<Algorithm, Perfect>) found = algorithm.run();
  else algorithm.run();
  for (int u = 0; found && u < graph.nodeNum(); ++u)
    mate[u] = Graph::id(algorithm.mate(Graph::nodeFromId(u)));
  return {std::move(mate), Clock::now() - start};
}

Answer solve(Task& task) {
  if (task.size_first) favour_size(task);
  Graph graph;
  for (int u = 0; u < task.n; ++u) graph.addNode();
  for (const Edge& edge : task.edges)
    graph.addEdge(Graph::nodeFromId(edge.u), Graph::nodeFromId(edge.v));
  if (task.unweighted) return timed<lemon::MaxMatching<Graph>>(graph);
  Gains gains(graph);
  for (int i = 0; i < graph.edgeNum(); ++i) gains[Graph::edgeFromId(i)] = task.edges[i].gain;
  if (task.perfect) return timed<Perfect>(graph, gains);
  return timed<lemon::MaxWeightedMatching<Graph, Gains>>(graph, gains);
}

int main() { serve(solve); }
