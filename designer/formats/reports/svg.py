"""A sheet as an SVG file."""

from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from designer.drawing.styles import PAPER
from designer.drawing.text_fitting import FONTS, printable
from designer.formats.reports.marks import ShapeMark, Sheet, TextMark


def write_svg(sheet: Sheet, path: Path) -> None:
    width, height = (f"{side:.2f}" for side in sheet.size)
    root = Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "width": f"{width}pt",
            "height": f"{height}pt",
            "viewBox": f"0 0 {width} {height}",
            "font-family": ", ".join((*FONTS, "sans-serif")),
            "fill-rule": "evenodd",
            "stroke-linejoin": "round",
        },
    )
    SubElement(root, "title").text = printable(sheet.title)
    SubElement(root, "rect", width=width, height=height, fill=PAPER)
    for mark in sheet.marks:
        if isinstance(mark, TextMark):
            root.append(_text(mark))
        elif mark.lines:
            root.append(_path(mark))
    indent(root, "")
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _path(shape: ShapeMark) -> Element:
    end = "Z" if shape.closed else ""
    steps = ("M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in line) + end for line in shape.lines)
    element = Element("path", d="".join(steps), fill=shape.fill or "none")
    if shape.stroke:
        element.set("stroke", shape.stroke)
        element.set("stroke-width", f"{shape.width:.2f}")
    if shape.dashes:
        element.set("stroke-dasharray", " ".join(f"{length:.2f}" for length in shape.dashes))
    if shape.opacity < 1:
        element.set("opacity", f"{shape.opacity:g}")
    return element


def _text(text: TextMark) -> Element:
    x, y = (f"{value:.2f}" for value in text.at)
    element = Element("text", {"font-size": f"{text.size:.2f}"}, x=x, y=y, fill=text.colour)
    element.set("text-anchor", text.anchor)
    if text.bold:
        element.set("font-weight", "bold")
    if text.turn:
        element.set("transform", f"rotate({-text.turn:g} {x} {y})")
    element.text = printable(text.text)
    return element
