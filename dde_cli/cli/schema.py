"""`dde schema`"""

import click

from dde_cli.cli import terminal


@click.command()
def schema() -> None:
    """Print the JSON Schema of a spec, for editors."""
    from dde_cli.spec.schema import spec_schema

    terminal.result_json(spec_schema())
