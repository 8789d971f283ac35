"""The report's figures, and the style that other figures can share. This imports matplotlib."""

from dde_cli.reporting.figures.gallery import build_figures, draw_figures
from dde_cli.reporting.figures.pages import Drawing
from dde_cli.reporting.figures.style import Look, house_style, looks_for, render

__all__ = ["Drawing", "Look", "build_figures", "draw_figures", "house_style", "looks_for", "render"]
