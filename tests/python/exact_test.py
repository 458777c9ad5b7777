"""Coefficients that doubles cannot hold."""
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.testing import assert_allclose, assert_equal

import cmplx_roots_sg as sg


def from_roots(roots):
    poly = [1]
    for root in roots:
        poly = [low - root * high for low, high in zip([0] + poly, poly + [0])]
    return poly


WHOLE = list(range(1, 21))
WILKINSON = from_roots(WHOLE)


class Strict(unittest.TestCase):
    def setUp(self):
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error")

    def assert_within_radii(self, poly, truths, most):
        found, radii = sg.roots_with_radii(poly, sg.SORTED)
        self.assertLessEqual(radii.max(), most)
        holds = np.array([[(Fraction(root.real) - truth)**2 + Fraction(root.imag)**2 <= Fraction(radius)**2
                           for truth in truths] for root, radius in zip(found, radii)])
        self.assertTrue(holds.any(0).all() and holds.any(1).all(), (found, radii))


@unittest.skipIf(sg._core.max_quad_degree < 0, "this platform has no quadruple precision")
class InQuadruple(Strict):
    def test_wilkinsons_is_exact_in_every_form(self):
        forms = [WILKINSON, np.array(WILKINSON, object), list(map(Decimal, WILKINSON)), WILKINSON[:-1] + [1.0],
                 [Fraction(a, 3) for a in WILKINSON], [a * 10**400 for a in WILKINSON], np.poly1d(WILKINSON[::-1]),
                 Polynomial(np.array(WILKINSON, object))]
        if np.finfo(np.longdouble).nmant >= 63:
            forms.append(np.array([np.longdouble(str(a)) for a in WILKINSON]))
        for poly in forms:
            with self.subTest(poly=poly):
                assert_equal(sg.roots(poly, sg.SORTED), WHOLE)
                assert_equal(sg.roots(poly, starts=WHOLE[::-1]), WHOLE[::-1])
                assert_equal(sg.roots_sorted(poly), WHOLE)
                assert_equal(sg.real_roots(poly, 3, 17.5), WHOLE[2:17])
                assert_equal(tuple(sg.roots_distinct(poly)), (WHOLE, [1] * 20))
                self.assert_within_radii(poly, WHOLE, 1e-13)
        assert_equal(sg.roots(np.array(from_roots(range(1, 20)), np.int64), sg.SORTED), WHOLE[:19])

    def test_a_stack_may_mix_long_rows_with_others(self):
        rows = [[1.0] * 21, WILKINSON, [0] * 21, from_roots(range(2, 22))]
        found, statuses = sg.roots_batch(rows, sg.SORTED, statuses=True)
        assert_equal(statuses, [0, 0, sg.ERROR_ZERO_POLYNOMIAL, 0])
        assert_equal(found[1::2], [WHOLE, np.add(WHOLE, 1)])
        assert_allclose(np.abs(found[0]), 1)
        assert_equal(sg.real_roots(rows[:2])[1], WHOLE)
        tenths = [from_roots([Fraction(k, 10), -5]) for k in (1, 5, 7)]
        for found in (sg.roots_batch(tenths, sg.PATH, starts=[0, -4]), sg.roots_batch(tenths, starts=[-4, 0])[:, ::-1]):
            assert_equal(found[::2], [[0.1, -5], [0.7, -5]])
            # Doubles hold this row, so it takes the usual solver, which does not promise the last bit.
            assert_allclose(found[1], [0.5, -5], rtol=4e-16)

    def test_multiple_roots_are_joined_and_close_ones_are_not(self):
        truths = [0] + [Fraction(1, 3)] * 3 + [Fraction(7, 10), Fraction(7, 10) + Fraction(1, 10**12)]
        found, multiplicities = sg.roots_distinct(from_roots(truths))
        assert_allclose(found, [0, 1 / 3, 0.7, 0.7 + 1e-12], 1e-15)
        assert_equal(multiplicities, [1, 3, 1, 1])
        assert_equal(sg.roots_distinct(from_roots(truths), 1e-15).multiplicities, [1, 3, 2])
        self.assert_within_radii(from_roots(truths), truths, 1e-13)
        assert_equal(sg.roots_distinct(np.array(["0.01", "-0.2", "1"], np.longdouble)).multiplicities, [2])

    def test_a_series_is_exact_too(self):
        series = np.array([Fraction(51, 100), Fraction(-1, 5), Fraction(1, 2)])
        assert_equal(sg.chebyshev_roots(series), [0.1, 0.1])
        assert_equal(sg.real_roots(Chebyshev(series)), [0.1, 0.1])
        self.assertWarnsRegex(RuntimeWarning, "rounded to doubles", sg.chebyshev_roots, [Fraction(1, 3)] * 200)

    def test_rounding_to_quadruple_precision_warns_only_if_it_matters(self):
        assert_allclose(sg.roots([-2 * 3**100 - 1, 0, 3**100], sg.SORTED), [-2**0.5, 2**0.5], 2e-16)
        poly = from_roots(range(1, 41))
        self.assertWarnsRegex(RuntimeWarning, "rounded to quadruple", sg.roots, poly)
        warnings.simplefilter("ignore")
        self.assert_within_radii(poly, range(1, 41), 1)

    def test_degenerate_input_has_its_status(self):
        third = Fraction(1, 3)
        self.assertWarnsRegex(RuntimeWarning, "leading coefficient", sg.roots, [third, 1, 0])
        self.assertWarnsRegex(RuntimeWarning, "range", sg.roots, [10**400, 1])
        self.assertEqual(sg.roots([third]).shape, (0,))
        for poly in ([third, np.nan], [third, None], [Decimal("NaN"), third], [Decimal("1e999999999"), 1]):
            self.assertRaisesRegex(sg.RootsError, "^poly", sg.roots, poly)
        self.assertRaisesRegex(sg.RootsError, "^flags", sg.roots, [third, 1], sg.PATH)
        self.assertRaisesRegex(sg.RootsError, "must be real", sg.real_roots, [third, 1j])


class InDoubles(Strict):
    def test_without_quadruple_precision_it_warns_and_the_radii_still_hold(self):
        with mock.patch.object(sg._core, "max_quad_degree", -1):
            self.assertWarnsRegex(RuntimeWarning, "rounded to doubles.*platform", sg.roots, WILKINSON)
            assert_equal(sg.roots([Fraction(-1, 3), 1]), [1 / 3])
            warnings.simplefilter("ignore")
            self.assert_within_radii(WILKINSON, WHOLE, 0.1)

    def test_a_high_degree_warns(self):
        self.assertWarnsRegex(RuntimeWarning, "rounded to doubles", sg.roots, [2**53 + 1] + [0] * 1000 + [2**53])
