"""Python expressions that test a value's shape, or read such a value from plain tokens."""

from bitwitness.model import plain, shapes
from bitwitness.model.graph import Graph
from bitwitness.model.shapes import Shape
from bitwitness.model.signature import Instance


def shape_test(shape: Shape, instance: Instance, value: str = "answer", depth: int = 0) -> str:
    """True, or else false or an exception, for the JSON value that the expression `value` gives."""

    def test(inner: Shape, part: str) -> str:
        return shape_test(inner, instance, part, depth + 1)

    def row(items: tuple[Shape, ...]) -> str:
        tests = [test(item, f"{value}[{index}]") for index, item in enumerate(items)]
        return " and ".join([f"type({value}) is list and len({value}) == {len(items)}", *tests])

    item = "xyz"[depth] if depth < 3 else f"x{depth}"
    match shape:
        case shapes.Index():
            owner = instance[shape.of]
            count = owner.n if isinstance(owner, Graph) else owner if isinstance(owner, int) else len(owner)
            return f"type({value}) is int and 0 <= {value} < {count + shape.past_end}"
        case shapes.Integer():
            return f"type({value}) is int"
        case shapes.Scalar(python_type):
            return f"{value} is None" if shape is shapes.NULL else f"type({value}) is {python_type.__name__}"
        case shapes.Choice(words):
            return f"{value} in {words!a}"
        case shapes.Nullable(inner):
            return f"({value} is None or {test(inner, value)})"
        case shapes.ListOf(inner):
            return f"type({value}) is list and all({test(inner, item)} for {item} in {value})"
        case shapes.Row(items):
            return row(items)
        case shapes.Tagged():
            rows = (row((shapes.Choice((name,)), *rest)) for name, rest in shape.arguments.items())
            return f"({' or '.join(rows)})"
        case shapes.Record(fields):
            tests = [test(inner, f"{value}[{name!a}]") for name, inner in fields.items()]
            return " and ".join([f"type({value}) is dict and len({value}) == {len(fields)}", *tests])
        case shapes.Results(by_op, of):
            each = " or ".join(f"op[0] == {op!a} and {test(inner, item)}" for op, inner in by_op.items())
            pairs = f"for op, {item} in zip(INSTANCE[{of!a}], {value})"
            return f"type({value}) is list and len({value}) == {len(instance[of])} and all({each} {pairs})"
        case shapes.BitsShape() | shapes.WordShape():
            return f"type({value}) is str and not {value}.strip('01')"
    return f"type({value}) in (bool, dict)"


def token_reader(shape: Shape) -> str:
    """Reads a JSON value by calling `token()` for each token, with the help of `copied.tokens`."""
    flag, length = "read_flag(token)", "range(read_length(token))"
    match shape:
        case shapes.Integer():
            return "int(token())"
        case shapes.BOOLEAN:
            return flag
        case shapes.NULL:
            return "None"
        case shapes.TEXT:
            return "read_text(token)"
        case shapes.Choice():
            return "token()"
        case shapes.Nullable(inner):
            return f"({token_reader(inner)} if {flag} else None)"
        case shapes.ListOf(inner):
            return f"[{token_reader(inner)} for _ in {length}]"
        case shapes.Row(items):
            return f"[{', '.join(map(token_reader, items))}]"
        case shapes.Tagged():
            rows = {
                name: f"[{', '.join([ascii(name), *map(token_reader, rest)])}]"
                for name, rest in shape.arguments.items()
            }
            return f"{_by_name(rows)}[token()]()"
        case shapes.Results(by_op, of):
            readers = _by_name({op: token_reader(inner) for op, inner in by_op.items()})
            return f"[{readers}[INSTANCE[{of!a}][index][0]]() for index in {length}]"
        case shapes.Record(fields):
            parts = (
                f"{name!a}: {token_reader(plain.field_shape(shape, name))}"
                + (" or None" if name in shape.optional else "")
                for name in fields
            )
            return f"{{{', '.join(parts)}}}"
        case shapes.Formed():
            return token_reader(shape.form)
    return "read_bits(token)"


def _by_name(readers: dict[str, str]) -> str:
    return "{" + ", ".join(f"{name!a}: lambda: {reader}" for name, reader in readers.items()) + "}"
