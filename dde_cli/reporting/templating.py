"""Filling in a page's template, so that users' text stays text."""

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from dde_cli.common.plurals import counted
from dde_cli.reporting.wording import printable


def render_template(name: str, /, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    environment.filters["counted"] = counted
    return environment.get_template(name).render(**values)
