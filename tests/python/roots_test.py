"""The package's calls for roots."""
import multiprocessing
import pickle
import subprocess
import sys
import threading
import unittest
import warnings
from fractions import Fraction
from unittest import mock

import numpy as np
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial
from numpy.testing import assert_allclose, assert_equal

import cmplx_roots_sg as sg

CUBIC = [-6, 11, -6, 1]


def random_polys(*shape):
    random = np.random.default_rng(1)
    return random.normal(size=shape) + 1j * random.normal(size=shape)


def solve_on_threads(polys):
    return sg.roots_batch(polys, threads=2)


class Roots(unittest.TestCase):
    def test_every_kind_of_array_gives_the_same_roots(self):
        unaligned = np.frombuffer(b"\0" + np.array(CUBIC, complex).tobytes(), complex, offset=1)
        kinds = [CUBIC, tuple(CUBIC), unaligned, np.repeat(CUBIC, 2).astype(complex)[::2],
                 np.array(CUBIC[::-1], complex)[::-1], list(map(Fraction, CUBIC)), [c * 2**70 for c in CUBIC],
                 np.poly1d(CUBIC[::-1]), Polynomial(CUBIC)]
        kinds += [np.array(CUBIC, kind) for kind in ("i1", "f4", "c8", ">f8", ">c16", np.longdouble)]
        for poly in kinds:
            assert_allclose(sg.roots(poly, sg.SORTED), [1, 2, 3], 1e-14, err_msg=repr(poly))
        self.assertEqual(sg.roots([5]).shape, (0,))

    def test_real_input_gives_the_bits_of_complex_input(self):
        for degree in (1, 2, 5, 9, 40):
            poly = np.ascontiguousarray(random_polys(degree + 1).real)
            for flags in (0, sg.ACCURATE | sg.SORTED):
                self.assertEqual(sg.roots(poly, flags).tobytes(), sg.roots(poly.astype(complex), flags).tobytes())

    def test_a_stack_has_any_shape(self):
        polys = random_polys(6, 4, 3).T
        found = sg.roots_batch(polys, sg.SORTED)
        self.assertEqual(found.shape, (3, 4, 5))
        assert_allclose(found[2, 1], np.sort(np.roots(polys[2, 1, ::-1])), 1e-12)
        self.assertEqual(sg.roots_batch(np.empty((0, 6))).shape, (0, 5))

    def test_starts_keep_their_places_and_are_not_overwritten(self):
        starts = np.array([3.1, 0.9, 2.1], complex)
        assert_allclose(sg.roots(CUBIC, starts=starts), [3, 1, 2])
        assert_allclose(sg.roots_batch([CUBIC] * 2, starts=starts), [[3, 1, 2]] * 2)
        assert_allclose(np.sort(sg.roots(CUBIC, sg.WARM).real), [1, 2, 3])
        assert_equal(starts, [3.1, 0.9, 2.1])
        path = [[-np.exp(1j * angle), 0, 1] for angle in np.linspace(0, 2 * np.pi, 50)]
        assert_allclose(sg.roots_batch(path, sg.PATH, starts=[1, -1])[-1], [-1, 1])

    def test_a_bad_polynomial_raises_unless_statuses_are_asked_for(self):
        polys = [[CUBIC, [0] * 4], [[np.nan, 1, 1, 1], [2, -1, 0, 0]]]
        found, statuses = sg.roots_batch(polys, sg.SORTED, statuses=True)
        assert_equal(statuses, [[sg.OK, sg.ERROR_ZERO_POLYNOMIAL], [sg.ERROR_NOT_FINITE, sg.DEGREE_REDUCED]])
        assert_allclose(found[0], [[1, 2, 3], [np.nan] * 3])
        self.assertRaisesRegex(sg.RootsError, r"polys\[0, 1\]: All coefficients are zero", sg.roots_batch, polys)
        with self.assertWarnsRegex(RuntimeWarning, "leading coefficient") as caught:
            self.assertEqual(sg.roots([2, -1, 0])[0], 2)
        self.assertEqual(caught.filename, __file__)

    def test_radii_and_multiplicities(self):
        found, radii = sg.roots_with_radii(CUBIC, sg.SORTED)
        self.assertTrue(np.all(np.abs(found - [1, 2, 3]) <= radii) and np.all(radii < 1e-12))
        found, multiplicities = sg.roots_distinct(np.poly([0.1, 0.1, 0.1, -2])[::-1])
        assert_allclose(found, [-2, 0.1])
        assert_equal(multiplicities, [1, 3])
        assert_equal(sg.roots_sorted([5, -2, 1]), [1 - 2j, 1 + 2j])

    def test_real_roots(self):
        assert_equal(sg.real_roots([2, -3, 0, 1], low=0), [1, 1])
        found, statuses = sg.real_roots([[-1, 0, 1], [1, 0, 1], [0, 0, 0]], statuses=True)
        assert_equal(found, [[-1, 1], [np.nan] * 2, [np.nan] * 2])
        assert_equal(statuses, [0, 0, sg.ERROR_ZERO_POLYNOMIAL])

    def test_a_series_has_its_roots_in_its_domain(self):
        for kind in (Polynomial, Chebyshev, Legendre, Hermite, Laguerre):
            for domain in ([0, 10], [7, -1]):
                series = kind.fromroots([1, 2.5, 6], domain)
                assert_allclose(sg.roots(series, sg.SORTED), [1, 2.5, 6], 1e-12, err_msg=repr(series))
                assert_allclose(sg.real_roots(series, 2, 7), [2.5, 6], 1e-12)
        series = Polynomial.fromroots([1, 1, 4], [10, 0])
        assert_allclose(np.array(sg.roots_distinct(series)), [[1, 4], [2, 1]])
        found, radii = sg.roots_with_radii(Polynomial([-1, 0, 4], [0, 1000]), sg.SORTED)
        self.assertTrue(np.all(np.abs(found - [250, 750]) <= radii) and np.all(radii < 1e-10))
        assert_equal(sg.real_roots(Chebyshev([-1, 0, 1], [0.1, 0.7]), 0.1, 0.7), [0.1, 0.7])

    def test_legendres_of_degree_64_keeps_all_its_roots(self):
        assert_allclose(sg.real_roots(Legendre.basis(64)), np.polynomial.legendre.leggauss(64)[0], 0, 1e-14)
        assert_allclose(sg.chebyshev_roots([[[0, 0, 1]]] * 2, sg.SORTED), [[[-0.5**0.5, 0.5**0.5]]] * 2)

    def test_hermites_and_laguerres_keep_their_roots_at_any_degree(self):
        for kind, rule in [(Hermite, np.polynomial.hermite.hermgauss), (HermiteE, np.polynomial.hermite_e.hermegauss),
                           (Laguerre, np.polynomial.laguerre.laggauss)]:
            for degree in (20, 64, 120):
                with self.subTest(kind=kind, degree=degree), warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    nodes = rule(degree)[0]
                    warnings.simplefilter("error")
                    assert_allclose(sg.real_roots(kind.basis(degree)), nodes, 2e-12)
                    found, multiplicities = sg.roots_distinct(kind.basis(degree))
                    assert_allclose(found, nodes, 2e-12)
        found, radii = sg.roots_with_radii(Hermite.basis(30), sg.SORTED)
        self.assertTrue(0 < radii.max() < 1e-13)
        assert_equal(sg.roots_distinct(Laguerre.fromroots([0.1, 0.1, 3])).multiplicities, [2, 1])

    def test_a_zero_that_only_touches_the_axis_is_found(self):
        for function, degree, domain, zeros, counts in [
                (lambda x: (x * x - 2)**2, 12, [-2, 2], [-2**0.5, 2**0.5], [2, 2]),
                (lambda x: np.sin(x)**3 * (x - 1), 60, [-1, 7], [0, 1, np.pi, 2 * np.pi], [3, 1, 3, 3]),
                (lambda x: 1 - np.cos(x), 150, [1, 30], 2 * np.pi * np.arange(1, 5), [2] * 4),
                (lambda x: (x - 0.3) * (x - 0.30001), 9, [0, 1], [0.3, 0.30001], [1, 1]),
                (lambda x: (x - 0.3)**2 + 1e-10, 9, [0, 1], [], [])]:
            series = Chebyshev.interpolate(function, degree, domain)
            for own in (series, series.convert(series.domain, Legendre))[:2 if degree < 20 else 1]:
                found, multiplicities = sg.roots_distinct(own, 1e-14)
                inside = (found.imag == 0) & (domain[0] <= found.real) & (found.real <= domain[1])
                assert_allclose(found[inside], zeros, 0, 1e-9)
                assert_equal(multiplicities[inside], counts)
                self.assertEqual(multiplicities.sum(), own.degree())

    def test_an_error_names_its_argument(self):
        for name, call in [
                ("poly", lambda: sg.roots([[1, 2]])), ("poly", lambda: sg.roots([])), ("poly", lambda: sg.roots(3)),
                ("poly", lambda: sg.roots(["1", "2"])), ("poly", lambda: sg.roots(None)),
                ("poly", lambda: sg.roots(np.ma.array([1, 2, 3], mask=[0, 1, 0]))),
                ("poly", lambda: sg.roots(np.ones(100002))), ("poly", lambda: sg.roots_sorted(Chebyshev(CUBIC))),
                ("polys", lambda: sg.roots_batch([1, 2])), ("polys", lambda: sg.real_roots([1j, 2])),
                ("flags", lambda: sg.roots(CUBIC, sg.PATH)), ("flags", lambda: sg.roots(CUBIC, 2**32)),
                ("flags", lambda: sg.roots_batch([CUBIC], 64, statuses=True)),
                ("flags", lambda: sg.chebyshev_roots(CUBIC, sg.WARM)),
                ("threads", lambda: sg.roots_batch([CUBIC], threads=-1)),
                ("threads", lambda: sg.roots_batch([CUBIC], threads=1.5)),
                ("starts", lambda: sg.roots(CUBIC, starts=[1, 2])), ("low", lambda: sg.real_roots(CUBIC, 2, 1)),
                ("tolerance", lambda: sg.roots_distinct(CUBIC, -1)),
                (r"series\[1", lambda: sg.chebyshev_roots([CUBIC, [0] * 4]))]:
            self.assertRaisesRegex(sg.RootsError, rf"^{name}\b", call)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            self.assertRaisesRegex(sg.RootsError, "^polys", sg.roots_batch, [[1, 2], [1]])

    def test_the_library_describes_itself(self):
        self.assertIn(sg.instruction_set(), ["baseline", "avx2", "avx512", "neon"])
        self.assertEqual(sg.status_message(sg.OK), "Success.")
        self.assertTrue(all(getattr(sg, name).__doc__ for name in sg.__all__ if name.islower()))


