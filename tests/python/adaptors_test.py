"""The adaptors, against the real fitters. Those tests are skipped where a fitter cannot be imported."""
import types
import unittest
import warnings
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_equal

import cmplx_roots_sg as sg
from cmplx_roots_sg import _adaptors
from optional import optional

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


class Swaps(unittest.TestCase):
    def test_each_stands_alone_and_says_once_when_it_stands_aside(self):
        fitter, swap = types.SimpleNamespace(good=1, bad=2), _adaptors.Swap("Fitter")
        with self.assertWarnsRegex(RuntimeWarning, r"own code: bad \(division"):
            swap.install({"bad": lambda: 1 / 0, "good": lambda: (fitter, "good", 3)})
        self.assertEqual(vars(fitter), {"good": 3, "bad": 2})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for reason in range(3):
                swap.stand_aside("good", "such input", reason)
        self.assertEqual(len(caught), 1)
        swap.uninstall()
        self.assertEqual(vars(fitter), {"good": 1, "bad": 2})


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

    def test_a_changed_class_alone_keeps_its_own_code(self):
        point, disc = mm.BinaryLensPointSourceMagnification, mm.BinaryLensVBMMagnification
        self.addCleanup(sg.mulensmodel.uninstall)
        with mock.patch.object(mm, "__version__", "4.0.0"):
            self.assertRaises(sg.AdaptorError, sg.mulensmodel.install)
            self.assertNotIn("get_magnification", vars(point))
        for change in [mock.patch.object(disc, "_get_1_magnification", lambda *arguments: 2.0),
                       mock.patch.object(disc, "__init__", lambda self, law=None: None)]:
            with change:
                self.assertWarnsRegex(RuntimeWarning, "own code: BinaryLensVBMMagnification", sg.mulensmodel.install)
                self.assertEqual(["get_magnification" in vars(one) for one in (point, disc)], [True, False])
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

    def test_a_changed_function_alone_keeps_its_own_code(self):
        self.addCleanup(sg.pylima.uninstall)
        point, solver = vbb.magnification_PSBL, (vbb.VBM, vbb.VBM.a1, vbb.VBM.Tol)
        with mock.patch.object(vbb, "magnification_FSBL", lambda separation, law: None) as changed:
            self.assertWarnsRegex(RuntimeWarning, "magnification_FSBL takes", sg.pylima.install)
            self.assertIs(vbb.magnification_FSBL, changed)
        self.assertIsNot(vbb.magnification_PSBL, point)
        self.assertEqual((vbb.VBM, vbb.VBM.a1, vbb.VBM.Tol), solver)


@unittest.skipIf(vbb is None, "pyLIMA cannot be imported")
class PyLimasSolver(unittest.TestCase):
    BINARY = np.full(2, 1.1), 0.05, np.array([0.0, 0.02]), np.array([0.02, 0.03]), 0.05

    def setUp(self):
        self.solver = type(vbb.VBM)()
        self.solver.Tol, self.solver.a1, self.solver.a2 = 1e-3, 0, 0
        patch = mock.patch.object(vbb, "VBM", self.solver)
        patch.start()
        self.addCleanup(patch.stop)
        sg.pylima.install()
        self.addCleanup(sg.pylima.uninstall)

    def warnings_of(self, call):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            return call(), [str(one.message) for one in caught if "left to pyLIMA" in str(one.message)]

    def test_rubbish_in_a2_changes_nothing(self):
        clean = vbb.magnification_FSBL(*self.BINARY, 0.6)
        self.solver.a2 = -0.87
        assert_equal(self.warnings_of(lambda: vbb.magnification_FSBL(*self.BINARY, 0.6)), (clean, []))

    def test_a_users_law_gets_pylimas_answer_and_one_warning(self):
        uniform = vbb.magnification_USBL(*self.BINARY)
        self.solver.SetLDprofile(self.solver.LDsquareroot)
        self.solver.a2 = 0.7
        found, told = self.warnings_of(lambda: [vbb.magnification_USBL(*self.BINARY) for _ in range(2)])
        assert_allclose(found, [vbb.magnification_USBL.__wrapped__(*self.BINARY)] * 2, 1e-6)
        self.assertGreater(np.abs(found[0] / uniform - 1).max(), 3e-3)
        self.assertEqual(len(told), 1)

    def test_a_fall_back_leaves_nothing(self):
        before = vbb.magnification_USBL(*self.BINARY)
        for call in [lambda: vbb.magnification_FSBL(np.array([1.1, -1.1]), *self.BINARY[1:], 0.6),
                     lambda: vbb.magnification_FSPL(np.array([0.1]), np.array([0.1]), 0.05, 9.0, 0.4)]:
            self.assertEqual(len(self.warnings_of(call)[1]), 1)
            self.assertEqual((vbb.VBM, self.solver.a1, self.solver.a2), (self.solver, 0, 0))
            self.solver.a2 = 0.5
            assert_equal(self.warnings_of(lambda: vbb.magnification_USBL(*self.BINARY)), (before, []))
            self.solver.a2 = 0
