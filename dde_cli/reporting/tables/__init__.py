"""One table model, the builders that fill it, and a renderer for each kind of output.

A builder returns the shapes that its table can take, widest first, and a renderer takes the first
that fits its medium.
"""

from dde_cli.reporting.tables.comparison import comparison_table
from dde_cli.reporting.tables.console import print_table
from dde_cli.reporting.tables.html import to_html
from dde_cli.reporting.tables.latex import to_latex
from dde_cli.reporting.tables.main import main_table
from dde_cli.reporting.tables.markdown import to_markdown

__all__ = ["comparison_table", "main_table", "print_table", "to_html", "to_latex", "to_markdown"]
