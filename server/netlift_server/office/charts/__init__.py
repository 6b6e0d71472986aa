"""Charts on the office's pages: SVG whose values can be read by pointer and by keyboard.

A route gives its template a `netlift.presentation.chart.Chart`. The template imports `chart` and `chart_files` from
`chart.html`, calls `chart_files()` in its head, and `chart(the_chart)` where the chart goes.

Marks are placed in percentages of the plot, and text and points have sizes in pixels. So a chart fills any width, and
its labels do not shrink with it. `static/chart.js` moves among the readings.
"""

from netlift_server.office.charts.plot import Plot

__all__ = ["Plot"]
