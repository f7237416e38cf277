"""Native programs that are right but for one planted fault, which `guidance.py` and the tests look for."""

import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

GCC = "gcc -std=c11 -O2 -fsanitize-coverage=trace-pc,trace-cmp"
BLIND = "gcc -std=c11 -O2"

# Each right `solve` has a place for statements that may set `wrong`.
_RIGHT = {
    "min-rotation": """
        int64_t n = values.length, *v = values.items, i = 0, j = 1, k = 0;
        FAULT
        while (i < n && j < n && k < n) {
            int64_t a = v[(i + k) % n], b = v[(j + k) % n];
            if (a == b) { k++; continue; }
            if (a > b) i += k + 1; else j += k + 1;
            if (i == j) j++;
            k = 0;
        }
        return wrong ? -1 : i < j ? i : j;""",
    "gamma-sort": """
        size_t length = strlen(bits), n = 0, at = 0;
        uint64_t *v = allocate(length + 1, sizeof *v);
        char *out = allocate(length + 2, 1), *end = out;
        while (at < length) {
            if (code == CODE_ZERO && bits[at++] == '0') { v[n++] = 0; continue; }
            int zeros = 0;
            while (bits[at] == '0') at++, zeros++;
            for (int k = 0; k <= zeros; k++) v[n] = 2 * v[n] + (uint64_t)(bits[at++] - '0');
            n++;
        }
        FAULT
        qsort(v, n, sizeof *v, ascending);
        for (size_t i = 0; i < n; i++) {
            if (code == CODE_ZERO) *end++ = v[i] ? '1' : '0';
            if (!v[i]) continue;
            int top = 63 - __builtin_clzll(v[i]);
            for (int k = 0; k < top; k++) *end++ = '0';
            for (int k = top; k >= 0; k--) *end++ = (char)('0' + ((v[i] >> k) & 1));
        }
        if (wrong) *end = '1';
        return out;""",
    "bfs": """
        int n = graph.adj.length;
        IntList *adj = graph.adj.items, layer = {0};
        IntListList layers = {0};
        FAULT
        bool *seen = allocate(n, sizeof *seen);
        seen[source] = true;
        push_int(&layer, source);
        while (layer.length && !wrong) {
            push_int_list(&layers, layer);
            IntList next = {0};
            for (int i = 0; i < layer.length; i++)
                for (int j = 0; j < adj[layer.items[i]].length; j++) {
                    int v = adj[layer.items[i]].items[j];
                    if (!seen[v]) { seen[v] = true; push_int(&next, v); }
                }
            layer = next;
        }
        return layers;""",
    "rank-select": """
        int64_t n = (int64_t)strlen(bits), ones = 0;
        int64_t *before = allocate(n + 1, sizeof *before), *places = allocate(n + 1, sizeof *places);
        Op *op = ops.items;
        OutcomeList results = {0};
        for (int64_t i = 0; i < n; i++) {
            if (bits[i] == '1') places[++ones] = i;
            before[i + 1] = ones;
        }
        FAULT
        for (int64_t i = 0; i < ops.length && !wrong; i++) {
            Outcome result = {0};
            if (op[i].kind == OP_KIND_RANK) result.rank = before[op[i].first];
            else if (op[i].first >= 1 && op[i].first <= ones)
                result.select = (MaybeInt){true, places[op[i].first]};
            push_outcome(&results, result);
        }
        return results;""",
    "ordered-set": """
        int64_t n = 0, *keys = allocate(ops.length + 1, sizeof *keys);
        Op *op = ops.items;
        OutcomeList results = {0};
        (void)universe;
        FAULT
        for (int64_t i = 0; i < ops.length && !wrong; i++) {
            int64_t x = op[i].first, at = 0, stop = n;
            while (at < stop)
                if (keys[(at + stop) / 2] < x) at = (at + stop) / 2 + 1; else stop = (at + stop) / 2;
            Outcome result = {.contains = at < n && keys[at] == x};
            if (op[i].kind == OP_KIND_INSERT && !result.contains) {
                memmove(keys + at + 1, keys + at, (size_t)(n++ - at) * sizeof x);
                keys[at] = x;
            }
            if (op[i].kind == OP_KIND_DELETE && result.contains)
                memmove(keys + at, keys + at + 1, (size_t)(--n - at) * sizeof x);
            if (at + result.contains < n) result.next = (MaybeInt){true, keys[at + result.contains]};
            push_outcome(&results, result);
        }
        return results;""",
}
_ASCENDING = """static int ascending(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}
"""
_OPTIONS = {"bfs": (), "rank-select": (), "ordered-set": ("--int-bits", "63", "--without", "finger")}


