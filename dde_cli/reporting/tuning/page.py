"""tuning.html: one file, with no scripts and nothing to fetch."""

import io

from dde_cli.reporting.figures import house_style
from dde_cli.reporting.figures.pages import Drawing, Page, build_pages
from dde_cli.reporting.page import embedded_image
from dde_cli.reporting.tables import details, to_html
from dde_cli.reporting.templating import render_template
from dde_cli.reporting.tuning.figures import final_sheet, parameter_sheet, race_sheet
from dde_cli.reporting.tuning.importance import importances
from dde_cli.reporting.tuning.tables import final_table, importance_table
from dde_cli.reporting.wording import listed
from dde_cli.store import paths
from dde_cli.store.tuning import TuningRecord


def render_page(record: TuningRecord) -> str:
    found = importances(record)
    parameters = [each.parameter for each in found] or record.parameters
    sheets = [race_sheet(record), final_sheet(record), parameter_sheet(record, parameters)]
    with house_style():
        images = {
            sheet.name: (sheet, [embedded_image(_as_svg(page)) for page in build_pages(sheet, "")])
            for sheet in sheets
        }
    clear = [each.parameter.name for each in found if each.is_clear]
    return render_template(
        "tuning.html",
        record=record,
        paths=paths,
        winner=record.candidates[record.winner - 1],
        failed=[each for each in record.candidates if each.failure],
        overlap=record.overlap and listed(record.overlap),
        mattered=clear and listed(clear),
        importance_table=found and to_html([importance_table(record, found)]),
        final_table=to_html([final_table(record)]),
        images=images,
        stop=details.settings(record.stop.model_dump(exclude_none=True)),
    )


def _as_svg(page: Page) -> Drawing:
    """A PDF as well would double the time, and the page has no use for one."""
    svg, figure = io.BytesIO(), page.figure
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    inches = figure.get_figwidth(), figure.get_figheight()
    return Drawing(page.name, page.sheet, inches, {"svg": svg.getvalue()})
