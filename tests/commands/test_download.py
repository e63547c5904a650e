"""`popmodels download`, against servers on loopback and against folders."""

import errno
import gzip
import hashlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pytest

from popmodels.errors import InputError
from popmodels.io import downloaded
from popmodels.io.un import cache, fetch

AGES, INDICATORS = (each.name for each in fetch.FILES)
COMMAND = [sys.executable, "-m", "popmodels", "download"]


class Handler(BaseHTTPRequestHandler):
    """Serves the server's ``files``. Its ``fault`` strikes the second, after the first came whole."""

    def do_GET(self):
        name = self.path.rpartition("/")[2]
        self.server.asked.append(name)
        body = self.server.files[name]
        fault = self.server.fault if name == INDICATORS else None
        if fault == "missing":
            self.send_error(404)
            return
        if fault == "error page":
            body = b"<html><body>Sorry, we are down, try later</body></html>"
        self.send_response(200)
        if fault != "cut unannounced":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        is_cut = fault in ("cut", "cut unannounced", "stall")
        self.wfile.write(body[: len(body) // 2] if is_cut else body)
        if fault == "stall":
            self.server.stalled.set()
            self.server.released.wait(60)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(un_files):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files = {path.name: path.read_bytes() for path in un_files.iterdir()}
        server.fault, server.asked = None, []
        server.stalled, server.released = threading.Event(), threading.Event()
        server.address = f"http://127.0.0.1:{server.server_port}/CSV_FILES/"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


@pytest.fixture
def as_the_un(server, monkeypatch):
    """The server takes the UN's place, and its files' checksums are the expected ones."""
    monkeypatch.setenv("POPMODELS_UN_ADDRESS", server.address)
    sums = {name: hashlib.sha256(body).hexdigest() for name, body in server.files.items()}
    files = [replace(each, sha256=sums[each.name]) for each in fetch.FILES]
    monkeypatch.setattr(fetch, "FILES", files)
    return server


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Where the files land before they are checked."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def left_behind(scratch):
    return [*scratch.iterdir(), *cache.path().parent.glob("*")]


def test_a_download_is_stored_and_credited_and_not_repeated(run, as_the_un, scratch):
    code, out, err = run("download")
    assert (code, "Warning" in err) == (0, False)
    assert str(cache.path()) in out
    assert "United Nations" in out
    assert left_behind(scratch) == [cache.path()]
    assert cache.load().verified

    written = cache.path().stat().st_mtime_ns
    code, out, _ = run("download")
    assert (code, "already" in out) == (0, True)
    assert run("project", "--place", "Kenya", "--until", "2025")[0] == 0
    assert (as_the_un.asked, cache.path().stat().st_mtime_ns) == ([AGES, INDICATORS], written)


def test_a_terminal_shows_a_bar(as_the_un, capsys):
    fetch.download(None, print, progress=True)
    assert "B/s" in capsys.readouterr().err


def test_no_other_command_downloads(run, as_the_un):
    for command in ("project", "forecast", "backtest"):
        code, _, err = run(command, "--place", "Kenya")
        assert (code, "popmodels download" in err) == (2, True)
    assert "popmodels download" in run("backtest", "--countries")[2]
    assert as_the_un.asked == []


@pytest.mark.parametrize(
    ("fault", "from_the_un", "from_a_mirror"),
    [
        ("missing", "404", "404"),
        ("error page", "checksum", "error page"),
        ("cut", "broke off", "broke off"),
        ("cut unannounced", "checksum", "cut short"),
        ("stall", "does not answer", "does not answer"),
    ],
)
@pytest.mark.parametrize("is_mirror", [False, True])
def test_a_servers_fault_leaves_nothing(
    run, server, scratch, request, monkeypatch, fault, from_the_un, from_a_mirror, is_mirror
):
    if not is_mirror:
        request.getfixturevalue("as_the_un")
    if fault == "stall":
        monkeypatch.setattr(fetch, "_PATIENCE", 0.5)
    server.fault = fault
    code, out, err = run("download", *["--from", server.address] * is_mirror)
    message = err.splitlines()[-1]
    assert (code, out, left_behind(scratch)) == (1, "", [])
    assert (from_a_mirror if is_mirror else from_the_un) in message
    assert server.address in message
    assert "--from" in message


def test_no_connection(run, scratch):
    code, _, err = run("download")  # to the fixtures' own port, where nothing listens
    assert (code, left_behind(scratch)) == (1, [])
    assert all(part in err for part in ("no connection", fetch.un_address(), "--from"))


def test_another_checksum_is_a_warning_from_a_mirror(run, server):
    code, _, err = run("download", "--from", server.address.rstrip("/"))
    assert (code, err.count("Warning")) == (0, 2)
    assert "checksums" in run("forecast", "--place", "Kenya", "--method", "drift")[2]


@pytest.mark.parametrize("is_named", [False, True])
def test_another_checksum_is_a_refusal_from_the_un(run, server, scratch, monkeypatch, is_named):
    monkeypatch.setenv("POPMODELS_UN_ADDRESS", server.address)
    code, _, err = run("download", *["--from", f"{server.address}other/"] * is_named)
    assert (code, "checksum" in err, left_behind(scratch)) == (1, True, [])


def test_a_full_disk_leaves_nothing(run, as_the_un, scratch, monkeypatch):
    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[: len(content) // 2])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", write_half)
    code, _, err = run("download")
    assert (code, left_behind(scratch)) == (1, [])
    assert all(part in err for part in ("No space", "POPMODELS_CACHE", as_the_un.address, "--from"))


def test_a_cache_that_cannot_be_made_is_refused_before_the_wait(run, as_the_un):
    cache.path().parent.touch()
    code, _, err = run("download")
    assert (code, "POPMODELS_CACHE" in err, as_the_un.asked) == (1, True, [])


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_nothing(server, scratch, stop):
    server.fault = "stall"
    with subprocess.Popen([*COMMAND, "--from", server.address], stderr=subprocess.PIPE) as process:
        assert server.stalled.wait(60)
        process.send_signal(stop)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert (process.returncode, left_behind(scratch)) == (130, [])


def test_two_runs_at_once_leave_one_whole_cache(server, scratch):
    processes = [subprocess.Popen([*COMMAND, "--from", server.address]) for _ in range(2)]
    assert [each.wait(120) for each in processes] == [0, 0]
    assert left_behind(scratch) == [cache.path()]
    assert downloaded.country("Kenya").totals.index[-1] == 2023


@pytest.mark.parametrize("kept", [0, 0.5, 0.999])
def test_a_damaged_cache_is_named_and_replaced(run, un_files, un_cache, kept):
    whole = cache.path().read_bytes()
    cache.path().write_bytes(whole[: int(kept * len(whole))])
    code, _, err = run("project", "--place", "Kenya")
    assert (code, "damaged: run `popmodels download`" in err) == (2, True)
    assert run("download", "--from", str(un_files))[0] == 0
    assert downloaded.country("Kenya").name == "Kenya"


def test_a_changed_byte_in_the_cache_is_never_a_changed_figure(un_cache):
    whole, people = cache.path().read_bytes(), cache.load().people
    refused = 0
    for position in [*range(0, len(whole), 997), *range(len(whole) - 120, len(whole))]:
        changed = bytearray(whole)
        changed[position] ^= 0xFF
        cache.path().write_bytes(changed)
        try:
            assert np.array_equal(cache.load().people, people)
        except InputError:
            refused += 1
    assert refused > 100


def test_a_cache_of_format_1_opens():
    """Written out here, so that a change of the format fails until old caches are migrated."""
    folder = Path(os.environ["POPMODELS_CACHE"])
    folder.mkdir()
    np.savez(
        folder / "wpp2024-format1.npz",
        format=1,
        names=["Arland"],
        codes=[["7", "ARL", ""]],
        age_years=[2023],
        people=np.tile([30.0, 20.0], (1, 1, 21, 1)),
        years=[2023, 2024],
        totals=[[1050.0, 1100.0]],
        fertility=[[2.0, 1.9]],
        life_expectancy=[[70.0, 71.0]],
        verified=True,
    )
    arland = downloaded.country("ARL")
    assert arland.ages.loc[(2023, 100)].to_dict() == {"female": 0.03, "male": 0.02}
    assert (arland.totals.to_dict(), arland.un_projection.to_dict()) == ({2023: 1.05}, {2024: 1.1})


def copied(un_files, folder, change=lambda name, text: text):
    """The files as a browser unpacks them."""
    folder.mkdir()
    for path in un_files.iterdir():
        text = gzip.decompress(path.read_bytes()).decode("utf-8-sig")
        (folder / path.stem).write_text(change(path.name, text), "utf-8")
    return str(folder)


def test_a_folder_may_hold_unpacked_files(run, un_files, tmp_path):
    assert run("download", "--from", copied(un_files, tmp_path / "saved"))[0] == 0
    assert downloaded.country("NA").name == "Namibia"


def without(text, start):
    return "".join(line for line in text.splitlines(True) if not line.startswith(start))


@pytest.mark.parametrize(
    ("file", "change", "cause"),
    [
        (AGES, lambda text: text.replace("PopFemale", "Women"), "columns PopFemale"),
        (AGES, lambda text: without(text, "404,"), "country 404 in 1950"),
        (AGES, lambda text: text + text.splitlines(True)[-21 * 100], "repeats"),
        (AGES, lambda text: text.replace(",2023,", ",2123,"), "2023"),
        (INDICATORS, lambda text: without(text, "516,"), "country 516 in 1950"),
        (INDICATORS, lambda text: text.replace(".", "x"), "layout"),
        (INDICATORS, lambda text: "", "layout"),
    ],
)
def test_another_layout_is_refused(run, un_files, tmp_path, scratch, file, change, cause):
    folder = copied(
        un_files, tmp_path / "saved", lambda name, text: change(text) if name == file else text
    )
    code, _, err = run("download", "--from", folder)
    assert (code, left_behind(scratch)) == (2, [])
    assert cause in err
    assert f": {file.removesuffix('.gz')} " in err


@pytest.mark.parametrize(
    ("origin", "cause"), [("nowhere", "a folder"), ("", "a folder"), (".", AGES)]
)
def test_a_folder_without_the_files(run, origin, cause):
    code, _, err = run("download", "--from", origin)
    assert (code, cause in err.partition("Nothing was stored")[0]) == (2, True)
