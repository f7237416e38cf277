"""The reproducer for a Python function, a class or a library: a test for pytest, which also runs alone."""

import keyword
import re
from dataclasses import dataclass

from bitwitness.candidates.classes import trace_of
from bitwitness.candidates.replies import MEMORY, TIMEOUT
from bitwitness.catalog.names import unknown_name
from bitwitness.libraries.catalog import find_adapters
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError
from bitwitness.model.shapes import holds_graphs, is_graph_list
from bitwitness.reproducers.adapter_code import adapter_code
from bitwitness.reproducers.copied import calling
from bitwitness.reproducers.excerpts import Code, excerpt
from bitwitness.reproducers.judging import case_constants, judge_code
from bitwitness.reproducers.subject import Subject
from bitwitness.reproducers.text import comment, constants, function
from bitwitness.worker import functions

# Python reads an encoding from a comment in the first two lines, so those hold nothing from the finding.
_OPENING = """\
# A test of one failing case, found by bitwitness, which it does not need. It passes once the fault is fixed.
# Run it with pytest or as `python FILE`. With `python FILE --here` it stays in one process, for a debugger.
#"""
_ENDING = """\
if __name__ == '__main__':
    if sys.flags.optimize:
        sys.exit('This test needs its assertions: run it without -O.')
    if '--here' in sys.argv:
        faulthandler.enable()
        run_case()
        os._exit(PASSED)
    {test}()
    print('passed')"""
_DEEPER = """\
# The case only just overflowed, from a deeper stack than this test has.
if frames:
    return run_case(frames - 1)
sys.setrecursionlimit(sys.getrecursionlimit() - 200)"""
_CONVERSIONS = {"adj": "{}['adj']", "networkx": "_as_networkx({})"}
_IMPORTS = {f"import {name}" for name in ("copy", "faulthandler", "os", "subprocess", "sys")}
# Unless the finding is about time, the limit only ends a new hang, and leaves room for compilation.
_AMPLE_SECONDS = 120


@dataclass(frozen=True)
class _Call:
    """How the test reaches the code under test."""

    code: Code
    loading: list[str]
    """The statements to run before the clock starts."""
    callee: str
    """A function of the instance's fields."""
    helpers: list[str]
    """What it needs of `copied.calling`."""


def python_test(subject: Subject, options: dict[str, str]) -> str:
    finding = subject.finding
    test = "test_" + re.sub(r"\W+", "_", finding.rule, flags=re.ASCII)[:80]
    seconds = finding.timeout if finding.rule == TIMEOUT else max(finding.timeout, _AMPLE_SECONDS)
    earlier = {"EARLIER": finding.after} if finding.after else {}
    data = case_constants(subject) + constants(**earlier, SECONDS=min(seconds, 10**6), PASSED=42)
    data.blocks = ["\n".join(data.blocks) + "  # The exit status of a process that got to the end."]
    call = _library_call(subject, options) if "lib" in options else _function_call(subject, options)
    code = Code(_IMPORTS) + data + call.code + judge_code(subject) + _run_case(subject, call)
    helpers = ["as_json", *call.helpers, *(["watch_memory"] if finding.rule == MEMORY else [])]
    support = _test(test, finding.is_flaky) + excerpt(calling.__file__, *helpers)
    support.blocks[0] = "# The rest is the same for any case.\n" + support.blocks[0]
    code += support + Code(blocks=[_ENDING.format(test=test)])
    notes = [f"It was found under {options['interpreter']}."] if "interpreter" in options else []
    if "presentation" in options:
        notes.append(f"The case is handed to the library as: {options['presentation']}.")
    heading = "\n".join([_OPENING, *subject.description(), *map(comment, notes)])
    return "\n\n\n".join([f"{heading}\n\n{code.import_lines()}", *code.blocks]) + "\n"


def _library_call(subject: Subject, options: dict[str, str]) -> _Call:
    finding, signature = subject.finding, subject.problem.signature
    library, adapters = find_adapters(options["lib"])
    adapters = [each for each in adapters if each.problem == finding.problem and subject.problem.is_built_in]
    if len(adapters) != 1:
        raise InputError(f"{options['lib']} does not name one adapter for {finding.problem}")
    [adapter] = adapters
    presentation = options.get("presentation", next(iter(adapter.presentations), None))
    if presentation is not None and presentation not in adapter.presentations:
        raise unknown_name(f"presentation of {options['lib']}", presentation, adapter.presentations)
    used = {op[0] for case in (*finding.after, finding.instance) for op in signature.ops(case)}
    code = adapter_code(library, adapter, presentation, set(signature.op_names) - used)
    return _Call(code, [], adapter.function, [])


