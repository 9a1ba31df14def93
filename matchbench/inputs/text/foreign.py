"""Known formats that are not read: how each begins, its name, and one way to convert it."""

import re

from matchbench.support import Fault, Mend

FROM_NPZ = "run scipy.io.mmwrite('g.mtx', scipy.sparse.load_npz(FILE))"

_TO_CSV = "run pandas.read_{}(FILE).to_csv('g.csv', index=False)"
_FROM_LEDA = "run networkx.write_edgelist(networkx.read_leda(FILE), 'g.edges', data=['label'])"
_BINARY = (
    (rb"PK\x03\x04", "a zip archive or a workbook", "unpack it"),
    (rb"\xd0\xcf\x11\xe0", "a workbook", "unpack it"),
    (rb"\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it, or use gzip, bz2 or xz"),
    (rb"(?s).{257}ustar[ \x00]", "a tar archive", "unpack it"),
    (rb"%PDF-", "a PDF document", "copy its table into a spreadsheet"),
    (rb"\x93NUMPY", "a NumPy .npy file", "run numpy.savetxt('g.txt', numpy.load(FILE))"),
    (rb"PAR1\x15", "a Parquet file", _TO_CSV.format("parquet")),
    (rb"ARROW1\0", "a Feather file", _TO_CSV.format("feather")),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", "in MATLAB, run writematrix(A, 'g.csv')"),
    (rb"(RDX\d\n)?X\n\0\0\0", "a file of R's objects", "in R, run write.csv(x, 'g.csv')"),
    (rb"\xe2\x9b\xbe gt", "a graph-tool file", "run graph_tool.load_graph(FILE).save('g.graphml')"),
)
_COMMENTS = rb"(?:\s|(?:#|//)[^\n]*+|/\*(?s:.*?)\*/)*+"
_TEXTS = (
    (rb"version https://git-lfs", "a Git LFS pointer", "run `git lfs pull`"),
    (
        _COMMENTS + rb'(?i:(strict\s+)?(di)?graph)(\s+[\w.]+|\s*"[^"]*")?\s*\{',
        "a Graphviz DOT file",
        "run `gv2gml FILE -o g.gml`",
    ),
    (
        rb"(Weighted)?AdjacencyGraph\s",
        "Ligra's AdjacencyGraph",
        "after n and m come the arrays of a scipy.sparse.csr_array: save it by scipy.io.mmwrite",
    ),
    (
        rb".*\n( +\d+){4,5} *\r?\n(?i:[rcipq][suhzr][ae])( +\d+){3}",
        "a Rutherford-Boeing matrix",
        "take the Matrix Market file that SuiteSparse offers beside it",
    ),
    (
        _COMMENTS + rb"((error|detector|shift_detectors)(\[.*\])?\([\d.-]|repeat \d+ \{)",
        "Stim's detector error model",
        "run networkx.write_weighted_edgelist("
        "pymatching.Matching.from_detector_error_model_file(FILE).to_networkx(), 'g.edges')",
    ),
    (_COMMENTS + rb"LEDA\.GRAPH\s", "a LEDA graph", _FROM_LEDA),
    (rb"(>>digraph6<<)?&[?-~]+\r?\n", "a digraph6 file", "run nauty's `underlyingg FILE g.g6`"),
    (rb"(?i)nodedef>", "a GDF file", "open it in Gephi, and export it as GEXF"),
)
_START = 8192  # bytes, which leave room for a licence above the mark
_ENCODING_MARKS = b"\0\xef\xbb\xbf\xfe\xff"  # without them, UTF-8 and UTF-16 are alike in ASCII


def refuse_foreign(data: bytes, place: str, verb: str) -> None:
    """Raise if the data is in one of these formats, which the file `is` or `holds`."""
    letters = data[:_START].translate(None, _ENCODING_MARKS)
    for start, formats in ((data, _BINARY), (letters, _TEXTS)):
        for mark, name, conversion in formats:
            if re.match(mark, start):
                raise Fault(place, f"this {verb} {name}", Mend(conversion))
