"""The JSON Schema of a shape. It states types only: what makes an instance valid is beyond it."""

from typing import Any

from bitwitness.model import shapes
from bitwitness.model.problems.isomorphism import VerdictShape

Schema = dict[str, Any]

_TYPES = {bool: "boolean", str: "string", type(None): "null"}


def schema_of(shape: shapes.Shape) -> Schema:
    match shape:
        case shapes.Integer():
            return {"type": "integer"}
        case shapes.Scalar():
            return {"type": _TYPES[shape.python_type]}
        case shapes.Choice():
            return {"enum": list(shape.words)}
        case shapes.Nullable():
            return _any_of([schema_of(shape.inner), {"type": "null"}])
        case shapes.ListOf():
            return {"type": "array", "items": schema_of(shape.item)}
        case shapes.Row():
            return _row([schema_of(item) for item in shape.items])
        case shapes.Tagged():
            rows = shape.arguments.items()
            return _any_of([_row([{"const": tag}, *map(schema_of, items)]) for tag, items in rows])
        case shapes.Results():
            return {"type": "array", "items": _any_of([schema_of(item) for item in shape.by_op.values()])}
        case shapes.Record():
            return {
                "type": "object",
                "properties": {name: schema_of(field) for name, field in shape.fields.items()},
                "required": [name for name in shape.fields if name not in shape.optional],
                "additionalProperties": shape.allows_more,
            }
        case VerdictShape():
            return _any_of([{"type": "boolean"}, schema_of(shape.form)])
        case shapes.Formed():
            return schema_of(shape.form)
        case shapes.BitsShape():
            return {"type": "string", "pattern": "^[01]*$"}
        case shapes.WordShape(most_bits):
            return schema_of(shapes.BITS) | ({} if most_bits is None else {"maxLength": most_bits})
    raise TypeError(f"{type(shape).__name__} has no schema")


def _row(items: list[Schema]) -> Schema:
    return {"type": "array", "prefixItems": items, "minItems": len(items), "maxItems": len(items)}


def _any_of(schemas: list[Schema]) -> Schema:
    distinct = [schema for index, schema in enumerate(schemas) if schema not in schemas[:index]]
    return distinct[0] if len(distinct) == 1 else {"anyOf": distinct}
