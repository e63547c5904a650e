"""The same results with other people's settings, folders, locales and limits."""

import json
import os
import shutil
import subprocess
import sys

import jupytext
import pytest
from matplotlib import font_manager

from popmodels.cli import main
from popmodels.errors import InputError
from popmodels.io.locations import ROOT, checkout_around
from popmodels.publish import execute
from popmodels.publish.notebooks import load_notebooks
from popmodels.publish.regression import check
from popmodels.publish.rerun import rerun
from popmodels.publish.site import build_book
from popmodels.report import style

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX's limits and owners")
TRAP = "raise SystemExit('a file of the user was run')\n"
DARK = "text.color: white\nfont.family: No Such Font\nsavefig.bbox: tight\ntext.usetex: True\n"
MODULES = ["random", "json", "typing", "re", "click", "numpy", "sphinx", "black", "bottleneck"]
SETTINGS = {
    "matplotlib/matplotlibrc": DARK + "no.such.key: 1\n",
    "matplotlib/stylelib/mine.mplstyle": "no.such.key: 1\n",
    "ipython/profile_default/startup/00.py": "import os\nos.chdir(os.sep)\n",
    "ipython/profile_default/ipython_config.py": "c.InteractiveShell.ast_node_interactivity='all'",
    "jupyter/kernels/python3/kernel.json": json.dumps({"argv": ["false"], "language": "python"}),
    "jupytext.toml": 'cell_metadata_filter = "-all"\nformats = "ipynb,py:light"\n',
    "docutils.conf": "[general]\nreport_level: 1\nhalt_level: 1\n",
    ".docutils": "[general]\nid_prefix: mine-\n[html writers]\ninitial_header_level: 3\n",
    "startup.py": TRAP,
}


def write(folder, contents):
    for name, text in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def files(folder):
    found = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def python(*arguments, cwd, **variables):
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"}
    env = inherited | {name: str(value) for name, value in variables.items()}
    run = subprocess.run([sys.executable, *arguments], cwd=cwd, env=env, capture_output=True)
    assert run.returncode == 0, run.stderr.decode(errors="replace")
    return run


def make_checkout(root):
    shutil.copytree(ROOT / "popmodels", root / "popmodels")
    shutil.copy(ROOT / "pyproject.toml", root)


@pytest.mark.slow
def test_the_book_is_the_same_to_the_byte_whatever_the_user_has_set(project, tmp_path, monkeypatch):
    shown = 'import pandas, plotly.io\n"not shown"\nopen("codes.csv").read()\n'
    project.edit("chapter.glue(", f"{shown}# %%\nchapter.glue(")
    write(project.root, {"codes.csv": "the one here"})
    monkeypatch.chdir(project.root)
    expected = files(build_book(project.root, project.out))
    assert b"the one here" in expected["notebooks/tiny.html"]

    home = tmp_path / "Łódź [1] it's {prefix} 100%"
    checkout, temporary = home / "book", home / ("t" * 100)
    shutil.copytree(project.root, checkout, ignore=shutil.ignore_patterns("out", "Łódź*"))
    temporary.mkdir()
    make_checkout(checkout)
    for name in ("notebooks/tiny.py", "book/index.md", "_toc.yml", "_config.yml"):
        text = (checkout / name).read_text("utf-8")
        (checkout / name).write_text(text, "utf-8-sig", newline="\r\n")
    write(home, SETTINGS)
    write(checkout, {f"{name}.py": TRAP for name in MODULES[:-2]})
    write(checkout, {"matplotlibrc": DARK, "ipython_config.py": TRAP, "conf.py": TRAP})
    write(checkout, {"notebooks/._tiny.py": TRAP, "book/.ipynb_checkpoints/a.md": "{summary}`no`"})
    python(
        *("-m", "popmodels", "build"),
        cwd=checkout,
        HOME=home,
        TMPDIR=temporary,
        MPLCONFIGDIR=home / "matplotlib",
        MATPLOTLIBRC=home / "matplotlib",
        MPLBACKEND="Qt4Agg",
        IPYTHONDIR=home / "ipython",
        JUPYTER_PATH=home / "jupyter",
        JUPYTER_RUNTIME_DIR=home / "startup.py/not a folder",
        JUPYTER_DEFAULT_PROVISIONER_NAME="cluster",
        JUPYTEXT_CONFIG=home / "jupytext.toml",
        DOCUTILSCONFIG=home / "docutils.conf",
        PLOTLY_RENDERER="no such renderer",
        PYTHONSTARTUP=home / "startup.py",
        PYTHONPATH=os.pathsep + str(home / "lib"),
        PYTHONWARNINGS="always",
        PYTHONIOENCODING="ascii",
        SOURCE_DATE_EPOCH=0,
        READTHEDOCS="True",
        LANGUAGE="de",
        LC_ALL="tr_TR.ISO-8859-9",
    )
    built = files(checkout / "_build/html")
    assert [name for name in expected | built if expected.get(name) != built.get(name)] == []
    assert not list(temporary.iterdir())


