// The Boost Graph Library's two matching codes as a resident program.

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/max_cardinality_matching.hpp>
#include <boost/graph/maximum_weighted_matching.hpp>

#include "driver.h"

using Gain = boost::property<boost::edge_weight_t, Weight>;
using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Gain>;

Answer solve(Task& task) {
  if (task.perfect || task.size_first) favour_size(task);
  Graph graph(task.n);
  for (const Edge& edge : task.edges)  // Boost would match a lone edge that loses weight
    if (edge.gain > 0) boost::add_edge(edge.u, edge.v, Gain(edge.gain), graph);
  std::vector<Graph::vertex_descriptor> mate(task.n);
  const auto start = Clock::now();
  if (task.unweighted) boost::edmonds_maximum_cardinality_matching(graph, mate.data());
  else boost::maximum_weighted_matching(graph, mate.data());
  const auto time = Clock::now() - start;
  return {{mate.begin(), mate.end()}, time};  // its null vertex becomes -1
}

int main() { serve(solve); }
