"""The benchmark's tables and plot."""

import dataclasses
from pathlib import Path


@dataclasses.dataclass(frozen=True)
class Row:
    work: str
    unit: str
    figures: dict[str, float]  # Ours is first.


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.3g}"


def table_line(row: Row) -> str:
    (_, ours), *others = row.figures.items()
    compared = "; ".join(f"{name} {_rounded(value)} ({_rounded(value / ours)}×)" for name, value in others)
    figure = f"{ours:.2f}" if row.unit == "%" else _rounded(ours)
    return f"| {row.work} | {f'{figure} {row.unit}'.strip()} | {compared} |"


def markdown(tables: dict[str, list[Row]]) -> str:
    return "\n".join(
        f"### {title}\n\n| work | rif | beside it |\n|---|---|---|\n"
        + "".join(f"{table_line(row)}\n" for row in rows)
        for title, rows in tables.items()
    )


def plot(tables: dict[str, list[Row]], peers: tuple[str, ...], path: Path) -> None:
    """A bar for each timed comparison with another program."""
    from matplotlib.figure import Figure

    bars = [
        (f"{title.lower()}: {row.work} · {name}", value / row.figures["rif"])
        for title, rows in tables.items()
        for row in rows
        if row.unit.endswith("s")
        for name, value in row.figures.items()
        if name.startswith(peers)
    ]
    if not bars:
        return
    labels, ratios = zip(*reversed(bars))
    figure = Figure(figsize=(10, 1 + 0.24 * len(bars)), layout="constrained")
    axes = figure.subplots()
    # Labels repeat, so they cannot place the bars.
    widths = [ratio - 1 for ratio in ratios]
    drawn = axes.barh(range(len(bars)), widths, left=1, color="#3465a4", tick_label=labels)
    axes.bar_label(drawn, [f" {_rounded(ratio)}×" for ratio in ratios], fontsize=8)
    axes.set(
        xscale="log",
        xlabel="their time ÷ rif's time",
        xlim=(min(1, min(ratios) / 2), 2 * max(ratios)),
        ylim=(-1, len(bars)),
    )
    axes.tick_params(labelsize=8)
    figure.savefig(path, dpi=100)