def test_inside_a_checkout_a_run_takes_its_notebooks_and_its_package(project):
    make_checkout(project.root)
    with (project.root / "popmodels/errors.py").open("a", encoding="utf-8") as module:
        module.write("EDIT = 'an edit to the package'\n")
    project.write("# %%\nimport popmodels.errors\nprint(popmodels.errors.EDIT)")
    run = python("-m", "popmodels", "run", "tiny", cwd=project.root / "notebooks")
    assert b"Using the checkout" in run.stderr
    page = (project.root / "notebooks/_build/runs/tiny.html").read_text("utf-8")
    assert "an edit to the package" in page


def test_a_folder_that_is_only_named_like_the_package_is_no_checkout(project):
    write(project.root, {"popmodels/__init__.py": TRAP, "pyproject.toml": ""})
    assert checkout_around(project.root) is None


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root gives files away")
def test_another_users_checkout_above_is_not_run(project):
    write(project.root, {"popmodels/cli.py": TRAP, "pyproject.toml": ""})
    assert checkout_around(project.root / "data") == project.root
    os.chown(project.root, 12345, -1)
    assert checkout_around(project.root / "data") is None


def test_a_kernel_imports_nothing_from_the_working_folder(tmp_path, monkeypatch):
    write(tmp_path, {f"{name}.py": TRAP for name in [*MODULES, "ipykernel", "popmodels"]})
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.curdir)
    notebook = jupytext.reads("# %%\nimport pandas, popmodels\nprint(popmodels.__file__)", "py")
    [output] = execute.execute_all({"one": notebook})["one"].cells[0].outputs
    assert output.text.strip() == str(ROOT / "popmodels/__init__.py")


def test_workers_import_nothing_from_the_working_folder(tmp_path):
    script = (
        "from popmodels.__main__ import main\n"
        "if __name__ == '__main__':\n"
        "    main()\n"
        "    from popmodels.commands.parallel import mapping\n"
        "    with mapping(2) as each:\n"
        "        print(*each(abs, [-1, -2]))\n"
    )
    write(tmp_path, {"bin/command.py": script})
    write(tmp_path, {f"{name}.py": TRAP for name in [*MODULES, "signal", "multiprocessing"]})
    run = python("bin/command.py", "--version", cwd=tmp_path, PYTHONPATH=os.curdir)
    assert run.stdout.splitlines()[-1] == b"1 2"
    assert not run.stderr


@posix_only
def test_a_run_leaves_no_file_open():
    notebook = jupytext.reads("# %%\npass", "py")
    execute.execute_all({"first": notebook})
    before = len(os.listdir("/dev/fd"))  # noqa: PTH208
    execute.execute_all({"second": notebook})
    assert len(os.listdir("/dev/fd")) <= before  # noqa: PTH208


