"""A paper's claims with the notebook's answers."""

import math
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from html import escape

import pandas as pd

from popmodels.errors import ClaimWarning
from popmodels.io.wording import in_words
from popmodels.report.claims import (
    CAME_TRUE,
    DID_NOT_COME_TRUE,
    EVIDENCE,
    NEAR,
    OUTCOME,
    OUTCOME_VERDICTS,
    PASSING,
    SAME,
    STANDARD_ERRORS,
    VERDICTS,
    Claim,
    first_names,
    percent,
)

COLUMNS = ["id", "location", "printed", "replicated", "verdict", "note", "evidence"]
_SHOWN = ["id", "location", "what", "printed", "replicated", "verdict", "note", "value", "evidence"]


class Ledger:
    """A notebook may be older than the stored claims, so a mismatch warns and loses only its row.

    A claim's second name needs no answer. An older notebook that answers it keeps that row.
    """

    def __init__(self, claims: Mapping[str, Claim]) -> None:
        self._claims = claims
        self._answers: dict[str, dict[str, object]] = {}

    def claim(
        self, id: str, value: float | bool, *, stderr: float | None = None, why: str = ""
    ) -> None:
        """Answer a claim with our value, which code then judges against the printed one.

        ``why`` explains a gap, and is shown unless the verdict is exact. A prediction always shows
        it. ``stderr`` goes with the tolerance ``sampling``, and comes from the paper's sample size
        and settings alone.
        """
        if not (claim := self._stored(id)):
            return
        try:
            verdict = claim.judge(value, stderr)
        except ValueError as error:
            _warn(f"{error}, so this answer is left out")
            return
        note = _note(claim, verdict, value, stderr, why)
        self._answer(claim, verdict, note, value)

    def near(self, id: str, gap: float, *, of: str, why: str = "") -> None:
        """Answer a statement that two things are near each other, such as "hardly differs".

        ``gap`` is their largest difference, as a share of what ``of`` names, such as "the peak".
        It is exact within ``SAME``, which is 1%, close within ``NEAR``, which is 5%, and differs
        beyond. The note gives the gap. Our own sentences take those two from ``popmodels.report``.
        """
        if not (claim := self._stored(id)):
            return
        if claim.printed != "true":
            _warn(f"claim {id} is a number and not a statement, so this answer is left out")
            return
        gap = abs(gap)
        verdict = "exact" if gap <= SAME else "close" if gap <= NEAR else "differs"
        note = f"The gap is {percent(gap)} of {of}. {why}".strip()
        unexplained = verdict == "differs" and not why  # left without a note, which a build refuses
        self._answer(claim, verdict, "" if unexplained else note, verdict in PASSING)

    def calibrated(
        self, id: str, value: float | bool, *, how: str, follows: Sequence[str] = ()
    ) -> None:
        """Answer a claim that is no evidence, because we tuned something to pass it.

        ``how`` says what was tuned. For a claim that only follows from such claims, ``follows``
        names them, and they must have been answered as calibrated before it.
        """
        for other in follows:
            if self._answers.get(other, {}).get("verdict") != "calibrated":
                _warn(f"claim {id} follows from {other}, which was not answered as calibrated")
        if claim := self._stored(id):
            self._answer(claim, "calibrated", how, value)

    def untestable(self, id: str, *, needs: str) -> None:
        """Answer a claim that needs something which is not at hand."""
        if claim := self._stored(id):
            self._answer(claim, "untestable", f"Needs {needs}.", None)

    def printed(self, id: str) -> float:
        """A printed number, to show beside ours or to follow its consequences."""
        claim = self._stored(id)
        if claim and claim.printed == "true":
            _warn(f"claim {id} is a statement, and prints no number")
        return claim.number if claim and claim.printed != "true" else math.nan

    def answers(self) -> pd.DataFrame:
        """Every answered claim, in the stored order. ``value`` is unrounded, for the baseline."""
        answered = {self._claims[id].same_as or id for id in self._answers}
        unanswered = [id for id in first_names(self._claims) if id not in answered]
        if unanswered:
            _warn(f"stored claims without an answer: {', '.join(unanswered)}")
        rows = [self._answers[id] for id in self._claims if id in self._answers]
        return pd.DataFrame(rows, columns=_SHOWN)

    def _stored(self, id: str) -> Claim | None:
        if id not in self._claims:
            _warn(f"no claim {id!r} is stored in this paper's claims.csv")
        return self._claims.get(id)

    def _answer(self, claim: Claim, verdict: str, note: str, value: float | bool | None) -> None:
        if claim.evidence == OUTCOME and verdict in (*PASSING, "differs"):
            verdict = CAME_TRUE if verdict in PASSING else DID_NOT_COME_TRUE
        self._answers[claim.id] = vars(claim) | {
            "replicated": "" if value is None else claim.show(value),
            "verdict": verdict,
            "note": note,
            "value": None if value is None else float(value),
        }


