from collections import Counter

import pandas as pd

OFF = ["tracking.enabled=false", "report=false"]
IN_PROCESS = [*OFF, "hydra/launcher=basic", "ga=quick"]


def timeless(results):
    """The rows of a results.csv, or of a frame, without the columns that measure time."""
    frame = results if isinstance(results, pd.DataFrame) else pd.read_csv(results / "results.csv")
    return frame.drop(columns=["seconds", "seconds_to_best"]).to_csv(index=False)


def stamps(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("runs/*.json")}


def client_of(launch_folder):
    from mlflow import MlflowClient
    from sqlalchemy import URL

    return MlflowClient(str(URL.create("sqlite", database=f"{launch_folder}/outputs/mlflow.db")))


def logged(client, query="", experiment="rps"):
    return client.search_runs([client.get_experiment_by_name(experiment).experiment_id], query)


def census(client, experiment="rps"):
    """How many runs MLflow has of each level and status."""
    runs = logged(client, experiment=experiment)
    return Counter(f"{run.data.tags['level']} {run.info.status}" for run in runs)
