"""The variable-bit-length array and dictionary and their four applications, on lists and dicts."""

from bitwitness.model.implementation import Implementation

IMPLEMENTATIONS = (
    Implementation(
        name="naive.dict",
        problem="vla",
        target="naive.dictionaries.vla:vla",
        source="the textbook sparse array",
        time="O(1) expected per op",
        space="Θ(k) words for k indices set",
        includes=("long",),
    ),
    Implementation(
        name="naive.dict",
        problem="vld",
        target="naive.dictionaries.vld:vld",
        source="the textbook hash table",
        time="O(1) expected per op",
        space="Θ(n) words for n keys",
        includes=("long",),
    ),
    Implementation(
        name="naive.lists",
        problem="dynamic-graph",
        target="naive.dictionaries.dynamic_graph:dynamic_graph",
        source="textbook adjacency lists, indexed by a hash table",
        time="O(1) expected per op, O(degree) for neighbors",
        space="Θ(m) words for m arcs",
        includes=("first", "next"),
    ),
    Implementation(
        name="naive.trie",
        problem="ordered-set",
        target="naive.dictionaries.ordered_set:ordered_set",
        source="the textbook digital trie",
        time="O(log universe) expected per op",
        space="O(n log universe) words for n members",
        includes=("prev", "size", "rank", "select", "data"),
    ),
    Implementation(
        name="naive.pointers",
        problem="cardinal-tree",
        target="naive.dictionaries.cardinal_tree:cardinal_tree",
        source="textbook parent and child pointers",
        time="O(1) expected per op",
        space="Θ(n) words for n nodes",
        includes=("data",),
    ),
    Implementation(
        name="naive.faces",
        problem="mesh",
        target="naive.dictionaries.mesh:mesh",
        source="the textbook table from a face to its opposite vertices",
        time="O(1) expected per op",
        space="Θ(f) words for f faces",
        includes=("high-dimensions",),
    ),
)