def _note(claim: Claim, verdict: str, value: float | bool, stderr: float | None, why: str) -> str:
    """What stands under a row. Code words the gap, so the note and the verdict share a measure."""
    if verdict == "exact":
        return why if claim.evidence == OUTCOME else ""
    if verdict == "untestable":
        return f"Needs a larger sample than the paper's. {_why_too_small(claim, stderr)}"
    if verdict == "differs" and not why:
        return ""  # which a build refuses
    gap = claim.describe_gap(value, stderr)
    return f"{gap}: {claim.reason}. {why}".strip() if gap else why


def _why_too_small(claim: Claim, stderr: float | None) -> str:
    if claim.number == 0:
        return "The printed 0 shows only that such cases are rare, and not how rare."
    return (
        f"The printed {claim.printed} lies within {STANDARD_ERRORS} standard errors "
        f"({stderr:.2g} each) of zero, so even a value of zero would pass."
    )


def _warn(message: str) -> None:
    # Explicit, so that the warning shows no path of the machine that ran the notebook.
    warnings.warn_explicit(message, ClaimWarning, "ledger", 0)


def tally(verdicts: Iterable[str]) -> str:
    """Such as ``12 claims: 10 exact, 2 differ``. Predictions are left to `outcome_tally`."""
    counts = Counter(verdict for verdict in verdicts if verdict not in OUTCOME_VERDICTS)
    words = {"differs": "differ"} if counts["differs"] > 1 else {}
    parts = [f"{counts[each]} {words.get(each, each)}" for each in VERDICTS if counts[each]]
    return f"{counts.total()} claims: {', '.join(parts)}"


def outcome_tally(verdicts: Iterable[str]) -> str:
    """Such as ``Of 3 predictions, 1 came true and 2 did not``. Empty if there is none."""
    counts = Counter(verdicts)
    came_true, missed = counts[CAME_TRUE], counts[DID_NOT_COME_TRUE]
    total = came_true + missed
    if came_true and missed:
        return f"Of {total} predictions, {came_true} came true and {missed} did not"
    if not total:
        return ""
    predictions = "1 prediction" if total == 1 else f"{total} predictions"
    return f"{predictions} {CAME_TRUE if came_true else DID_NOT_COME_TRUE}"


def passing_by_evidence(rows: pd.DataFrame) -> pd.Series:
    """How many of the rows that pass rest on each kind of evidence."""
    passing = rows.loc[rows["verdict"].isin(PASSING), "evidence"]
    return passing.value_counts().reindex(EVIDENCE, fill_value=0)


def full_tally(rows: pd.DataFrame) -> str:
    """The `tally`, what the rows that pass rest on, and the `outcome_tally`."""
    sentences = [tally(rows["verdict"]), _evidence_tally(rows), outcome_tally(rows["verdict"])]
    return ". ".join(filter(None, sentences))


def _evidence_tally(rows: pd.DataFrame) -> str:
    """Such as ``Of the 10 that pass, 4 rest on data and 6 on algebra``."""
    counts = passing_by_evidence(rows)
    parts = [f"{count} on {EVIDENCE[kind]}" for kind, count in counts.items() if count]
    if not parts:
        return ""
    verb = "rests" if parts[0].startswith("1 ") else "rest"
    parts[0] = parts[0].replace(" on ", f" {verb} on ")
    passing = rows["verdict"].isin(PASSING).sum()
    return f"Of the {passing} that pass, {in_words(parts)}"


def ledger_html(rows: pd.DataFrame) -> str:
    """The ledger, with each note in a row of its own under the claim."""
    lines = []
    for row in rows.drop(columns="value").astype(str).map(escape).itertuples():
        kind = str(row.verdict).replace(" ", "-")
        lines.append(
            f'<tbody id="claim-{row.id}"><tr><td class="text">{row.what} '
            f"<small>{row.location}</small></td><td>{row.printed}</td><td>{row.replicated}</td>"
            f'<td class="evidence">{row.evidence}</td><td><span class="verdict {kind}">'
            f"{row.verdict}</span></td></tr>"
        )
        if row.note:
            lines.append(f'<tr class="note"><td class="text" colspan="5">{row.note}</td></tr>')
        lines.append("</tbody>")
    head = (
        '<th class="text">Claim</th><th>Printed</th><th>Ours</th><th>Evidence</th><th>Verdict</th>'
    )
    return f'<table class="ledger"><thead><tr>{head}</tr></thead>{"".join(lines)}</table>'
