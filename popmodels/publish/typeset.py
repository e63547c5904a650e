"""Turn a staged book into HTML. All that is known of Jupyter Book 1.x is in this module."""

import gc
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from popmodels.errors import BuildError, InputError
from popmodels.publish.processes import environment, python_command

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_WARNING = re.compile(r"^(?:.*: )?(?:WARNING|ERROR|CRITICAL): .*", re.MULTILINE)
# It names no page, so it is about a setting of the theme or of an extension.
_DEPRECATION = re.compile(r"WARNING: .*(?i:deprecat|will change|will be removed)")
_REPOSITORY = re.compile(r"https://github\.com/[\w-]+/[\w.-]+", re.ASCII)


def repository_buttons() -> dict[str, Any]:
    """The theme's options for links to GitHub and Binder. None unless the repository is named."""
    given = os.environ.get("POPMODELS_REPOSITORY_URL", "")
    if not given:
        return {}
    url = given.strip().rstrip("/").removesuffix(".git")
    if not _REPOSITORY.fullmatch(url):
        raise InputError(
            f"POPMODELS_REPOSITORY_URL is {given!r}. "
            "It must have the form https://github.com/OWNER/REPOSITORY"
        )
    return {
        "repository_url": url,
        "repository_branch": "main",  # the one that the workflow publishes
        "use_repository_button": True,
        "use_issues_button": True,
        # The link names notebooks/NAME.ipynb, which the script `postBuild` makes on Binder.
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }


def typeset(stage: Path, strict: bool) -> Path:
    """The folder of the pages. A warning is a failure, but a deprecation only if ``strict``."""
    # Sphinx imports matplotlib with the package, for the API page.
    settings = {"PYTHONUTF8": "1", "PYTHONWARNINGS": "ignore", "MATPLOTLIBRC": os.devnull}
    settings["DOCUTILSCONFIG"] = ""  # or it reads ~/.docutils and /etc/docutils.conf
    run = subprocess.run(
        python_command(__name__),
        cwd=stage,
        env=environment() | settings,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    said = _COLOUR_CODE.sub("", run.stderr).strip()
    said = said.replace(f"{stage}{os.sep}", "")  # leaves each page's path within the book
    warnings = _WARNING.findall(said)
    if run.returncode or any(strict or not _DEPRECATION.match(each) for each in warnings):
        raise BuildError(f"the pages did not build:\n{said}")
    for warning in warnings:
        print(f"Note: Sphinx: {warning.removeprefix('WARNING: ')}", file=sys.stderr)
    html = stage / "_build/html"
    _mend_citation_lists(html)
    return html


def _mend_citation_lists(html: Path) -> None:
    """Docutils gives references a role that ARIA has dropped, which leaves their list empty."""
    dropped = b'role="doc-biblioentry"'
    for page in html.rglob("*.html"):
        if dropped in (text := page.read_bytes()):
            page.write_bytes(text.replace(dropped, b'role="listitem"'))


def _run_sphinx(stage: Path) -> None:
    gc.disable()  # nearly all that it makes lives to the end
    from jupyter_book.sphinx import build_sphinx

    failure = build_sphinx(
        stage,
        stage / "_build/html",
        noconfig=True,
        path_config=stage / "_config.yml",
        confoverrides={
            "external_toc_path": "_toc.yml",
            "latex_individualpages": False,
            "html_theme_options": repository_buttons(),
        },
        quiet=True,
    )
    gc.freeze()  # or Python searches it all once more on leaving
    sys.exit(1 if failure else 0)


if __name__ == "__main__":
    _run_sphinx(Path.cwd())
