import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.jgrapht.alg.interfaces.MatchingAlgorithm;
import org.jgrapht.alg.matching.SparseEdmondsMaximumCardinalityMatching;
import org.jgrapht.alg.matching.blossom.v5.*;
import org.jgrapht.generate.GnmRandomGraphGenerator;
import org.jgrapht.graph.*;
import org.jgrapht.util.SupplierUtil;

/** JGraphT's Blossom V and its cardinality search as a resident program. */
public class JGraphT {
  static final long WARM_UP_NANOSECONDS = 2_000_000_000L;
  static final long STACK_BYTES = 512L << 20; // for deep blossoms

  static class Graph extends SimpleWeightedGraph<Integer, DefaultWeightedEdge> {
    Graph() {
      super(SupplierUtil.createIntegerSupplier(1), DefaultWeightedEdge::new);
    }
  }

  static Graph read(String path) throws IOException {
    var graph = new Graph();
    try (var file = Files.newBufferedReader(Path.of(path))) {
      for (String line; (line = file.readLine()) != null; ) {
        String[] words = line.split(" ");
        if (words[0].equals("p")) {
          for (int left = Integer.parseInt(words[2]); left > 0; left--) graph.addVertex();
        } else if (words[0].equals("e")) {
          var edge = graph.addEdge(Integer.valueOf(words[1]), Integer.valueOf(words[2]));
          graph.setEdgeWeight(edge, Long.parseLong(words[3]));
        }
      }
    }
    return graph;
  }

  /** The matched edges, or null if there is no perfect matching. */
  static Set<DefaultWeightedEdge> solve(Graph graph, String objective) {
    var sense = objective.startsWith("min") ? ObjectiveSense.MINIMIZE : ObjectiveSense.MAXIMIZE;
    try {
      MatchingAlgorithm<Integer, DefaultWeightedEdge> algorithm =
          objective.equals("cardinality") ? new SparseEdmondsMaximumCardinalityMatching<>(graph)
          : objective.equals("max-weight") ? new KolmogorovWeightedMatching<>(graph, sense)
          : new KolmogorovWeightedPerfectMatching<>(graph, sense);
      return algorithm.getMatching().getEdges();
    } catch (IllegalArgumentException error) {
      if (String.valueOf(error.getMessage()).contains("no perfect matching")) return null;
      throw error;
    }
  }

  /** A JVM compiles only what has run thousands of times, which a few tiny solves do not reach. */
  static void warmUp(String objective) {
    var random = new Random(0);
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOSECONDS; ) {
      var graph = new Graph();
      new GnmRandomGraphGenerator<Integer, DefaultWeightedEdge>(200, 1000, random, false, false)
          .generateGraph(graph);
      for (var edge : graph.edgeSet()) graph.setEdgeWeight(edge, random.nextInt(1000));
      solve(graph, objective);
    }
  }

  /** Only the solving thread gets a large stack, since each one's counts as address space. */
  public static void main(String[] arguments) {
    Runnable serving = () -> {
      try {
        serve();
      } catch (IOException | RuntimeException | Error error) {
        System.err.println(error);
        System.exit(1);
      }
    };
    new Thread(null, serving, "solver", STACK_BYTES).start();
  }

  static void serve() throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in));
    var out = new PrintWriter(System.out);
    var warm = new HashSet<String>();
    for (String request; (request = requests.readLine()) != null; out.flush()) {
      String[] words = request.split(" ", 2);
      if (warm.add(words[0])) warmUp(words[0]);
      Graph graph = read(words[1]);
      long start = System.nanoTime();
      var matched = solve(graph, words[0]);
      out.println("c seconds " + (System.nanoTime() - start) / 1e9);
      long total = 0;
      for (var edge : matched == null ? Set.<DefaultWeightedEdge>of() : matched) {
        total += (long) graph.getEdgeWeight(edge);
        out.println("m " + graph.getEdgeSource(edge) + " " + graph.getEdgeTarget(edge));
      }
      out.println(matched == null ? "s infeasible" : "s " + total);
      out.println("end");
    }
  }
}
