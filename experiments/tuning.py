"""Beyond the thesis: do settings that were tuned on some networks help GARA-II on others?"""

import pandas as pd
import yaml

from experiments.common import presentation as show
from experiments.common.claims import LEAST_EFFECT, Claim
from experiments.common.findings import Findings
from experiments.common.intervals import difference
from experiments.common.study import Workspace, main

_NETWORK = "network.generate.seed"
# Fewer may agree exactly by chance, which would leave their interval without a width.
_FEWEST_PAIRS = 6
_HEADINGS = {"thesis": "The thesis's settings", "tuned": "Tuned settings"}


def run(workspace: Workspace) -> Findings:
    few = [f"{_NETWORK}=0,1", "hydra.sweeper.n_trials=2", "hydra.sweeper.test_seeds=2"]
    search = workspace.sweep("tuning", quick=few)
    folder = workspace.folder / "sweeps" / "tuning"
    found = yaml.safe_load((folder / "optimization_results.yaml").read_bytes())
    trials = {"thesis": "start", "tuned": found["best_trial"]}
    seen = _labelled({k: search[search.trial == f"{t} on test seeds"] for k, t in trials.items()})

    few = [f"{_NETWORK}=100,101", "seeds=[100,101]"]
    choices = {"thesis": [], "tuned": [f"--config-dir={folder / 'tuned'}", "ga=tuned"]}
    unseen = _labelled(
        {
            name: workspace.sweep("unseen_networks", *words, quick=few, name=f"unseen_{name}")
            for name, words in choices.items()
        }
    )

    settings = pd.DataFrame({"thesis": found["start_params"], "tuned": found["best_params"]})
    settings = settings.astype(str).rename_axis("setting").reset_index()
    gaps = (100 * _mean_gaps(unseen, _NETWORK)).round(2).rename_axis("network").reset_index()
    blocks: list[show.Block] = [
        f"The thesis leaves tuning to future work. Optuna searched {len(settings)} settings for "
        f"the least mean gap on {search[_NETWORK].nunique()} "
        "generated networks. The population and the generations were kept, so that no "
        "setting wins by searching for longer.",
        "The result is judged twice: on the same networks with other seeds, where the seed is the "
        "unit of the interval, and on other networks with other seeds, where the network is. A "
        f"gain counts from {LEAST_EFFECT:.0%} of the mean gap under the thesis's settings.",
        show.frame_table(settings, {"setting": "Setting"} | _HEADINGS, "The searched settings."),
        show.frame_table(
            gaps,
            {"network": "Network's seed"} | _HEADINGS,
            f"Mean gap in per cent over {unseen.seed.nunique()} runs, on the other networks.",
        ),
    ]
    data = {"tuning_settings": settings, "tuning": gaps}
    return Findings("Tuning", claims(seen, unseen), blocks, data)


def claims(seen: pd.DataFrame, unseen: pd.DataFrame) -> list[Claim]:
    """From runs on the networks of the tuning and on others, labelled in the column `settings`."""
    return [
        _lowers_the_gap(seen, "seed", "with other seeds on the networks that it was tuned on"),
        _lowers_the_gap(unseen, _NETWORK, "on other networks"),
    ]


def _lowers_the_gap(runs: pd.DataFrame, unit: str, where: str) -> Claim:
    gaps = _mean_gaps(runs, unit)
    gain, before = difference(gaps.thesis, gaps.tuned), gaps.thesis.mean()
    return Claim(
        f"Tuning lowers GARA-II's mean gap {where}.",
        gain.within(LEAST_EFFECT * before) if len(gaps) >= _FEWEST_PAIRS else None,
        f"from {before:.2%} to {gaps.tuned.mean():.2%}, a gain of {100 * gain.estimate:.2f} points "
        f"({100 * gain.low:.2f} to {100 * gain.high:.2f})",
    )


def _labelled(runs: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat([own.assign(settings=name) for name, own in runs.items()], ignore_index=True)


def _mean_gaps(runs: pd.DataFrame, unit: str) -> pd.DataFrame:
    return runs.astype({"gap": float}).pivot_table("gap", unit, "settings")


if __name__ == "__main__":
    main("tuning", run)
