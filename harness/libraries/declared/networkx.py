"""networkx: its traversals, its tree and block functions, VF2, VF2++ and ISMAGS."""

from bitwitness.libraries.library import Adapter, Library

# A node is any hashable object (`Graph`).
_LABELS = ("integers", "strings", "tuples")
_PRESENTATIONS = (*_LABELS, "shuffled", "gaps")

_CLASSES = (
    *("rooted-tree-iso", "tree-iso", "forest-iso"),
    *("maximal-outerplanar-iso", "biconnected-outerplanar-iso", "outerplanar-iso"),
)
# The matchers backtrack, in factorial time on the many equal branches that these classes' cases have.
# The cases of graph-iso are made to spare a backtracking solver, so there they run uncapped.
_BACKTRACKING_SIZE = 8
# With its symmetry constraints, ISMAGS takes twice as long for each further leaf of a relabelled star.
_SYMMETRY_SIZE = 12
# Each layer takes a search of its own, so a path takes quadratic time.
_ONE_LAYER_SIZE = 300


def _adapter(
    name: str, problem: str, *without: str, function: str = "", max_size: int | None = None
) -> Adapter:
    return Adapter(
        name=name,
        problem=problem,
        function=function or name.lower().replace(".", "_"),
        without=frozenset(without),
        max_size=max_size,
        presentations=_PRESENTATIONS,
    )


def _matcher(name: str, function: str = "", general_size: int | None = None) -> list[Adapter]:
    return [
        *(_adapter(name, problem, function=function, max_size=_BACKTRACKING_SIZE) for problem in _CLASSES),
        _adapter(name, "graph-iso", function=function, max_size=general_size),
    ]


LIBRARY = Library(
    "networkx",
    "networkx",
    [
        _adapter("bfs_layers", "bfs"),
        _adapter("single_source_shortest_path_length", "bfs"),
        _adapter("bfs_predecessors", "bfs"),
        _adapter("descendants_at_distance", "bfs", max_size=_ONE_LAYER_SIZE),
        # Searches follow `G.neighbors` (`generic_bfs_edges`), which is in the order of addition (tutorial).
        _adapter("bfs_edges", "bfs-order"),
        _adapter("bfs_successors", "bfs-order"),
        _adapter("dfs_preorder_nodes", "dfs-order"),
        _adapter("dfs_edges", "dfs-order"),
        _adapter("dfs_tree", "dfs-order"),
        # Its triples have no edge keys: it reports a neighbour once, however many edges lead there.
        _adapter("dfs_labeled_edges", "dfs-events", "parallel"),
        # Neither takes node attributes.
        _adapter("rooted_tree_isomorphism", "rooted-tree-iso", "colors"),
        _adapter("tree_isomorphism", "tree-iso", "colors"),
        # The functions that give a mapping meet every class; their yes-or-no twins meet graph-iso.
        *_matcher("GraphMatcher", "graph_matcher"),
        _adapter("is_isomorphic", "graph-iso"),
        *_matcher("vf2pp_isomorphism"),
        _adapter("vf2pp_is_isomorphic", "graph-iso"),
        *_matcher("ISMAGS.isomorphisms_iter", general_size=_SYMMETRY_SIZE),
        _adapter("ISMAGS.is_isomorphic", "graph-iso"),
        _adapter("center", "tree-center"),
        _adapter("tree.center", "tree-center"),
        # A node's generation is its greatest distance to a leaf, by the function's notes.
        _adapter("topological_generations", "tree-heights"),
        _adapter("biconnected_components", "blocks"),
        Adapter(name="DiGraph", problem="dynamic-graph", function="digraph", presentations=_LABELS),
    ],
)
