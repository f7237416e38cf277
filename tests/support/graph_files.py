"""Reading graphs from text, through a real file."""

import tempfile
from pathlib import Path

from bitwitness.model.formats.reading import read_graph


def read(content, reader=read_graph, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(path, **options)


def labelled_edges(graph):
    return sorted((graph.labels[u], graph.labels[v]) for u, v in graph.edges())
