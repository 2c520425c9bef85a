import os
from pathlib import Path

import pytest

from geo import ProjectError, atomic
from geo.atomic import write_whole


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(b"old")
    return path


def test_it_replaces_a_file_byte_for_byte_and_leaves_nothing_else(old):
    write_whole(str(old), b"new\r\n\n")
    assert old.read_bytes() == b"new\r\n\n"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left"), ProjectError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_keeps_the_old_file(old, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_whole(old, b"new")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_a_file_that_another_program_holds_is_tried_again(old, monkeypatch, refusals, content):
    replace, left = Path.replace, iter(range(refusals))

    def held(self, target):
        if next(left, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)
    if content == b"new":
        write_whole(old, b"new")
    else:
        with pytest.raises(ProjectError, match="another program has it open"):
            write_whole(old, b"new")
    assert old.read_bytes() == content
    assert list(old.parent.iterdir()) == [old]


def test_a_missing_folder_or_a_folder_in_the_way_is_named(tmp_path):
    with pytest.raises(ProjectError, match=r"the folder .*absent does not exist"):
        write_whole(tmp_path / "absent" / "a.png", b"")
    with pytest.raises(ProjectError, match="it is a folder"):
        write_whole(tmp_path, b"")


@pytest.mark.skipif(os.name == "nt", reason="links and modes differ on Windows")
def test_a_link_and_the_mode_of_its_file_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.html")
    link.symlink_to(old)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (old.read_bytes(), old.stat().st_mode & 0o777) == (b"new", 0o640)