class Hosts(unittest.TestCase):
    def test_another_thread_runs_during_a_call(self):
        """It finds the call's output half written, which it could never see if the call kept the GIL."""
        polys, found = random_polys(1000, 301), np.zeros((1000, 300), complex)
        worker = threading.Thread(target=sg._core.roots_batch, args=(found, None, polys, 300, 1000, 0, 1))
        worker.start()
        is_seen = False
        while worker.is_alive() and not is_seen:
            is_seen = found[0, 0] != 0 and found[-1, 0] == 0
        worker.join()
        self.assertTrue(is_seen)

    def test_slices_keep_the_bits_of_one_call(self):
        line = np.linspace(-1.5, 1.5, 9000) + 0.03j
        path = random_polys(6) + np.outer(np.exp(1j * np.linspace(0, 40, 30000)), np.arange(6))
        path[[0, 8015, 8016]] = 0
        long_path = random_polys(41) + np.outer(np.exp(1j * np.linspace(0, 4, 300)), np.arange(41))
        rows = np.outer(1.1 + line.real / 100, [0, 1, 1j])
        for call in [lambda: sg.roots_batch(path, sg.PATH, statuses=True), lambda: sg.roots_batch(path[1:99]),
                     lambda: sg.roots_batch(path[1:99], starts=path[1:99, 1:]),
                     lambda: sg.roots_batch(long_path, sg.PATH, starts=np.arange(40)),
                     lambda: sg.real_roots(path[1:98].real), lambda: sg.lens_magnification(line, 1.1, 0.1),
                     lambda: sg.lens_disc(line, 1.1, 0.1, 3e-3), lambda: sg.lens_images(line, 1.1, 0.1),
                     lambda: sg.lens_model(line, 1.1 + line.real / 100, 0.1, 3e-3, gradients=True, centroids=True),
                     lambda: sg.multilens_model(line, rows, [1, 1e-3, 1e-4]),
                     lambda: sg.multilens_disc(line, rows[0], [1, 1e-3, 1e-4], 1e-3)]:
            with mock.patch.object(sg._slices, "PROMPT", np.inf):
                whole = pickle.dumps(call())
            with mock.patch.multiple(sg._slices, PROMPT=0, FIRST_SLICE=0, SHORT_SLICE=1e-9):
                self.assertTrue(pickle.dumps(call()) == whole, call.__code__.co_firstlineno)

    @unittest.skipIf(sys.platform == "win32", "it has no alarm")
    def test_ctrl_c_is_seen_before_a_long_call_ends(self):
        """Each call would take many minutes, and one chunk of the first takes most of a minute."""
        program = """if True:
            import signal, numpy as np, cmplx_roots_sg as sg
            signal.signal(signal.SIGALRM, signal.default_int_handler)
            ring = np.exp(2.4j * np.arange(10))
            for call in [lambda: sg.multilens_disc(np.full(9000, 0.01), ring, np.full(10, 0.1), 0.3, 0.5, 1e-7),
                         lambda: sg.roots_batch(np.random.default_rng(1).normal(size=(1000, 3000)))]:
                try:
                    signal.setitimer(signal.ITIMER_REAL, 0.5)
                    call()
                except KeyboardInterrupt:
                    print("stopped")"""
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=30)
        self.assertEqual((done.stdout, done.returncode), ("stopped\n" * 2, 0))

    def test_results_and_errors_cross_between_processes(self):
        polys = random_polys(20000, 6)
        expected = solve_on_threads(polys)
        for method in multiprocessing.get_all_start_methods():
            with multiprocessing.get_context(method).Pool(1) as pool:
                assert_equal(pool.apply(solve_on_threads, [polys]), expected)
                with self.assertRaises(sg.RootsError) as caught:
                    pool.apply(sg.roots, [[0, 0]])
                self.assertEqual(caught.exception.status, sg.ERROR_ZERO_POLYNOMIAL)
        self.assertIsInstance(pickle.loads(pickle.dumps(sg.lens_model(0.1, 1, 1))), sg.Model)
