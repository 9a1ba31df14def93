"""One small file of each format, and ways to read text without a file."""

from decimal import Decimal

from matchbench.inputs.files import parse_instance
from matchbench.inputs.layout import Layout
from matchbench.inputs.text.decoding import decode
from matchbench.model.objective import Objective

PATH = {("1", "2"): 3, ("2", "3"): Decimal("10.5"), ("3", "4"): 200}
NAMED = {("Zoë", "b c"): 3, ("b c", "c"): Decimal("10.5"), ("c", "d"): 200}
TRIANGLE = {("1", "2"): 30, ("1", "3"): 40, ("2", "3"): 50}

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="undirected">
<node id="Zoë"/><node id="b c"/><node id="c"/><node id="d"/>
<edge source="Zoë" target="b c"><data key="w">3</data></edge>
<edge source="b c" target="c"><data key="w">10.5</data></edge>
<edge source="c" target="d"><data key="w">200</data></edge>
</graph>
</graphml>
"""

GML = """graph [
node [ id 0 label "Zoë" ] node [ id 1 label "b c" ] node [ id 2 label "c" ] node [ id 3 label "d" ]
edge [ source 0 target 1 weight 3 ]
edge [ source 1 target 2 weight 10.5 ]
edge [ source 2 target 3 weight 200 ]
]
"""

GEXF = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" version="1.3">
<graph defaultedgetype="undirected">
<nodes><node id="0" label="Zoë"/><node id="1" label="b c"/><node id="c"/><node id="d"/></nodes>
<edges>
<edge source="0" target="1" weight="3"/>
<edge source="1" target="c" weight="10.5"/>
<edge source="c" target="d" weight="200"/>
</edges>
</graph>
</gexf>
"""

NODE_LINK = """{"directed": false,
"nodes": [{"id": "Zoë"}, {"id": "b c"}, {"id": "c"}, {"id": "d"}],
"links": [
{"source": "Zoë", "target": "b c", "weight": 3},
{"source": "b c", "target": "c", "weight": 10.5},
{"source": "c", "target": "d", "weight": 200}
]}
"""

PAJEK = '*Vertices 4\n1 "Zoë"\n2 "b c" 0.5 0.5\n3 c\n4 d\n*Edges\n1 2 3\n2 3 10.5\n3 4 200\n'
LGF = '@nodes\nlabel\nZoë\n"b c"\nc\nd\n@edges\nweight\nZoë "b c" 3\n"b c" c 10.5\nc d 200\n'
UNIT_PATH = {("0", "1"): 1, ("1", "2"): 1, ("2", "3"): 1}

TSP = "NAME : café\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : "

SAMPLES = {
    "edge": ("c café\np edge 4 3\ne 1 2 3\ne 2 3 10.5\ne 3 4 200\n", PATH),
    "asn": ("p asn 4 3\nn 1\nn 3\na 1 2 3\na 3 2 10.5\na 3 4 200\n", PATH),
    "geom": ("c café\np geom 3 2\nv 200 0\nv 230 0\nv 200 40\n", TRIANGLE),
    "bare": ("200 0\n230 0\n200 40\n", TRIANGLE),
    "counted": ("3\n200 0\n230 0\n200 40\n", TRIANGLE),
    "blossom": ("5 3\n1 2 3\n2 3 10.5\n3 4 200\n", PATH),
    "tsplib": (TSP + "EUC_2D\nNODE_COORD_SECTION\n1 200 0\n2 230 0\n3 200 40\nEOF\n", TRIANGLE),
    "explicit": (
        TSP + "EXPLICIT\nEDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n30 40\n50\nEOF\n",
        TRIANGLE,
    ),
    "csv": ("source,target,weight\nZoë,b c,3\nb c,c,10.5\nc,d,200\n", NAMED),
    "networkx": ("1 2 {'weight': 3}\n2 3 {'weight': 10.5}\n3 4 {'weight': 200, 'a': 'b'}\n", PATH),
    "points": ("x,y\n200,0\n230,0\n200,40\n", TRIANGLE),
    "mtx": (
        "%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n2 1 3\n3 2 10.5\n4 3 200\n",
        PATH,
    ),
    "pace": ("c café\np tw 4 3\n1 2\n2 3\n3 4\n", dict.fromkeys(PATH, 1)),
    "stp": ("SECTION Graph\nNodes 4\nEdges 3\nE 1 2 3\nE 2 3 10.5\nE 3 4 200\nEND\nEOF\n", PATH),
    "konect": ("% sym posweighted\n% 3 4 4\n1 2 3\n2 3 10.5\n3 4 200\n", PATH),
    "metis": ("% café\n4 3 1\n2 3\n1 3 3 10.5\n2 10.5 4 200\n3 200\n", PATH),
    "from one": ("4\n3\n1 2 3\n2 3 10.5\n3 4 200\n", PATH),
    "lkh": (
        TSP + "FLOOR_2D\nSCALE : 10\nNODE_COORD_SECTION\n1 200 0\n2 230 0\n3 200 40\n",
        TRIANGLE,
    ),
    "matrix": ("0 3 NA NA\n3 0 10.5 NA\nNA 10.5 0 200\nNA NA 200 0\n", PATH),
    "named matrix": (",Zoë,b c,c,d\nZoë,0,3,,\nb c,3,0,10.5,\nc,,10.5,0,200\nd,,,200,0\n", NAMED),
    "graphml": (GRAPHML, NAMED),
    "gml": (GML, NAMED),
    "gexf": (GEXF, NAMED),
    "node-link": (NODE_LINK, NAMED),
    "pajek": (PAJEK, NAMED),
    "bare pajek": ("*Vertices 4\n*Edges\n1 2 3\n2 3 10.5\n3 4 200\n", PATH),
    "lgf": (LGF, NAMED),
    "numbered lgf": ("@nodes\nlabel\n1\n2\n3\n4\n@edges\ncost\n1 2 3\n2 3 10.5\n3 4 200\n", PATH),
    "graph6": ("Ch\n", UNIT_PATH),
    "sparse6": (":Cdv\n", UNIT_PATH),
}


def load(content, objective=Objective.MAX_WEIGHT, name="f", encoding=None, rounding=None, **fields):
    """Read text or bytes as if from a file."""
    data = content.encode() if isinstance(content, str) else content
    layout = Layout(**fields)
    return parse_instance(decode(data, name, encoding, layout.sheet), objective, layout, rounding)


def edges_of(instance):
    """Each edge's weight, in the user's names and units."""
    graph = instance.as_graph()
    return {
        tuple(sorted((str(graph.labels[u]), str(graph.labels[v])))): graph.units.to_user(weight)
        for u, v, weight in zip(graph.u, graph.v, graph.weight.tolist(), strict=True)
    }


def read(content, **options):
    return edges_of(load(content, **options).instance)
