"""The adaptors, against the real fitters. Those tests are skipped where a fitter cannot be imported."""
import importlib
import types
import unittest
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_equal

import cmplx_roots_sg as sg
from cmplx_roots_sg import _adaptors


def optional(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


mm, vbb = optional("MulensModel"), optional("pyLIMA.magnification.magnification_VBB")
TIMES = np.random.default_rng(1).permutation(np.linspace(-4, 4, 60))
SINGLE = {"t_0": 0.0, "u_0": 0.02, "t_E": 20.0}
BINARY = {**SINGLE, "s": 1.1, "q": 0.05, "alpha": 40.0}


class Shared(unittest.TestCase):
    def test_an_absolute_accuracy_holds_for_bright_sources_in_any_order(self):
        sources = TIMES * 1e-3 + 1e-4j
        found = _adaptors.light_curve(sources, np.full(60, 0.8), 1e-3, _adaptors.linear_star(1e-3, 0.6),
                                      _adaptors.Accuracy(absolute=1e-3), 1)
        self.assertGreater(found.max(), 500)
        assert_allclose(found, sg.lens_disc(sources, 0.8, 1e-3, 1e-3, 0.5, 1e-8), 0, 1e-3)

    def test_only_a_shuffled_track_is_sorted(self):
        order = _adaptors.along_the_track(TIMES * 1j)
        assert_equal(TIMES[order], np.sort(TIMES))
        self.assertEqual(_adaptors.along_the_track(np.exp(1j * np.linspace(0, 6, 50))), slice(None))

    def test_a_stranger_is_refused(self):
        for name, adaptor in [("MulensModel", sg.mulensmodel), ("pyLIMA", sg.pylima)]:
            stranger = types.ModuleType(name)
            stranger.__version__ = "3.99"
            modules = {name: stranger, "pyLIMA.magnification.magnification_VBB": stranger}
            with mock.patch.dict("sys.modules", modules):
                self.assertRaisesRegex(sg.AdaptorError, f"version of {name}.*nothing was changed", adaptor.install)


class Fitter(unittest.TestCase):
    def compare(self, adaptor, call, is_served=True, **tolerances):
        """A served call must reach the library. Any other changes only by the rounding of the fitter's warm starts."""
        theirs = call()
        adaptor.install()
        try:
            with mock.patch.object(sg._lensing, "_magnify", wraps=sg._lensing._magnify) as spy:
                ours = call()
        finally:
            adaptor.uninstall()
        self.assertEqual(spy.called, is_served)
        assert_allclose(ours, theirs, **(tolerances if is_served else {"rtol": 1e-12}))
        assert_allclose(call(), theirs, 1e-9, tolerances.get("atol", 0))


@unittest.skipIf(mm is None, "MulensModel cannot be imported")
class MulensModel(Fitter):
    def check(self, parameters, method, gamma=0.0, options=None, **how):
        def curve():
            model = mm.Model(parameters)
            model.default_magnification_method = method
            if options:
                model.set_magnification_methods_parameters({method: dict(options)})
            return model.get_magnification(TIMES, gamma=gamma)

        with self.subTest(method=method, parameters=parameters, gamma=gamma):
            self.compare(sg.mulensmodel, curve, **how)

    def test_binaries(self):
        for motion in [{}, {"ds_dt": 3.0, "dalpha_dt": 200.0}]:
            self.check({**BINARY, **motion}, "point_source", rtol=1e-9)
            for gamma in [0.0, 0.5, -0.2]:
                self.check({**BINARY, **motion, "rho": 0.01}, "VBM", gamma, {"accuracy": 1e-4}, rtol=2e-5, atol=2e-4)

    def test_shear_is_kept(self):
        for q in [0.05, 1.0, 4.0]:
            sheared = {**BINARY, "q": q, "convergence_K": 0.1, "shear_G": 0.1 - 0.2j}
            self.check(sheared, "point_source", rtol=1e-6)
            self.check({**sheared, "ds_dt": 3.0, "dalpha_dt": 200.0}, "point_source", rtol=1e-6)
            self.check(sheared, "point_source_WM95", is_served=False)

    def test_one_lens(self):
        for method in ["uniform_WittMao94", "LD_WittMao94", "uniform_Lee09", "LD_Lee09"]:
            self.check({**SINGLE, "rho": 0.1}, f"finite_source_{method}", 0.5, rtol=1e-3)

    def test_approximations_stay_with_the_fitter(self):
        for method in ["quadrupole", "hexadecapole"]:
            self.check({**BINARY, "rho": 0.01}, method, 0.5, is_served=False)
        for method in ["uniform_Gould94", "LD_Yoo04"]:
            self.check({**SINGLE, "rho": 0.1}, f"finite_source_{method}", 0.5, is_served=False)
        self.check({**SINGLE, "alpha": 10.0, "convergence_K": 0.1, "shear_G": 0.1j}, "point_source", is_served=False)

    def test_changed_insides_are_refused_and_nothing_is_swapped(self):
        point, disc = mm.BinaryLensPointSourceMagnification, mm.BinaryLensVBMMagnification
        for change in [mock.patch.object(mm, "__version__", "4.0.0"),
                       mock.patch.object(disc, "_get_1_magnification", lambda *arguments: 2.0),
                       mock.patch.object(disc, "__init__", lambda self, law=None: None)]:
            with change:
                self.assertRaises(sg.AdaptorError, sg.mulensmodel.install)
                self.assertNotIn("get_magnification", vars(point))
        sg.mulensmodel.install()
        sg.mulensmodel.install()
        sg.mulensmodel.uninstall()
        self.assertNotIn("get_magnification", vars(point))


@unittest.skipIf(vbb is None, "pyLIMA cannot be imported")
class PyLima(Fitter):
    def check(self, name, *arguments, a1=0.0, **tolerances):
        def curve():
            solver = type(vbb.VBM)()
            solver.Tol, solver.RelTol, solver.a1, solver.a2 = 1e-4, 1e-5, a1, 0
            with mock.patch.object(vbb, "VBM", solver):
                return getattr(vbb, f"magnification_{name}")(*arguments)

        with self.subTest(name=name, a1=a1):
            self.compare(sg.pylima, curve, **tolerances)

    def test_each_model(self):
        x, y = TIMES / 20, 0.02 + TIMES / 50
        binary = (1.1 + TIMES / 100, 0.05, x, y)
        self.check("PSBL", *binary, rtol=1e-9)
        for a1 in [0.0, 0.5]:
            self.check("USBL", *binary, 0.01, a1=a1, rtol=1e-4)
        self.check("FSBL", *binary, 0.01, 0.6, rtol=1e-4)
        # pyLIMA's values for one lens come from a table, which is 0.1% off beside the rim.
        self.check("FSPL", x, y, 0.1, 0.6, rtol=2e-3)
        self.check("FSPL", x, y, 0.1, 0.3, 0.4, rtol=2e-3)

    def test_changed_insides_are_refused_and_the_solver_is_untouched(self):
        before = vbb.magnification_PSBL, vbb.VBM, vbb.VBM.a1
        with mock.patch.object(vbb, "magnification_FSBL", lambda separation, law: None):
            self.assertRaisesRegex(sg.AdaptorError, "magnification_FSBL takes", sg.pylima.install)
        self.assertEqual((vbb.magnification_PSBL, vbb.VBM, vbb.VBM.a1), before)
