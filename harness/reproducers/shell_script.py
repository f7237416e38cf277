"""The reproducer for a program: a shell script that sends the requests and judges what comes back."""

import math
import re
import shlex

from bitwitness.candidates.replies import MEMORY, TIMEOUT, WRONG_ID
from bitwitness.candidates.wires import WIRES
from bitwitness.model import jsontext, plain
from bitwitness.model.errors import InputError
from bitwitness.model.shapes import Results, ShapeError
from bitwitness.reproducers.copied import tokens
from bitwitness.reproducers.excerpts import Code, excerpt
from bitwitness.reproducers.judging import case_constants, has_one_answer, judge_code
from bitwitness.reproducers.shape_code import token_reader
from bitwitness.reproducers.subject import Subject
from bitwitness.reproducers.text import comment

_OPENING = """\
#!/bin/sh
# One failing case, found by bitwitness, which this script does not need. Run it as: sh FILE ['COMMAND']
# Exit status: 1 while the fault is there, 0 once it is fixed, 2 if that cannot be told.
#"""
_SETUP = """
program={command}
[ $# -eq 0 ] || program=$1

fail() {{ echo "FAILED: $1"; exit 1; }}
give_up() {{ echo "cannot tell: $1"; exit 2; }}
need() {{ command -v "$1" >/dev/null || give_up "this needs $1"; }}
need timeout
tmp=$(mktemp -d) && mkfifo "$tmp/in" || exit 2
trap '[ -z "$pid" ] || kill "$pid" 2>/dev/null; rm -rf "$tmp"' EXIT
trap 'exit 2' INT TERM
pid=
export PYTHONHASHSEED="${{PYTHONHASHSEED-0}}"
ulimit -f {blocks} 2>/dev/null  # Ends endless output.
replies() {{ {{ cat "$tmp/out"; echo; }} | sed '$d' | grep -a -E {pattern}; }}
count() {{ replies | grep -a -c ''; }}
"""
_RUN = """\
# The input stays open until the reply has come, which the program must flush.
: >"$tmp/out"
timeout -k 1 {seconds} sh -c "$program" <"$tmp/in" >"$tmp/out" 2>"$tmp/err" &
pid=$!
exec 3>"$tmp/in"
cat "$tmp/requests" >&3
while kill -0 "$pid" 2>/dev/null && [ "$(count)" -lt {count} ]; do
{watch}    sleep 0.05 2>/dev/null || sleep 1
done
exec 3>&-
wait "$pid"
status=$? pid=
head -n 20 "$tmp/out" | cut -c 1-1000
head -n 60 "$tmp/err" | cut -c 1-1000 >&2
[ "$status" -ne 124 ] || [ "$(count)" -ge {count} ] || fail "no reply within {seconds} s"
"""
_STARTED = """\
[ "$status" -ne 126 ] && [ "$status" -ne 127 ] || give_up "the program could not be started"
"""
_WATCH_MEMORY = """\
    need ps
    kib=$(ps -A -o pgid= -o rss= | awk -v group="$pid" '$1 == group {{ sum += $2 }} END {{ print sum + 0 }}')
    [ "$kib" -le {kib} ] || fail "it used more than {kib} KiB"
"""
_NO_REPORT = """\
! grep -a -q -E {pattern} "$tmp/err" || fail "its error output reports a fault"
"""
_CLEAN_END = """\
[ "$status" -eq 0 ] || [ "$status" -eq 124 ] || fail "it ended with status $status"
"""
_USUAL_END = """\
if [ "$status" -ne 0 ] && [ "$status" -ne 124 ]; then
    # Some programs always end so, when they fail to read another request.
    timeout -k 1 {seconds} sh -c "$program" </dev/null >/dev/null 2>&1
    [ $? -eq "$status" ] || fail "it ended with status $status"
fi
"""
_SMALLER_STACK = """\
# If the stack overflows, this case may only just do so.
stack=$(ulimit -s)
[ "$stack" = unlimited ] || ulimit -S -s $((stack - stack / 100))
"""
_SANITIZER_REPORT = "runtime error: |(ERROR|WARNING|SUMMARY): [A-Za-z]+Sanitizer"
_COUNT = """\
[ "$(count)" -eq {count} ] || fail "it did not reply once to each request (exit status $status)"
"""
_COMPARE_JSON = """\
reply=$(replies | tail -n 1 | tr -d ' \\t\\r')
case $reply in *'"id":{count}'[,}}]*) ;; *) fail "the reply lacks the request's id" ;; esac
case $reply in *{answer}[,}}]*) ;; *) fail "the reply is not the right one" ;; esac
"""
_COMPARE_PLAIN = """\
reply=$(replies | tail -n 1 | tr -s ' \\t\\r' '   ' | sed 's/^ //; s/ $//')
[ "$reply" = {reply} ] || fail "the reply is not the right one"
"""
_READ_JSON = """\
replies = [json.loads(line) for line in open(sys.argv[1], encoding='utf-8')]
assert json.dumps([reply['id'] for reply in replies]) == json.dumps(list(range(1, len(replies) + 1)))
assert replies[-1].get('error') is None and replies[-1].get('unsupported') is None
judge_answer(replies[-1]['answer'])"""
_READ_PLAIN = """\
replies = [line.split() for line in open(sys.argv[1], encoding='utf-8')]
assert [int(reply[0]) for reply in replies] == list(range(1, len(replies) + 1))
tokens = replies[-1][:0:-1]
token = tokens.pop
assert token() == 'answer'
judge_answer({reader})
assert not tokens, 'more tokens follow the answer'"""
_REPLY_PATTERNS = {
    "json": "^[[:space:]]*[{]",
    "plain": "^[[:space:]]*[0-9]+[[:space:]]+(answer|unsupported|error)([[:space:]]|$)",
}
_START_SECONDS = 15
_FLAKY_TRIES = 200


