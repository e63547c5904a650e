"""Getting the UN's two files, from its server, a mirror or a folder."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pooch
import requests
from tqdm import tqdm

from popmodels.errors import InputError
from popmodels.io.un import cache, parse

UN_ADDRESS = (
    "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/"
)
_PATIENCE = 30  # seconds of silence from a server

Say = Callable[[str], None]


class DownloadError(OSError):
    """The server, the connection or the disk failed. The cache is as it was."""


@dataclass(frozen=True)
class RemoteFile:
    """A file as the UN serves it."""

    name: str
    size: int
    sha256: str


FILES = (
    RemoteFile(
        "WPP2024_PopulationByAge5GroupSex_Medium.csv.gz",
        29_948_947,
        "a04d7d1486a5eb2832cc812d599448f0a71e8ac9e1e7e6fa4066673d6a2487cd",
    ),
    RemoteFile(
        "WPP2024_Demographic_Indicators_Medium.csv.gz",
        16_557_272,
        "286ac36bb1415e2e1ade03acfef0a29f0e4c087e2f78e38c48f50c5df89082bc",
    ),
)


def un_address() -> str:
    """The tests replace it by the variable, so that not even a subprocess can reach the UN."""
    return os.environ.get("POPMODELS_UN_ADDRESS") or UN_ADDRESS


def download(origin: str | None, say: Say, progress: bool = False) -> cache.CountryTables:
    """Fill the cache from ``origin``: a folder, a mirror's address, or None for the UN's server."""
    origin = un_address() if origin is None else origin
    is_address = origin.lower().startswith(("http://", "https://"))
    try:
        if is_address:
            tables = _from_server(origin, say, progress)
        else:
            tables = _checked(_files_in(origin), say, must_match=False)
        _make_cache_folder()
        _save(tables)
    except InputError as error:
        kind = DownloadError if is_address else InputError
        raise kind(f"cannot use {origin}: {error}. {_by_hand()}") from None
    except OSError as error:
        cause = _cause(error)
        raise DownloadError(f"cannot download from {origin}: {cause}. {_by_hand()}") from None
    return tables


def _by_hand() -> str:
    names = " and ".join(each.name for each in FILES)
    return (
        f"Nothing was stored. Try again, or save {names} from {un_address()} with a browser, "
        "and run `popmodels download --from FOLDER`."
    )


def _from_server(address: str, say: Say, progress: bool) -> cache.CountryTables:
    is_the_uns = _server(address) == _server(un_address())
    _make_cache_folder()  # before the long wait, in case it cannot be made
    with tempfile.TemporaryDirectory(prefix="popmodels-") as folder:
        paths = [Path(folder, each.name) for each in FILES]
        for published, path in zip(FILES, paths, strict=True):
            say(f"Fetching {published.name} (about {published.size / 1e6:.0f} MB).")
            _fetch(f"{address.rstrip('/')}/{published.name}", path, published.size, progress)
        return _checked(paths, say, must_match=is_the_uns)


def _server(address: str) -> tuple[str | None, int | None]:
    try:
        parts = urlsplit(address)
        return parts.hostname, None if parts.port in (80, 443) else parts.port
    except ValueError:
        raise InputError("it is not a valid address") from None


def _fetch(url: str, path: Path, size: int, progress: bool) -> None:
    with tqdm(total=size, unit="B", unit_scale=True, leave=False, disable=not progress) as bar:
        downloader = pooch.HTTPDownloader(
            progressbar=bar if progress else False,
            chunk_size=2**16,
            timeout=_PATIENCE,
            headers={"Accept-Encoding": "identity"},  # the checksums are of the packed files
        )
        try:
            downloader(url, path, None)
        except ValueError:  # what requests and urllib3 raise for an address that they cannot parse
            raise InputError("it is not a valid address") from None


def _files_in(origin: str) -> list[Path]:
    """The two files under the UN's names, packed or as a browser has unpacked them."""
    folder = Path(origin).expanduser()
    if not origin or not folder.is_dir():
        raise InputError("--from takes a folder, or an address that starts with http or https")
    paths = []
    for published in FILES:
        packed = folder / published.name
        found = [path for path in (packed, packed.with_suffix("")) if path.is_file()]
        if not found:
            raise InputError(f"the folder has no {published.name}")
        paths.append(found[0])
    return paths


def _checked(paths: list[Path], say: Say, must_match: bool) -> cache.CountryTables:
    """Another checksum is a refusal if ``must_match``, and else a warning if the layout is right."""
    changed = [
        path.name
        for published, path in zip(FILES, paths, strict=True)
        if pooch.file_hash(str(path)) != published.sha256
    ]
    if changed and must_match:
        raise InputError(
            f"{changed[0]} does not have the expected checksum, so the server sent an error page, "
            "a damaged file or a newer edition"
        )
    say("Reading the tables, which takes a few seconds.")
    ages_file, indicators_file = paths
    tables = parse.country_tables(ages_file, indicators_file, verified=not changed)
    for name in changed:
        say(
            f"Warning: {name} does not have the checksum of the UN's file. Its layout is right, "
            "so it is used, but its figures may differ."
        )
    return tables


def _make_cache_folder() -> None:
    folder = cache.path().parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DownloadError(
            f"the cache {folder} cannot be made ({error.strerror}); POPMODELS_CACHE sets another"
        ) from None


def _save(tables: cache.CountryTables) -> None:
    try:
        cache.save(tables)
    except InputError as error:  # the disk is at fault, and not the files
        raise DownloadError(f"{error}; POPMODELS_CACHE sets another folder") from None


def _cause(error: OSError) -> str:
    """In plain words, since the messages of requests run to several lines of its internals."""
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code} {error.response.reason}"
    if isinstance(error, requests.exceptions.SSLError):
        return "the secure connection failed, or the server's certificate is not trusted"
    if isinstance(error, requests.ConnectionError | requests.Timeout):
        return "there is no connection, or the server does not answer"
    if isinstance(error, requests.RequestException):
        return "the transfer broke off"
    return error.strerror or str(error)
