import io

import msgspec
import numpy as np
import pytest
from numpy.testing import assert_allclose

from experiments.common import config, runs
from experiments.fig5_fractional import compute, draw
from experiments.fig5_fractional.slope import largest_slope
from experiments.fig5_fractional.timing import WithInteriorPoint
from fbfvi import problems
from fbfvi.fractional import ProximalGradient


def test_largest_slope_of_a_matrix_is_its_norm():
    A = np.array([[1.0, 2], [-3, 0.5]])
    assert largest_slope(lambda x: A @ x, 2, -1, 1) == pytest.approx(np.linalg.norm(A, 2), abs=1e-4)


def test_both_qp_solvers_run_the_same_method():
    exact, inexact = (
        runs.curve(problems.fractional(), method(problems.fractional_program(), 100), runs.Stop(0, 20)).error
        for method in (ProximalGradient, WithInteriorPoint)
    )
    assert exact[-1] < 0.7 * exact[0]
    assert_allclose(inexact, exact, atol=1e-4)


def test_the_figure_is_drawn_when_no_run_converges():
    settings = msgspec.convert(config.load([], {"max_iter": 1, "proximal_lipschitz": [1000]}), compute.Settings)
    figure = draw.run(settings, compute.run(settings))["fig5_fractional"]
    figure.savefig(io.BytesIO())
    assert "FBF (not converged)" in [text.get_text() for text in figure.legends[0].get_texts()]