def _function_call(subject: Subject, options: dict[str, str]) -> _Call:
    signature = subject.problem.signature
    place, _, name = options["python"].rpartition(":")
    if place.endswith(".py"):
        module, code, helpers = f"load_file({place!a})", Code(), ["load_file"]
    else:
        module, code, helpers = f"importlib.import_module({place!a})", Code({"import importlib"}), []
    if name.isascii() and all(
        part.isidentifier() and not keyword.iskeyword(part) for part in name.split(".")
    ):
        target = f"{module}.{name}"
    else:
        target, code = f"operator.attrgetter({name!a})({module})", code + Code({"import operator"})
    body = []
    conversion = _CONVERSIONS.get(options.get("graph_as", "json"))
    for field, shape in signature.fields.fields.items():
        value = f"instance[{field!a}]"
        if conversion and is_graph_list(shape):
            body.append(f"{value} = [{conversion.format('graph')} for graph in {value}]")
        elif conversion and holds_graphs(shape):
            body.append(f"{value} = {conversion.format(value)}")
    if body and options["graph_as"] == "networkx":
        code += excerpt(functions.__file__, "_as_networkx")
    if trace := trace_of(signature):
        helpers.append("run_ops")
        body.append(f"return run_ops(target, {trace['queries']!a}, **instance)")
    elif body:
        body.append("return target(**instance)")
    # Cached bytecode can outlive a fix that is made within the same second.
    loading = ["sys.dont_write_bytecode = True", "sys.path.insert(0, os.getcwd())", f"target = {target}"]
    if body:
        loading.append("\n" + function("ask(**instance)", *body) + "\n")
    return _Call(code, loading, "ask" if body else "target", helpers)


def _run_case(subject: Subject, call: _Call) -> Code:
    finding, loading = subject.finding, call.loading
    length = len(jsontext.dumps([finding.instance, finding.after, subject.expected]))
    most_items = 10 ** len(str(200_000 + 8 * length))
    code = Code()
    clock = "faulthandler.dump_traceback_later(SECONDS, exit=True)"
    steps = [
        clock,
        f"answer = as_json({call.callee}(**copy.deepcopy(INSTANCE)), most_items={most_items:_})",
        "faulthandler.cancel_dump_traceback_later()",
    ]
    if finding.after:
        code.imports.add("import contextlib")
        steps[:0] = [
            "for instance in EARLIER:",
            f"    {clock}",
            "    with contextlib.suppress(Exception, SystemExit):",
            f"        as_json({call.callee}(**copy.deepcopy(instance)), most_items={most_items:_})",
        ]
    if finding.rule == MEMORY:
        loading = [*loading, f"check_memory = watch_memory({int(finding.memory_bytes):_})"]
        steps.append("check_memory()")
    steps += ["print('answer:', str(answer)[:1000], flush=True)", "judge_answer(answer)"]
    if finding.is_flaky:
        steps = ["for _ in range(10):", *(f"    {line}" for line in steps)]
    if finding.rule == "crash.RecursionError":
        return code + Code(blocks=[function("run_case(frames=10)", _DEEPER, *loading, *steps)])
    return code + Code(blocks=[function("run_case()", *loading, *steps)])


def _test(name: str, is_flaky: bool) -> Code:
    about = '"""Runs the case in a new process, since a fault may end it or depend on its state."""'
    steps = [
        "command = [sys.executable, os.path.abspath(__file__), '--here']",
        "environment = {'PYTHONHASHSEED': '0', **os.environ}",
    ]
    run = [
        "status = subprocess.call(command, env=environment, stdin=subprocess.DEVNULL)",
        "assert status == PASSED, f'the case failed, with exit status {status}'",
    ]
    if not is_flaky:
        return Code(blocks=[function(f"{name}()", about, *steps, *run)])
    steps += [
        "# The fault does not show every time, so a pass is only evidence.",
        "deadline = time.monotonic() + 10",
        "for _ in range(20):",
        *(f"    {line}" for line in (*run, "if time.monotonic() > deadline:", "    break")),
    ]
    return Code({"import time"}, [function(f"{name}()", about, *steps)])
