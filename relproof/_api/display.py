"""Results that show themselves, at a prompt and in Jupyter."""

from derivations.exhibits import Exhibit
from relproof._api.exclusive import exclusive


@exclusive
class Display:
    def __init__(self, *exhibits: Exhibit) -> None:
        self._exhibits = exhibits

    def __repr__(self) -> str:
        from relproof._plain_text import render

        return render(*self._exhibits)

    def _repr_html_(self) -> str:
        from reports.html import html

        return html(*self._exhibits)
