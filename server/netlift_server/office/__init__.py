"""The office's pages: a blueprint for each topic."""

from flask import Flask

from netlift.estimators.result import other_notes
from netlift.forms import describing, layouts
from netlift.presentation import lake_area
from netlift.presentation.lake_map import has_map
from netlift.presentation.table import interval_in_words, precision_in_words, unequal_in_words
from netlift.records.base import field_label
from netlift.records.days import day_label
from netlift.records.units import effort_name
from netlift.version import VERSION
from netlift.wording import counted, species_name
from netlift_server.office import (
    accounts,
    backups,
    downloads,
    faults,
    fishery,
    gis_files,
    imports,
    lakes,
    moves,
    netting_plan,
    planning,
    records,
    report,
    reviewing,
    signing_in,
    species,
    surveys,
    tablets,
    undoing,
)
from netlift_server.office.charts import Plot
from netlift_server.office.effort import routes as effort
from netlift_server.office.entry import routes as entry
from netlift_server.office.fish import routes as fish
from netlift_server.office.map import routes as lake_map
from netlift_server.office.map.drawing import drawings
from netlift_server.office.preview.wording import in_page_terms
from netlift_server.office.search import routes as search


def _clock(timestamp: str) -> str:
    return timestamp.replace("T", " ").removesuffix("Z")


def register(app: Flask) -> None:
    for topic in (
        signing_in,
        accounts,
        tablets,
        undoing,
        surveys,
        planning,
        effort,
        netting_plan,
        gis_files,
        search,
        species,
        records,
        fish,
        lake_map,
        entry,
        reviewing,
        moves,
        fishery,
        lakes,
        imports,
        report,
        downloads,
        backups,
        faults,
    ):
        app.register_blueprint(topic.blueprint)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(version=VERSION, chart_plot=Plot, map_drawings=drawings, has_map=has_map)
    app.jinja_env.filters.update(
        ago=describing.time_ago,
        area_in_words=lake_area.area_in_words,
        clock=_clock,
        counted=counted,
        day=day_label,
        describe=describing.describe,
        effort_name=effort_name,
        field_label=field_label,
        hectares_in_words=lake_area.hectares_in_words,
        in_page_terms=in_page_terms,
        interval=interval_in_words,
        kind_label=layouts.kind_label,
        number="{:,.0f}".format,
        other_notes=other_notes,
        particulars=describing.particulars,
        rival=describing.describe_rival,
        species_name=species_name,
        typed_area_in_words=lake_area.typed_area_in_words,
        precision_in_words=precision_in_words,
        unequal_in_words=unequal_in_words,
        value=describing.describe_value,
        zip=zip,
    )