@posix_only
@pytest.mark.parametrize(("limit", "workers"), [(40, 1), (200, 5), (256, 7), (1024, 8), (-1, 8)])
def test_no_more_kernels_start_than_may_have_files(monkeypatch, limit, workers):
    monkeypatch.setattr(execute, "usable_cores", lambda: 64)
    monkeypatch.setattr(os, "sysconf", lambda name: limit)
    assert execute._workers() == workers


def test_redirected_output_is_utf8_in_any_locale(tmp_path):
    rows = [f"Łódź,{year},{800 + year - 1990}" for year in range(1990, 2020)]
    write(tmp_path, {"city.csv": "\n".join(["place,year,population", *rows])})
    command = ["backtest", "city.csv", "--method", "drift", "--format", "csv"]
    run = python("-m", "popmodels", *command, cwd=tmp_path, PYTHONIOENCODING="cp1252")
    assert run.stdout.decode("utf-8").splitlines()[1].startswith("Łódź,drift,")


@pytest.mark.parametrize("command", ["forecast --method drift", "project --until 2030"])
def test_a_command_and_its_plot_ignore_the_users_style_and_modules(tmp_path, command, capsys):
    main([*command.split(), "--plot", str(tmp_path / "expected.png")])
    write(tmp_path, SETTINGS | {f"{name}.py": TRAP for name in MODULES})
    (tmp_path / "matplotlibrc").write_text(f"{DARK}# é", "cp1252")
    run = python(
        *("-m", "popmodels", *command.split(), "--plot", "plot.png"),
        cwd=tmp_path,
        MATPLOTLIBRC=tmp_path / "matplotlib",
        MPLBACKEND="Qt4Agg",
    )
    assert (tmp_path / "plot.png").read_bytes() == (tmp_path / "expected.png").read_bytes()
    assert (run.stdout.decode(), run.stderr.decode()) == capsys.readouterr()


@posix_only
def test_a_working_folder_that_was_removed_is_named(tmp_path):
    (tmp_path / "gone").mkdir()
    script = f"import os; from popmodels.__main__ import main; os.rmdir({str(tmp_path / 'gone')!r}); main()"
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path / "gone", capture_output=True)
    assert run.returncode == 2
    assert run.stderr == b"Error: the working folder no longer exists: cd to one that does\n"


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a file's name has one encoding")
def test_a_run_reads_a_file_whose_name_is_in_another_encoding(project):
    path = project.root / os.fsdecode(b"Z\xfcrich.csv")
    path.write_text("the one here", "utf-8")
    project.edit("chapter.glue(end=2 * rate)", "chapter.glue(end=1)\nprint(open(label).read())")
    notebook, page = rerun(project.root, "tiny", [("label", str(path))], project.out)
    assert "the one here" in page.read_text("utf-8")
    assert json.loads(notebook.read_bytes())["metadata"]["popmodels-rerun"] == {"label": str(path)}


def test_a_font_that_was_removed_is_passed_over(monkeypatch):
    gone = font_manager.FontEntry(fname="gone.ttf", name="A font", weight=400)
    fonts = [gone, *font_manager.fontManager.ttflist]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", fonts)
    assert style.fonts_for("\U0010fffe") == []


def test_a_source_in_another_encoding_is_named(project):
    (project.root / "notebooks/tiny.py").write_text("# é", "cp1252")
    with pytest.raises(InputError, match=r"tiny\.py is not UTF-8"):
        load_notebooks(project.root)


def test_an_installed_package_keeps_its_baselines(project, monkeypatch):
    monkeypatch.setattr("popmodels.publish.regression.BUNDLE", project.root)
    with pytest.raises(InputError, match="run it in a checkout"):
        check(project.root, update=True)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_git_checks_scripts_out_with_lf_on_windows_too(tmp_path):
    scripts = [".ci/run", "Makefile", *(f"ci/{path.name}" for path in ROOT.glob("ci/*.sh"))]
    checkout = ["git", "-c", "core.autocrlf=true", "checkout-index", f"--prefix={tmp_path}/"]
    subprocess.run([*checkout, *scripts], cwd=ROOT, check=True)
    assert not [name for name in scripts if b"\r" in (tmp_path / name).read_bytes()]
