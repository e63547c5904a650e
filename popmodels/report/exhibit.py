"""A figure or table as a notebook hands it to the book: its data, its words and its picture."""

import base64
import io
from dataclasses import dataclass, field
from html import escape

import pandas as pd

# The output type under which a notebook carries its exhibits and glued values.
RECORD = "application/vnd.popmodels+json"
_MEDIA = {"png": "image/png", "csv": "text/csv"}
# In an attribute, so that it works wherever the HTML is put: the book, a rerun's page, Jupyter.
_SHOW_FRAME = (
    "const figure = this.closest('figure'), frames = figure.querySelectorAll('img');"
    "frames.forEach((frame, number) => frame.style.display = number == this.value ? '' : 'none');"
    "const shown = frames[this.value];"
    "figure.querySelector('output').textContent = shown.dataset.value;"
    "figure.querySelector('.downloads a').href = shown.src;"
    "this.setAttribute('aria-valuetext', shown.dataset.spoken)"
)
# Jupyter drops the attribute `hidden` from a notebook that it does not trust.
_HIDDEN = ' style="display:none"'
_PHONE = "screen and (max-width: 540px)"


@dataclass(frozen=True)
class Exhibit:
    name: str
    kind: str  # figure, slider, interactive, table or ledger
    label: str
    caption: str
    csv: str
    body: str = ""  # HTML, for all but figures
    png: str = ""  # base64
    alt: str = ""
    # A slider: what it sets, each frame's value, title and png, and the frame shown first.
    control: str = ""
    frames: list[dict[str, str]] = field(default_factory=list)
    start: int = 0
    phone_png: str = ""  # base64: a figure's picture for narrow screens, if it has one

    @property
    def data(self) -> pd.DataFrame:
        return pd.read_csv(io.StringIO(self.csv), dtype=str, keep_default_na=False)

    @property
    def files(self) -> dict[str, bytes]:
        pictures = {f"{self.name}.png": self.png} if self.png else {}
        if self.phone_png:
            pictures[f"{self.name}.phone.png"] = self.phone_png
        for number, frame in enumerate(self.frames):
            pictures[f"{self.name}.{number}.png"] = frame["png"]
        decoded = {filename: base64.b64decode(png) for filename, png in pictures.items()}
        return decoded | {f"{self.name}.csv": self.csv.encode()}

    def html(self, folder: str | None = None) -> str:
        """The exhibit, linking to its `files` in ``folder``, or holding them if there is none."""
        *pictures, data = (
            f"{folder}/{filename}" if folder else _data_url(filename, content)
            for filename, content in self.files.items()
        )
        links = f'<a download="{self.name}.csv" href="{data}">Data (CSV)</a>'
        if pictures:
            picture = pictures[self.start]
            links = f'<a download="{self.name}.png" href="{picture}">Picture (PNG)</a> {links}'
        label = f"<b>{escape(self.label)}.</b> " if self.label else ""
        caption = (
            f'<figcaption>{label}{escape(self.caption)} <span class="downloads">{links}</span>'
            "</figcaption>"
        )
        if self.kind == "figure":
            content = self._image(*pictures) + caption
        elif self.kind == "slider":
            content = self._slider(pictures) + caption
        elif self.kind == "interactive":
            content = (
                f'<div role="group" aria-label="{escape(self.alt)}">{self.body}</div>{caption}'
            )
        else:
            content = f'{caption}<div class="scroll" tabindex="0">{self.body}</div>'
        classes = "exhibit tex2jax_ignore mathjax_ignore"
        return f'<figure class="{classes}" id="{self.name}">{content}</figure>'

    def _image(self, wide: str, narrow: str = "") -> str:
        image = f'<img src="{wide}" alt="{escape(self.alt)}">'
        if not narrow:
            return image
        return f'<picture><source media="{_PHONE}" srcset="{narrow}">{image}</picture>'

    def _slider(self, pictures: list[str]) -> str:
        first = self.frames[self.start]
        last_number = len(self.frames) - 1
        control = (
            f'<input type="range" min="0" max="{last_number}" value="{self.start}" '
            f'autocomplete="off" aria-valuetext="{_spoken(first)}" oninput="{escape(_SHOW_FRAME)}">'
        )
        label = f"<label>{escape(self.control)} {control}</label>"
        value = f'<output aria-hidden="true">{escape(first["value"])}</output>'
        images = "".join(self._frame(number, url) for number, url in enumerate(pictures))
        return f'<div class="slider">{label} {value}</div>{images}'

    def _frame(self, number: int, url: str) -> str:
        frame = self.frames[number]
        words = f'data-value="{escape(frame["value"])}" data-spoken="{_spoken(frame)}"'
        hidden = "" if number == self.start else _HIDDEN
        return f'<img src="{url}" alt="{escape(self.alt)}" {words}{hidden}>'


def _spoken(frame: dict[str, str]) -> str:
    """What a screen reader says of a slider's frame, as an attribute's value."""
    return escape(f"{frame['value']}. {frame['title']}".strip())


def _data_url(filename: str, content: bytes) -> str:
    media = _MEDIA[filename.rpartition(".")[2]]
    return f"data:{media};base64,{base64.b64encode(content).decode()}"