def shell_script(subject: Subject, options: dict[str, str]) -> str:
    finding, wire = subject.finding, options.get("wire", "json")
    # A second reply to one request shows only when another request follows.
    earlier = finding.after or ([finding.instance] if finding.full_rule == WRONG_ID else [])
    writer = WIRES[wire](subject.problem.signature)
    cases = enumerate([*earlier, finding.instance], 1)
    requests = "".join(writer.request(number, jsontext.dumps(case)) for number, case in cases)
    count = len(earlier) + 1
    heading = [_OPENING, *subject.description()]
    if finding.is_wrong_answer and (given := _reply(subject, wire, count, finding.answer)):
        heading.append(comment(f"Its reply: {given}"))
    if subject.has_expected:
        heading.append(comment(f"A right reply: {_reply(subject, wire, count, subject.expected)}"))
    setup = _SETUP.format(
        command=shlex.quote(options["exec"]),
        blocks=200_000 + len(requests) + len(jsontext.dumps(subject.expected)),
        pattern=shlex.quote(_REPLY_PATTERNS[wire]),
    )
    is_protocol_fault = finding.full_rule.startswith("protocol.")
    is_crash = not (finding.is_wrong_answer or is_protocol_fault or finding.full_rule in (TIMEOUT, MEMORY))
    run = _RUN.format(
        seconds=math.ceil(finding.timeout) + (1 if finding.full_rule == TIMEOUT else _START_SECONDS),
        count=count,
        watch=_WATCH_MEMORY.format(kib=int(finding.memory_bytes) >> 10)
        if finding.full_rule == MEMORY
        else "",
    )
    if not re.search(r"status 12[67]\b", finding.message):
        run += _STARTED
    run += _COUNT.format(count=count) + (_ending(finding.full_rule) if is_crash else "")
    if not has_one_answer(subject) or is_protocol_fault or finding.kind == "malformed":
        run += _judge_in_python(subject, wire)
    elif wire == "json":
        answer = shlex.quote(f'"answer":{jsontext.dumps(subject.expected)}'.replace(" ", ""))
        run += _COMPARE_JSON.format(count=count, answer=answer)
    else:
        run += _COMPARE_PLAIN.format(reply=shlex.quote(_reply(subject, wire, count, subject.expected)))
    if finding.is_flaky:
        run = (
            "# The fault does not show every time, so a pass is only evidence.\n"
            "tries=0 deadline=$(($(date +%s) + 10))\n"
            f'while [ $((tries += 1)) -le {_FLAKY_TRIES} ] && [ "$(date +%s)" -le "$deadline" ]; do\n'
            f"{run}done\n"
        )
    if "SIGSEGV" in finding.full_rule or "stack-overflow" in finding.full_rule:
        setup += _SMALLER_STACK
    sending = _here_document('cat >"$tmp/requests"', requests)
    return "\n".join([*heading, setup, sending, run + "echo passed\n"])


def _ending(rule: str) -> str:
    """Looks for a fault that shows beside or after the replies."""
    pattern = _SANITIZER_REPORT + ("|panicked at " if rule.startswith("crash.panic") else "")
    is_about_the_end = rule.endswith(":at-end") or rule.startswith("sanitizer.")
    status = _CLEAN_END if is_about_the_end else _USUAL_END.format(seconds=_START_SECONDS)
    return _NO_REPORT.format(pattern=shlex.quote(pattern)) + status


def _reply(subject: Subject, wire: str, number: int, answer: object) -> str:
    """Empty for an answer that has no tokens, since its type is wrong."""
    if wire == "json":
        return jsontext.dumps({"id": number, "answer": answer}, spaced=True)
    signature = subject.problem.signature
    ops = signature.ops(subject.instance)
    try:
        results = signature.answer.load(answer)
        if isinstance(signature.answer, Results):
            for op, result in zip(ops, results, strict=True):
                signature.answer.by_op[op[0]].load(result)
        return " ".join([str(number), "answer", *plain.to_tokens(signature.answer, answer, ops)])
    except (ShapeError, InputError, ValueError):
        return ""


def _judge_in_python(subject: Subject, wire: str) -> str:
    reader = token_reader(subject.problem.signature.answer)
    reading = _READ_JSON if wire == "json" else _READ_PLAIN.format(reader=reader)
    code = Code({"import json", "import sys"}) + case_constants(subject) + judge_code(subject)
    code += excerpt(tokens.__file__, *re.findall(r"read_\w+", reading))
    program = "\n\n".join([code.import_lines(), *code.blocks, reading]) + "\n"
    command = 'python3 -E - "$tmp/replies" || fail "the reply is not a right one"'
    return (
        "\n# Comparing text is not enough to judge this reply.\n"
        'need python3\nreplies >"$tmp/replies"\n' + _here_document(command, program)
    )


def _here_document(command: str, lines: str) -> str:
    """The delimiter is quoted, so nothing is expanded, and it is none of the lines."""
    end = "END"
    while end in lines.split("\n"):
        end += "_"
    reader, separator, otherwise = command.partition(" || ")
    return f"{reader} <<'{end}'{separator}{otherwise}\n{lines}{end}\n"
