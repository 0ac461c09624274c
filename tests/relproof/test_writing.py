import pytest

from relproof._writing import open_whole, write_file, write_files
from symbolic.errors import InputError


def test_an_interrupted_stream_leaves_the_old_file_and_no_draft(tmp_path):
    write_file(tmp_path / "a.csv", "old")
    with pytest.raises(KeyboardInterrupt), open_whole(tmp_path / "a.csv") as stream:
        stream.write("half of the new")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "old")]


def test_if_one_file_cannot_be_written_none_is_replaced(tmp_path):
    write_files(tmp_path, {"report.tex": "old", "certificates": "a file in the folder's place"})
    with pytest.raises(InputError, match="cannot be written"):
        write_files(tmp_path, {"report.tex": "new", "certificates/a.json": "{}"})
    assert (tmp_path / "report.tex").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link.tex").symlink_to(tmp_path / "paper.tex")
    write_file(tmp_path / "link.tex", "λ\n")
    assert (tmp_path / "paper.tex").read_bytes() == "λ\n".encode()
