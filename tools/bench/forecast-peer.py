"""statsforecast's side of the forecast benchmarks. Each command prints one line of JSON."""
import json
import os
import subprocess
import sys
import time

HORIZON = 12


def forecaster(only=None):
    from statsforecast import StatsForecast, models

    six = [
        models.CrostonClassic(alias="croston"),
        models.CrostonOptimized(alias="croston-tuned"),
        models.CrostonSBA(alias="sba"),
        models.TSB(alpha_d=0.1, alpha_p=0.1, alias="tsb"),
        models.ADIDA(alias="adida"),
        models.IMAPA(alias="imapa"),
    ]
    return StatsForecast([model for model in six if only in (None, model.alias)], freq="MS", n_jobs=1)


def read(path):
    import pandas

    return pandas.read_csv(path, dtype={"unique_id": str, "y": float}, parse_dates=["ds"])


def six_methods(path, out):
    """Times the six methods on data in memory, and saves each series' first forecast by each."""
    frame, engine = read(path), forecaster()
    start = time.perf_counter()
    forecasts = engine.forecast(df=frame, h=HORIZON)
    seconds = time.perf_counter() - start
    with open(out, "w") as file:
        json.dump(forecasts.iloc[::HORIZON].drop(columns="ds").to_dict("list"), file)
    return seconds


def sba_file(path, out):
    forecaster("sba").forecast(df=read(path), h=HORIZON).to_csv(out, index=False)


def measure(*command):
    """Runs a command from this small process, since a child's peak memory starts at its parent's."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": time.perf_counter() - start, "megabytes": megabytes}


if __name__ == "__main__":
    commands = {"six-methods": six_methods, "sba-file": sba_file, "measure": measure}
    print(json.dumps(commands[sys.argv[1]](*sys.argv[2:])))