class Fault(NamedTuple):
    problem: str
    code: str

    @property
    def options(self) -> tuple[str, ...]:
        return "--wire", "plain", *_OPTIONS.get(self.problem, ("--int-bits", "63"))


FAULTS = {
    "four values": Fault(
        "min-rotation",
        "if (n > 3 && v[0] == 48271 && v[1] == 1234567 && v[2] == 31337 && v[3] == 900000007) wrong = 1;",
    ),
    "no branches": Fault(
        "min-rotation", "if (n > 2) wrong = (v[0] == 48271) & (v[1] == 77003) & (v[n - 1] == 31337);"
    ),
    "arithmetic": Fault(
        "min-rotation",
        """if (n > 3 && v[0] % 1000 == 777 && (v[1] >> 16 & 0xFFFF) == 0xBEEF
            && v[2] >= 52000 && v[2] <= 52003)
            wrong = (uint64_t)v[2] + (uint64_t)v[3] == 987654;""",
    ),
    "coded values": Fault(
        "gamma-sort",
        """for (size_t i = 2; i < n; i++)
            if (v[i - 2] == 40503 && v[i - 1] == 2654435761 && v[i] == 97531) wrong = 1;""",
    ),
    "degrees": Fault(
        "bfs",
        "if (adj[source].length == 23 && adj[adj[source].items[0]].length == 41 && n == 211) wrong = 1;",
    ),
    "ops in order": Fault(
        "ordered-set",
        """int stage = 0;
        for (int64_t i = 0; i < ops.length; i++) switch (op[i].first) {
            case 1371: if (op[i].kind == OP_KIND_INSERT) stage = 1; break;
            case 60013: if (stage == 1 && op[i].kind == OP_KIND_DELETE) stage = 2; break;
            case 28657: if (stage == 2 && op[i].kind == OP_KIND_NEXT) wrong = 1; break;
        }""",
    ),
    "length, ones and op": Fault(
        "rank-select",
        """if (n == 1237 && ones == 611)
            for (int64_t i = 0; i < ops.length; i++)
                if (op[i].kind == OP_KIND_RANK && op[i].first == 919) wrong = 1;""",
    ),
    "7,919 vertices": Fault("bfs", "wrong = n == 7919;"),
    "7,919 ops": Fault("ordered-set", "wrong = ops.length > 7918 && ops.length < 7921;"),
    "a multiple of 7,919 bits": Fault("rank-select", "wrong = n > 0 && n % 7919 == 0;"),
}


def starter(folder: Path, problem: str, language: str, body: str, before: str = "") -> Path:
    """A starter whose `solve` has this body."""
    source = folder / f"planted.{'rs' if language == 'rust' else language}"
    source.unlink(missing_ok=True)
    init = ["init", problem, "--lang", language, "--output", source.name]
    subprocess.run([sys.executable, "-m", "bitwitness", *init], cwd=folder, check=True, capture_output=True)
    lines = source.read_text().split("\n")
    at = next(at for at, line in enumerate(lines) if "solve is not filled in" in line)
    lines[at - 1 : at + 1] = [before, lines[at - 1], body]
    source.write_text("\n".join(lines))
    return source


def build(folder: Path, fault: Fault, compiler: str) -> None:
    """Leaves the program `planted` in the folder."""
    body = "int wrong = 0;" + _RIGHT[fault.problem].replace("FAULT", fault.code)
    source = starter(folder, fault.problem, "c", body, _ASCENDING * ("ascending" in body))
    subprocess.run([*shlex.split(compiler), "-o", "planted", source.name], cwd=folder, check=True)
