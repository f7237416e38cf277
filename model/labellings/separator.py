"""The tree-separator labelling of Blandford and Blelloch, section 7.

A separator of a tree of n vertices is one whose removal leaves pieces of at most n/2. It is the root of
a separator tree, and its children are separator trees of the pieces. The labels are a preorder of that.
"""

from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Adjacency, Graph
from bitwitness.model.graph_classes import not_tree
from bitwitness.model.traits import search_tree


def separator_labels(tree: Graph) -> list[int]:
    """The new label of each vertex of an undirected tree, in O(n log n) time.

    Over the edges, the sum of log2|u - v| is then below 8n plus twice the sum of log2 of the ends' larger
    degree (Lemma 7.2). Smaller pieces come first, which keeps more of them near their separator.

    >>> separator_labels(Graph([[1], [0, 2], [1, 3], [2, 4], [3]]))
    [2, 1, 0, 3, 4]
    """
    adj = _tree_lists(tree)
    # The size of each subtree when its piece hangs from its top vertex; 0 once the vertex is labelled.
    size = [1] * tree.n
    for vertex, parent in reversed(list(search_tree(tree, 0).items())[1:]):
        size[parent] += size[vertex]
    labels, tops = [0] * tree.n, [0]
    for label in range(tree.n):
        vertex = tops.pop()
        total = size[vertex]
        while (heavy := next((v for v in adj[vertex] if 2 * size[v] > total), None)) is not None:
            size[vertex], size[heavy] = total - size[heavy], total
            vertex = heavy
        labels[vertex], size[vertex] = label, 0
        tops += sorted((v for v in adj[vertex] if size[v]), key=lambda v: (size[v], v), reverse=True)
    return labels


def is_separator_labelled(tree: Graph) -> bool:
    """Whether the vertex numbers are the preorder of some separator tree, in O(n) time.

    >>> is_separator_labelled(Graph([[1, 2], [0], [0]])), is_separator_labelled(Graph([[1], [0, 2], [1]]))
    (True, False)
    """
    adj = _tree_lists(tree)
    # The vertices above the current one form pieces, each a range of labels. These are their ends.
    ends: list[int] = []
    for vertex in reversed(range(tree.n)):
        # In a tree these lie in different pieces, which must be the nearest ones.
        later = [v for v in adj[vertex] if v > vertex]
        end, largest = vertex + 1, 0
        for _ in later:
            largest, end = max(largest, ends[-1] - end), ends.pop()
        if 2 * largest > end - vertex or any(v >= end for v in later):
            return False
        ends.append(end)
    return True


def _tree_lists(tree: Graph) -> Adjacency:
    if not isinstance(tree, Graph):
        raise InputError(f"the tree is {brief(tree)}, not a Graph")
    tree = tree.rechecked()
    if reason := not_tree(tree):
        raise InputError(f"the graph is not a tree: {reason}")
    return tree.adj
