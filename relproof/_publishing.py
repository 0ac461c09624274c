"""Findings into a folder: the LaTeX files, the certificates and, if asked, the PDF."""

from collections.abc import Sequence
from pathlib import Path

from derivations.exhibits import Findings
from derivations.study.cross_check_table import with_cross_check_section
from derivations.study.findings import certificates
from relproof._certificates import CERTIFICATES, certificate_names, certificate_text, remove_certificate
from relproof._writing import Location, write_files
from reports.pdf import compile_pdf
from reports.render import render


def publish(
    findings: Sequence[Findings],
    folder: Location,
    *,
    pdf: bool = False,
    templates: Location | None = None,
    title: str = "",
) -> list[Path]:
    """The paths of the files written. The LaTeX stays even if there is no TeX to compile it."""
    files = render(
        list(map(with_cross_check_section, findings)), title, None if templates is None else Path(templates)
    )
    found = certificates(*findings)
    names = certificate_names(found)
    files |= {names[id]: certificate_text(document) for id, document in found.items() if document is not None}
    written = [Path(folder, name) for name in files]
    write_files(folder, files)
    # By identity and not by name: on some file systems an old a1.json and a new A1.json are one file.
    fresh = {path.stat().st_ino for path in written}
    for path in Path(folder, CERTIFICATES).glob("*.json"):
        if path.is_file() and path not in written and path.stat().st_ino not in fresh:
            remove_certificate(path)
    if pdf:
        write_files(folder, {"report.pdf": compile_pdf(files["report.tex"])})
        written.append(Path(folder, "report.pdf"))
    return written
