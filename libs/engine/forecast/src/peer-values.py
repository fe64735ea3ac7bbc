"""Writes peer-values.json: what statsforecast 2.1.1 and scikit-learn 1.9.1 give on generated inputs."""
import json
from pathlib import Path

import numpy as np
from sklearn.svm import SVR
from statsforecast import models

random = np.random.default_rng(1)

series = [[0] * 5, [5] + [0] * 23, [0, 0, 0, 0, 2, 0, 0], [7, 7, 7, 6, 6], [0] * 55 + [2, 18], [0, 3, 0, 0, 5, 0, 0]]
series += [((random.random(30) < chance) * random.integers(1, 9, 30)).tolist() for chance in np.arange(0.1, 1, 0.15)]
methods = {
    "croston": models.CrostonClassic(),
    "croston-tuned": models.CrostonOptimized(),
    "sba": models.CrostonSBA(),
    "tsb": models.TSB(alpha_d=0.1, alpha_p=0.1),
    "adida": models.ADIDA(),
    "imapa": models.IMAPA(),
    "ses": models.SimpleExponentialSmoothing(alpha=0.1),
}
means = {name: [model.forecast(np.array(y, float), 1)["mean"][0] for y in series] for name, model in methods.items()}

inputs = random.random((24, 3)).round(2)
targets = (np.sin(3 * inputs[:20, 0]) * inputs[:20, 1] + random.normal(0, 0.1, 20)).round(2)
fits = []
for kernel, name in {"linear": "linear", "radial": "rbf", "polynomial": "poly", "sigmoid": "sigmoid"}.items():
    for cost, gamma, epsilon in [(0.01, 1, 0.01), (1, 0.3, 0.1), (100, 0.1, 0.01)]:
        model = SVR(kernel=name, C=cost, gamma=gamma, epsilon=epsilon, degree=3, coef0=0, tol=1e-8)
        fitted = model.fit(inputs[:20], targets).predict(inputs).round(6).tolist()
        fits.append({"kernel": kernel, "cost": cost, "gamma": gamma, "epsilon": epsilon, "fitted": fitted})

values = {
    "statsforecast": {"series": series, "means": means},
    "svr": {"inputs": inputs.tolist(), "targets": targets.tolist(), "fits": fits},
}
Path(__file__).with_suffix(".json").write_text(json.dumps(values))
