"""A JSON Schema of the case format as it is written, short forms and tables included, for editors."""

from typing import Annotated, Any

from pydantic import TypeAdapter

from timeline.case.reading.table_sources import CHOICES, OFFER_KEYS, SERIES_KEYS, TABLE_KEYS
from timeline.case.schema import Case
from timeline.case.shapes import ModelClass, Shape, keys_of
from timeline.case.system import Bus, Network
from timeline.case.values import Forecasts, Kind

Schema = dict[str, Any]
_NUMBER: Schema = {"type": "number"}
_NAME: Schema = {"type": ["string", "number"]}
_NULL: Schema = {"type": "null"}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _any(*options: Schema) -> Schema:
    return {"anyOf": list(options)}


def _mapping(properties: Schema, required: list[str]) -> Schema:
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}


def _table(keys: tuple[str, ...]) -> Schema:
    kinds = {key: {"enum": list(choices)} for key, choices in CHOICES.items()} | {"scale": _NUMBER}
    kinds["time_column"] = _any(_NAME, _list(_NAME))
    return _mapping({key: kinds.get(key, _NAME) for key in keys}, ["file"])


def _steps(value: Schema) -> Schema:
    return {"type": "object", "propertyNames": {"pattern": r"^\d"}, "additionalProperties": value, "minProperties": 1}


_ROWS = _list({**_list(_NUMBER), "minItems": 2, "maxItems": 3})
_KINDS = {
    Kind.SERIES: _any(_NUMBER, _list(_NUMBER), _steps(_NUMBER), _table(SERIES_KEYS)),
    Kind.DAILY: _any(_NUMBER, _list(_NUMBER), _table(SERIES_KEYS)),
    Kind.CURVE: _any(_ROWS, _steps(_ROWS), _table(OFFER_KEYS)),
    Kind.ROWS: _ROWS,
    Kind.TIME: {"type": "string"},
    Kind.HOURS: _any({"type": ["string", "integer"]}, _list({"type": ["string", "integer"]})),
    Kind.PENALTY: _any(_NUMBER, _ROWS),
}


def _lenient(schema: Any) -> Any:
    """Pydantic's schema of a simple value, where a name may also be a number."""
    if not isinstance(schema, dict):
        return [_lenient(part) for part in schema] if isinstance(schema, list) else schema
    if schema.get("type") == "string" and "maxLength" in schema:
        return _NAME
    bounds = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}
    return {bounds.get(key, key): _lenient(value) for key, value in schema.items()}


class _Writer:
    """With `partial`, nothing is required, since a file that extends another gives only what changes."""

    def __init__(self, definitions: Schema, partial: bool) -> None:
        self.definitions, self.partial = definitions, partial

    def mapping(self, model: ModelClass) -> Schema:
        keys = keys_of(model)
        required = [key for key, shape in keys.items() if shape.field and shape.field.is_required()]
        return _mapping({key: self.key(key, shape) for key, shape in keys.items()}, [] if self.partial else required)

    def model(self, shape: Shape, model: ModelClass) -> Schema:
        schema = self.mapping(model)
        if shape.is_by_state:
            return _any(schema["properties"]["hot"], schema)
        if model is Network:
            schema["properties"]["file"] = {"type": "string", "description": "A MATPOWER case with buses and lines."}
        if shape.many and self.partial:
            schema["properties"]["remove"] = {"const": True, "description": "Take this item out of the case."}
        if (not self.partial and "offer" in schema["required"]) or "bid" in schema["required"]:
            schema["required"] = [
                key for key in schema["required"] if key not in ("offer", "bid")
            ]  # `offers` may give it
        name = model.__name__ + "Change" * self.partial
        self.definitions[name] = schema
        short = {Forecasts: [_ref("series")], Bus: [_NAME]}.get(model, [])
        return _any(*short, _ref(name)) if short else _ref(name)

    def value(self, key: str, shape: Shape) -> Schema:
        if shape.kind is Kind.CURVE and "one price" in str(shape.field and shape.field.description):
            return _any(_NUMBER, _steps(_any(_NUMBER, _ROWS)), _ref("curve"))
        if shape.kind:
            return _ref(shape.kind.name.lower())
        if shape.models:
            options = [self.model(shape, model) for model in shape.models]
            if shape.many and self.partial and key == "resources":  # a pseudo-unit or a turbine, by its name
                parts = keys_of(shape.types["combined_cycle"])
                inner = [parts["steam_turbine"], parts["pseudo_units"]]
                inner.append(keys_of(inner[1].models[0])["combustion_turbine"])
                options += [self.model(part, part.models[0]) for part in inner]
            table = _ref("table")
            return _any(_list(_any(*options, table)), table) if shape.many else options[0]
        field: Any = shape.field
        schema = _lenient(TypeAdapter(Annotated[field.annotation, None, *field.metadata]).json_schema())
        return _any(schema["items"], schema) if key == "mlp" and "items" in schema else schema

    def key(self, key: str, shape: Shape) -> Schema:
        schema, field = self.value(key, shape), shape.field
        if self.partial or (field and (field.default in (None, ()) or field.default_factory)):
            schema = _any(schema, _NULL)
        if field and isinstance(field.default, str | int | float):
            schema = {**schema, "default": field.default}
        return {**schema, "description": field.description} if field and field.description else schema


def json_schema() -> Schema:
    definitions: Schema = {kind.name.lower(): schema for kind, schema in _KINDS.items()} | {"table": _table(TABLE_KEYS)}
    offers = _table(OFFER_KEYS)
    file_keys = {
        "extends": {"type": "string", "description": "A case file, or a bundled case, that this one changes."},
        "offers": {**_any(offers, _list(offers)), "description": "A table of offers and bids."},
    }
    whole, changes = (_Writer(definitions, partial).mapping(Case) for partial in (False, True))
    for schema in whole, changes:
        schema["properties"] |= file_keys
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A timeline case",
        "if": {"required": ["extends"]},
        "then": changes,
        "else": whole,
        "$defs": definitions,
    }
