"""A report as a PDF."""

import io

from netlift_server.report.blocks import Report
from netlift_server.report.fitting import fitted_blocks
from netlift_server.report.flowables import flowables, title_block
from netlift_server.report.pdf_pages import Pages


def report_pdf(report: Report) -> bytes:
    out = io.BytesIO()
    Pages(out, report).build([*title_block(report), *flowables(fitted_blocks(report))])
    return out.getvalue()
