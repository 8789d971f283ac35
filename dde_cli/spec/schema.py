"""The JSON Schema of a spec, for editors."""

from typing import Any

from dde_cli.algorithms import Variant
from dde_cli.spec.model import Spec
from dde_cli.spec.sweeps import ONLY

Schema = dict[str, Any]


def spec_schema() -> Schema:
    """Pydantic describes what a spec becomes. The shorter ways to write it are added here."""
    schema = Spec.model_json_schema()
    variant = Variant.model_json_schema()
    definitions = schema["$defs"]
    for name, part in variant.get("$defs", {}).items():
        definitions[name] = _sweeping(part) if "properties" in part else part
    definitions["Variant"] = _sweeping(variant)
    del definitions["Variant"]["required"]  # the defaults may supply it
    definitions["Variant"]["properties"][ONLY] = {
        "description": "The instances that the variant runs on; all by default.",
        **_one_or_list({"type": ["string", "number"]}),
    }

    keys = schema["properties"]
    settings = {"anyOf": [{"$ref": "#/$defs/Variant"}, {"type": "null"}]}
    entry = {"anyOf": [{"type": "string"}, keys["instances"]["items"]]}
    keys["defaults"] = _described(keys["defaults"], settings)
    keys["variants"] = _described(
        keys["variants"], {"type": "object", "minProperties": 1, "additionalProperties": settings}
    )
    keys["instances"] = _described(keys["instances"], _one_or_list(entry))
    keys["expect"] = _described(keys["expect"], _one_or_list(keys["expect"]["items"], least=0))
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, **schema, "title": "dde experiment spec"}


def _one_or_list(schema: Schema, least: int = 1) -> Schema:
    return {"anyOf": [schema, {"type": "array", "items": schema, "minItems": least}]}


def _described(original: Schema, schema: Schema) -> Schema:
    return {key: original[key] for key in ("description",) if key in original} | schema


def _sweeping(model: Schema) -> Schema:
    """The model with a list allowed in place of each value, and without nulls."""
    properties = {}
    for key, value in model["properties"].items():
        bare = {k: v for k, v in value.items() if k not in ("title", "description", "default")}
        options = [option for option in bare.pop("anyOf", []) if option != {"type": "null"}]
        bare |= options[0] if len(options) == 1 else {"anyOf": options} if options else {}
        properties[key] = _described(value, _one_or_list(bare))
    kept = {key: value for key, value in model.items() if key != "$defs"}
    return kept | {"properties": properties}
