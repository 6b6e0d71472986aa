"""The styles of the report's Word file. Those that python-docx has no words for are written as Word's own XML."""

from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_LINE_SPACING, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from netlift.presentation.chart import BLUE
from netlift_server.report import look

TABLE, FIGURES = "Report Table", "Figures Side by Side"
FIGURE, RULE, AFTER_TABLE = "Figure", "Title Rule", "After Table"
# Word takes another font of the reader's computer for any character that these lack.
_FONT, _EAST_ASIAN_FONT = "Times New Roman", "SimSun"
_TWIPS_A_POINT, _EIGHTHS_A_POINT = 20, 8


def element(tag: str, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


def define_styles(document: Document) -> None:
    _leave_compatibility_mode(document)
    _paragraph_style(document, look.Type("Normal", look.BODY.size, look.BODY.leading))
    for each in look.TYPES:
        _paragraph_style(document, each)
    styles = document.styles
    for level, each in look.HEADINGS.items():
        styles[each.name].paragraph_format.keep_with_next = True
        styles[each.name].element.pPr.append(element("outlineLvl", val=level - 1))
        styles[each.name].next_paragraph_style = styles[look.BODY.name]
    styles[look.FOOTER.name].paragraph_format.tab_stops.add_tab_stop(Pt(look.WIDTH), WD_TAB_ALIGNMENT.RIGHT)

    figure = _paragraph_style(document, look.Type(FIGURE, 9, 9, before=look.CAPTION.before)).paragraph_format
    figure.line_spacing, figure.keep_with_next = 1.0, True
    _spacer_style(document, AFTER_TABLE, look.SPACE_AFTER_TABLE - look.CAPTION.before)
    rule = _spacer_style(document, RULE, 5)
    rule.paragraph_format.space_after = Pt(8)
    rule.element.pPr.spacing.addprevious(element("pBdr", _line("bottom", 1.25, BLUE)))

    borders = element("tblBorders", _line("top", 0.75, BLUE), _line("bottom", 0.75, BLUE))
    borders.append(_line("insideH", 0.25, look.RULE))
    table = _table_style(document, TABLE, borders, _padding(look.CELL_PADDING_ACROSS, look.CELL_PADDING_DOWN))
    shading = element("shd", val="clear", color="auto", fill=look.PALE.lstrip("#"))
    table.element.append(element("tblStylePr", element("tcPr", shading), type="firstRow"))
    _table_style(document, FIGURES, _padding(0, 0))


def _leave_compatibility_mode(document: Document) -> None:
    """python-docx starts from a file of Word 2010."""
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")


def _paragraph_style(document: Document, wanted: look.Type) -> Any:
    styles: Any = document.styles
    if wanted.name not in styles:
        styles.add_style(wanted.name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    style = styles[wanted.name]
    style.quick_style = True
    bullet = style.element.xpath("w:pPr/w:numPr") if wanted == look.BULLET else []
    for inherited in style.element.xpath("w:pPr | w:rPr"):
        style.element.remove(inherited)
    style.element.get_or_add_pPr().extend(bullet)
    fonts = element("rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT, eastAsia=_EAST_ASIAN_FONT)
    style.element.get_or_add_rPr().append(fonts)
    style.font.size, style.font.bold = Pt(wanted.size), wanted.bold or None
    style.font.color.rgb = RGBColor.from_string(wanted.colour.lstrip("#"))
    layout = style.paragraph_format
    layout.space_before, layout.space_after = Pt(wanted.before), Pt(wanted.after)
    # An exact height would hide most of a picture pasted into the text.
    layout.line_spacing, layout.line_spacing_rule = Pt(wanted.leading), WD_LINE_SPACING.AT_LEAST
    layout.widow_control = True
    layout.left_indent, layout.first_line_indent = Pt(wanted.indent + wanted.hanging), Pt(-wanted.hanging)
    if wanted == look.BULLET:
        layout.tab_stops.add_tab_stop(Pt(wanted.hanging))
    if wanted.right_aligned:
        layout.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    return style


def _spacer_style(document: Document, name: str, height: float) -> Any:
    """For a paragraph with no words."""
    style = _paragraph_style(document, look.Type(name, 9, height))
    style.paragraph_format.line_spacing_rule = WD_LINE_SPACING.EXACTLY
    return style


def _table_style(document: Document, name: str, *properties: Any) -> Any:
    styles: Any = document.styles
    style = styles.add_style(name, WD_STYLE_TYPE.TABLE)
    style.base_style = styles["Normal Table"]
    style.element.append(element("tblPr", *properties))
    return style


def _line(side: str, points: float, colour: str) -> Any:
    return element(side, val="single", sz=round(points * _EIGHTHS_A_POINT), space=0, color=colour.lstrip("#"))


def _padding(across: float, down: float) -> Any:
    sides = {"top": down, "left": across, "bottom": down, "right": across}
    margins = [element(side, w=round(points * _TWIPS_A_POINT), type="dxa") for side, points in sides.items()]
    return element("tblCellMar", *margins)
