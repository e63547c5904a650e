import json
import os
import signal
import subprocess
import sys
import time

import pytest

from popmodels.errors import BuildError, InputError
from popmodels.publish.destination import replace_site
from popmodels.publish.regression import check
from popmodels.publish.site import build_book

SLEEPER = "# %%\nimport os, pathlib, time\npathlib.Path({!r}).write_text(str(os.getpid()))\ntime.sleep(120)\n"


def files(folder):
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file()
    }


def running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.fixture
def last_good(project):
    (project.out / "html").mkdir(parents=True)
    (project.out / "html/index.html").write_text("good")
    yield
    assert files(project.out) == {"html/index.html": b"good"}


@pytest.mark.slow
def test_build_fills_in_values_never_serves_old_ones_and_checks_itself(project, capsys):
    check(project.root, update=True)
    with (project.root / "book/index.md").open("a", encoding="utf-8") as page:
        page.write("\n{summary}`match`\n")
    html = build_book(project.root, project.out)
    assert capsys.readouterr().err.endswith("\nAll 2 results match the released ones.\n")
    assert b"All 2 results match the released ones." in (html / "index.html").read_bytes()
    assert "It ends at 1.0." in (html / "index.html").read_text("utf-8")
    assert (html / "claims.csv").read_text(
        "utf-8"
    ) == "paper,id,location,printed,replicated,verdict,note,evidence\n"
    assert json.loads((html / "build.json").read_text("utf-8"))["parameters"]["tiny"]["rate"] == 0.5

    project.edit("rate = 0.5", "rate = 0.25")
    build_book(project.root, project.out)
    warning = "Warning: these results do not match the released ones: tiny/_glued, tiny/figure-1."
    assert capsys.readouterr().err.endswith(f"\n{warning}\n")
    assert warning in (html / "index.html").read_text("utf-8")
    assert (
        "went from 1 to 0.5"
        in json.loads((html / "build.json").read_text("utf-8"))["changed"]["tiny/figure-1"]
    )
    assert "The end is 0.50" in (html / "notebooks/tiny.html").read_text("utf-8")
    assert "growth,2,0.5" in (html / "_static/exhibits/tiny/figure-1.csv").read_text("utf-8")
    assert not [
        name for name, content in files(html).items() if str(project.root).encode() in content
    ]


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        ("other", "# %%\nx = 1\n# %%\n1 / 0", r"other, cell 2 \(1 / 0\): ZeroDivisionError"),
        ("other", "# %%\nimport warnings\nwarnings.warn('odd')", r"other, cell 1 .*warning: .*odd"),
        ("other", "# %%\nimport os\nos._exit(1)", r"other, cell 1 \(import os\).*died"),
        ("other", "# %% [markdown]\n# {glue:text}`missing`", "other::missing"),
        ("heinz2014", "# %%\npass", "heinz2014: stored claims without an answer: P0, K"),
    ],
)
def test_a_failure_names_its_cause_and_keeps_the_site(project, last_good, name, source, message):
    project.write("# %%\npass")
    (project.root / "book/index.md").write_text("# Front\n")
    project.write(source, name)
    with pytest.raises(BuildError, match=message):
        build_book(project.root, project.out)


@pytest.mark.slow
def test_a_broken_link_fails_the_build(project, last_good):
    (project.root / "book/index.md").write_text("# Front\n\n[Gone](gone.md)\n")
    with pytest.raises(BuildError, match=r"index.md.*gone"):
        build_book(project.root, project.out)


def test_time_limit(project, last_good):
    project.write(SLEEPER.format(str(project.root / "pid")))
    with pytest.raises(BuildError, match=r"tiny, .*time limit of 2 s"):
        build_book(project.root, project.out, time_limit=2)


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_build_leaves_no_kernel(project, last_good, interrupt):
    pid = project.root / "pid"
    project.write(SLEEPER.format(str(pid)))
    code = (
        "import pathlib, signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from popmodels import cli, commands\n"
        "commands.book.ROOT = pathlib.Path.cwd(); cli.main(['build', '--out', 'out'])"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=project.root, stderr=subprocess.PIPE, text=True
    ) as build:
        while not (pid.exists() and pid.read_text("utf-8")):
            assert build.poll() is None
            time.sleep(0.05)
        build.send_signal(interrupt)
        assert build.communicate(timeout=60)[1].strip() == "Interrupted."
    assert build.returncode == 130
    assert not running(int(pid.read_text("utf-8")))


def test_replacing_the_site_removes_only_what_a_build_made(tmp_path):
    site = tmp_path / "html"
    for number, names in enumerate([["index.html", "old/page.html"], ["index.html"]]):
        for name in names:
            (tmp_path / f"{number}/{name}").parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / f"{number}/{name}").write_text(str(number))
    replace_site(tmp_path / "0", site)
    (site / "CNAME").write_text("mine")
    (site / "old/notes.txt").write_text("mine")
    (site / "link").symlink_to(tmp_path / "0")
    replace_site(tmp_path / "1", site)
    kept = {name: content for name, content in files(site).items() if not name.startswith(".")}
    assert kept == {"index.html": b"1", "CNAME": b"mine", "old/notes.txt": b"mine"}
    assert (site / "link").is_symlink()

    (tmp_path / "1/CNAME").write_text("theirs")
    with pytest.raises(InputError, match="CNAME was not made by a build"):
        replace_site(tmp_path / "1", site)
    assert (site / "CNAME").read_text("utf-8") == "mine"
