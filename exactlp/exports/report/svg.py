"""A chart as inline SVG. It holds numbers only: the page sets the titles, where names are escaped."""

from __future__ import annotations

from html import escape

from exactlp.exports.report.outline import Chart, Shape

_LEFT, _TOP, _WIDTH, _RIGHT, _BELOW = 80, 10, 580, 40, 26
_HEIGHT, _STRIP = 300, 44
_SEAM = 0.1  # neighbours overlap by this, so that no line shows between them


def _shape(chart: Chart, shape: Shape, height: int) -> str:
    left, right = (round(_LEFT + _WIDTH * chart.x.place(end), 1) for end in shape.x)
    low, high = map(chart.y.place, shape.y) if chart.y else (0.0, 1.0)
    bottom, top = (round(_TOP + height * (1 - share), 1) for share in (low, high))
    if not shape.x.certain:
        size = f'width="{right - left + _SEAM:.1f}" height="{max(1, bottom - top) + _SEAM:.1f}"'
        return f'<rect class="{shape.kind}" x="{left:.1f}" y="{top:.1f}" {size}/>'
    if chart.y is None or bottom - top < 8:
        radius = 1.8 if shape.kind == "spot" else 4.5
        return f'<circle class="{shape.kind}" cx="{left:.1f}" cy="{(top + bottom) / 2:.1f}" r="{radius}"/>'
    return f'<line class="{shape.kind}" x1="{left:.1f}" x2="{left:.1f}" y1="{top:.1f}" y2="{bottom:.1f}"/>'


def to_svg(chart: Chart) -> str:
    height = _HEIGHT if chart.y else _STRIP
    floor, parts = _TOP + height, []
    for value, name in chart.x.ticks:
        x = _LEFT + _WIDTH * chart.x.place(value)
        parts.append(f'<line class="grid" x1="{x:.1f}" x2="{x:.1f}" y1="{_TOP}" y2="{floor + 5}"/>')
        parts.append(f'<text x="{x:.1f}" y="{floor + 19}" text-anchor="middle">{escape(name)}</text>')
    if chart.y is not None:
        for value, name in chart.y.ticks:
            y = floor - height * chart.y.place(value)
            parts.append(f'<line class="grid" x1="{_LEFT - 5}" x2="{_LEFT + _WIDTH}" y1="{y:.1f}" y2="{y:.1f}"/>')
            parts.append(f'<text x="{_LEFT - 9}" y="{y + 4:.1f}" text-anchor="end">{escape(name)}</text>')
    parts += [_shape(chart, shape, height) for shape in chart.shapes]
    frame = f'viewBox="0 0 {_LEFT + _WIDTH + _RIGHT} {floor + _BELOW}"'
    return f'<svg {frame} role="img" aria-label="{escape(chart.description)}">{"".join(parts)}</svg>'
